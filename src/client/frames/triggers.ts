import { NO_TARGET, TARGET } from '../../html/frame-format.ts';
import { FRAMES, frameById, withoutHash } from './page.ts';
import type { Control, Visit } from './types.ts';
import { visit } from './visit.ts';

const TYPING_PAUSE_MS = 250;

/** For each form that is under way: the address of a GET, or `true` for a POST. */
const underWay = new WeakMap<HTMLFormElement, { readonly key: string | true }>();
const timers = new WeakMap<HTMLFormElement, ReturnType<typeof setTimeout>>();
let typedIn: HTMLFormElement | undefined;

/** The window hears an event last, so that any other listener may prevent it. */
export function listenForVisits(): void {
  addEventListener('click', onClick);
  addEventListener('submit', onSubmit);
  for (const type of ['input', 'change', 'compositionend']) addEventListener(type, onEdit);
}

function onClick(event: MouseEvent): void {
  const link = (event.composedPath()[0] as Element).closest?.('a[href],area[href]');
  const hasKey = event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  if (!link || hasKey || link.hasAttribute('download') || (link as HTMLElement).isContentEditable) return;
  const url = ownUrl(link.getAttribute('href'), link.getAttribute('target'));
  const isJump = url?.href.includes('#') && withoutHash(url.href) === withoutHash(location.href);
  const started = url && !isJump && take(event, link);
  if (started) visit({ ...started, url: url.href });
}

function onSubmit(event: SubmitEvent): void {
  const form = event.target as HTMLFormElement;
  const { submitter } = event;
  // A control named `action` or `method` hides the form's property of that name.
  const setting = (name: string): string | null => submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name);
  const [method, type] = [setting('method')?.toLowerCase(), setting('enctype')?.toLowerCase()];
  const url = ownUrl(setting('action') || location.href, setting('target'));
  const isPost = method === 'post';
  if (!url || method === 'dialog' || (isPost && type === 'text/plain')) return;

  const data = new FormData(form, submitter);
  const asText = (value: FormDataEntryValue): string => ((value as File).name ?? value).replace(/\r?\n|\r/g, '\r\n');
  const fields = new URLSearchParams([...data].map(([name, value]) => [asText(name), asText(value)]));
  if (!isPost) url.search = `${fields}`;
  const mine = { key: isPost || url.href };
  const key = underWay.get(form)?.key;
  if (key === true || key === mine.key) event.preventDefault();

  const started = take(event, submitter?.hasAttribute(TARGET) ? submitter : form, submitter);
  if (!started) return;
  clearTimeout(timers.get(form));
  underWay.set(form, mine);
  const body = isPost ? (type === 'multipart/form-data' ? data : fields) : undefined;
  visit({ ...started, url: url.href, body, form, isTyping: typedIn === form }).then(() => {
    if (underWay.get(form) === mine) underWay.delete(form);
  });
}

function onEdit(event: Event): void {
  const { form } = event.target as Control;
  const wanted = form?.getAttribute('data-submit');
  const type = event.type === 'compositionend' ? 'input' : event.type;
  if (form && wanted === type && !(event as InputEvent).isComposing) submitSoon(form);
}

function submitSoon(form: HTMLFormElement): void {
  const submit = (): void => {
    // What was typed during a POST is sent after it.
    const isPosting = underWay.get(form)?.key === true;
    if (isPosting) submitSoon(form);
    // `requestSubmit` would show a message of validation at each key.
    if (isPosting || !form.isConnected || !form.checkValidity()) return;
    typedIn = form;
    form.requestSubmit();
    typedIn = undefined;
  };
  clearTimeout(timers.get(form));
  timers.set(form, setTimeout(submit, TYPING_PAUSE_MS));
}

/** The address, unless it is of another origin or opens elsewhere. */
function ownUrl(href: string | null, target: string | null): URL | undefined {
  const where = target ?? document.querySelector('base[target]')?.getAttribute('target');
  if ((where && where !== '_self') || !URL.canParse(href as string, document.baseURI)) return undefined;
  const url = new URL(href as string, document.baseURI);
  return url.origin === location.origin && url.protocol === location.protocol ? url : undefined;
}

/** Takes an event from the browser if `trigger` aims at a frame, and gives the visit if the visitor confirms it. */
function take(event: Event, trigger: Element, submitter?: Element | null): Omit<Visit, 'url'> | undefined {
  const frames = event.defaultPrevented ? [] : framesOf(trigger);
  if (!frames[0]) return undefined;
  event.preventDefault();
  const setting = (name: string): string | null | undefined =>
    [submitter, event.type === 'submit' ? (event.target as Element) : trigger]
      .map((element) => element?.getAttribute(`data-${name}`))
      .find(Boolean);
  const question = setting('confirm');
  if (question && !confirm(question)) return undefined;
  return { frames, trigger, appends: setting('swap') === 'append', leavesOnRedirect: setting('redirect') === 'page' };
}

function framesOf(trigger: Element): HTMLElement[] {
  const nearest = trigger.closest<HTMLElement>(`[${TARGET}],${FRAMES}`);
  const named = nearest?.getAttribute(TARGET);
  if (!named) return nearest?.matches(FRAMES) ? [nearest] : [];
  return (named === NO_TARGET ? [] : (named.match(/\S+/g) ?? [])).flatMap((id) => {
    const frame = frameById(id);
    if (!frame) console.warn(`Vengeance: this page has no frame "${id}". Add m.frame#${id}, or correct`, nearest);
    return frame ?? [];
  });
}
