import { NO_TARGET, TARGET } from '../../html/frame-format.ts';
import { all, attribute, FRAMES, frameById, has, IS_DEV, isThisPage } from './page.ts';
import type { Control, Visit } from './types.ts';
import { visit } from './visit.ts';

const TYPING_PAUSE_MS = 250;
/** Keyboards on Android compose every word, so a search can't wait for a composition to end. */
const COMPOSING_PAUSE_MS = 1000;

/** What each form has under way. */
const underWay = new WeakMap<HTMLFormElement, Visit>();
const timers = new WeakMap<HTMLFormElement, ReturnType<typeof setTimeout>>();
let typedIn: HTMLFormElement | undefined;

/** The window hears an event last, so that any other listener may prevent it. */
export function listenForVisits(): void {
  addEventListener('click', onClick);
  addEventListener('submit', onSubmit);
  for (const type of ['input', 'change', 'compositionend']) addEventListener(type, onEdit);
}

function onClick(event: MouseEvent): void {
  const link = (event.target as Element).closest?.<HTMLElement>('a[href],area[href]');
  if (!link || link.isContentEditable) return;
  const hasKey = event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  const url = ownUrl(attribute(link, 'href') as string, attribute(link, 'target'))?.href;
  const isOurs = url && !hasKey && !has(link, 'download') && !(url.includes('#') && isThisPage(url));
  const started = take(event, link, link, isOurs);
  if (started) visit({ ...started, url: url as string });
}

function onSubmit(event: SubmitEvent): void {
  const form = event.target as HTMLFormElement;
  const submitter = event.submitter;
  const setting = (name: string): string => attribute(submitter, `form${name}`) ?? attribute(form, name) ?? '';
  const method = setting('method').toLowerCase();
  const type = setting('enctype').toLowerCase();
  const url = ownUrl(setting('action') || location.href, setting('target')) as URL;
  const isPost = method === 'post';
  const earlier = underWay.get(form);
  if (earlier?.body) event.preventDefault();
  const started = take(event, form, submitter, url && method !== 'dialog' && !(isPost && type === 'text/plain'));
  if (!started) return;

  const data = new FormData(form, submitter);
  const asText = (value: FormDataEntryValue): string => ((value as File).name ?? value).replace(/\r?\n|\r/g, '\r\n');
  const fields = new URLSearchParams([...data].map((entry) => entry.map(asText)));
  if (!isPost) url.search = `${fields}`;
  clearTimeout(timers.get(form));
  if (!isPost && earlier?.url === url.href) return;

  const body = isPost ? (type === 'multipart/form-data' ? data : fields) : undefined;
  const own = { ...started, url: url.href, body, form, isTyping: typedIn === form };
  underWay.set(form, own);
  visit(own).then(() => underWay.get(form) === own && underWay.delete(form));
}

function onEdit({ target, type, isComposing }: Event & { isComposing?: boolean }): void {
  const form = (target as Control).form;
  if (!form || attribute(form, 'data-submit') !== (type === 'change' ? type : 'input')) return;
  const submitSoon = (): void => {
    clearTimeout(timers.get(form));
    timers.set(form, setTimeout(submit, isComposing ? COMPOSING_PAUSE_MS : TYPING_PAUSE_MS));
  };
  const submit = (): void => {
    // What was typed during a POST is sent after it.
    if (underWay.get(form)?.body) submitSoon();
    // For a form that is not valid, `requestSubmit` would show a message at each key.
    else if (form.isConnected && (form.noValidate || form.matches(':valid'))) {
      typedIn = form;
      form.requestSubmit();
      typedIn = undefined;
    }
  };
  submitSoon();
}

/** The address, unless it is of another origin or opens elsewhere. */
function ownUrl(href: string, target: string | null | undefined): URL | undefined {
  const where = target || attribute(all('base[target]')[0], 'target') || '_self';
  const url = URL.canParse(href, document.baseURI) ? new URL(href, document.baseURI) : undefined;
  // A `blob:` address has our origin too, but does not start with it.
  return where === '_self' && url?.href.startsWith(`${location.origin}/`) ? url : undefined;
}

/**
 * Takes an event from the browser if it is ours and aims at a frame, and gives most of the visit. `data-confirm` also
 * asks for what is then left to the browser, since a question that is skipped may cost the visitor a record.
 */
function take(
  event: Event,
  owner: Element,
  submitter: Element | null,
  isOurs: unknown,
): Omit<Visit, 'url'> | undefined {
  const setting = (name: string): unknown => attribute(submitter, `data-${name}`) ?? attribute(owner, `data-${name}`);
  const nearest = has(submitter, TARGET) ? submitter : owner.closest(`[${TARGET}],${FRAMES}`);
  if (!nearest || event.defaultPrevented) return undefined;
  if (setting('confirm') && !confirm(setting('confirm') as string)) return void event.preventDefault();

  const named = attribute(nearest, TARGET) ?? attribute(nearest, 'id') ?? '';
  const ids = (named.match(/\S+/g) ?? []).filter(
    (id) =>
      isOurs &&
      id !== NO_TARGET &&
      (frameById(id) ||
        (IS_DEV && console.warn(`Vengeance: this page has no frame "${id}". Add it, or correct`, nearest))),
  );
  if (!ids[0]) return undefined;
  event.preventDefault();
  return {
    ids,
    isAsked: true,
    appends: setting('swap') === 'append',
    leavesOnRedirect: setting('redirect') === 'page',
  };
}
