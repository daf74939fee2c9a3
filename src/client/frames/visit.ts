// Answers may come in any order, so visits to one frame keep these rules:
//
// - Any later visit cancels a GET. A POST is never cancelled, and never sent again.
// - A POST that ends after a later GET has begun does not show its own answer there. The frame is loaded again, as that
//   GET may have read the data before the POST changed it.
// - A load that the visitor did not ask for waits until the frame is idle.
// - An `always` frame takes nothing from a GET that is older than what it shows.

import { ALWAYS, FRAME_HEADER, HISTORY, REDIRECT_HEADER, SOURCE, SWAP_HEADER } from '../../html/frame-format.ts';
import { registry } from '../registry.ts';
import { readAnswer, refuse } from './answer.ts';
import { addToHead, isOfOtherRelease } from './head.ts';
import { navigate, showAsPage } from './leave.ts';
import { valuesOf } from './morph.ts';
import { all, attribute, FRAMES, frameById, has } from './page.ts';
import type { Visit } from './types.ts';
import { type Contents, update } from './update.ts';

const running = new Map<Visit, [controller: AbortController, done: Promise<boolean>]>();
/** Counts the visits, so that any two can be put in order. */
let clock = 0;
/** When the last GET that replaces a frame's content began, by the frame's id. */
const lastGets = new Map<string, number>();
/** When the visit began whose answer each frame shows. */
const shownSince = new WeakMap<Element, number>();
/** The address that a GET last filled each frame from. */
const addresses = new WeakMap<Element, string>();
/** The loads that wait for their frame, so that a burst of equal ones makes one request. */
const waiting = new Map<string, Promise<boolean>>();

const runningIn = (id: string) => [...running].filter(([one]) => one.ids.includes(id));

/** Gives whether it succeeded. It never rejects. */
export function visit(asked: Visit): Promise<boolean> {
  const controller = new AbortController();
  clock++;
  for (const id of asked.ids) {
    for (const [{ body }, [other]] of runningIn(id)) if (!body) other.abort();
    if (!asked.body && !asked.appends) lastGets.set(id, clock);
    frameById(id)?.setAttribute('aria-busy', 'true');
  }
  const end = (type: unknown, detail: object): boolean => {
    running.delete(asked);
    for (const id of registry.isOver ? [] : asked.ids) {
      const frame = frameById(id);
      if (!runningIn(id)[0]) frame?.removeAttribute('aria-busy');
      const init = { bubbles: true, detail: { ...detail, url: asked.url } };
      if (type) frame?.dispatchEvent(new CustomEvent(`frame:${type}`, init));
    }
    return type === 'load';
  };
  const done = perform(asked, controller.signal, clock).then(
    (response) => end(response && 'load', { response }),
    (error) => end(!controller.signal.aborted && 'error', { error, response: error.cause }),
  );
  running.set(asked, [controller, done]);
  return done;
}

/** Loads a frame from `url`, or again from where its content came. It never replaces the page. */
export async function load(id: string, url?: string): Promise<boolean> {
  const frame = frameById(id);
  const [other] = runningIn(id);
  const key = `${id} ${url}`;
  if (other) {
    const again = (): Promise<boolean> => {
      waiting.delete(key);
      return load(id, url);
    };
    if (!waiting.has(key)) waiting.set(key, other[1][1].then(again));
    return waiting.get(key) as Promise<boolean>;
  }
  if (!frame || registry.isOver) return false;
  const source = attribute(frame, SOURCE);
  const own = (source || !has(frame, HISTORY)) && (addresses.get(frame) ?? source);
  return visit({ ids: [id], url: url ?? (own || location.href), keepsAddress: !url || url === source });
}

/** Gives the response if the frames have it now, and nothing if the page is being left. */
async function perform(asked: Visit, signal: AbortSignal, began: number): Promise<Response | undefined> {
  const { ids, body, form, isAsked, appends } = asked;
  const sent = valuesOf(form);
  const headers = {
    Accept: 'text/html,*/*;q=0.8',
    [FRAME_HEADER]: ids.map(encodeURIComponent).join(' '),
    ...(asked.leavesOnRedirect && { [REDIRECT_HEADER]: 'page' }),
    ...(appends && { [SWAP_HEADER]: 'append' }),
  };
  const request = (url: string, init?: RequestInit): Promise<Response> =>
    fetch(url, { headers, signal, mode: 'same-origin', ...init });
  const answer = await readAnswer(asked, await request(asked.url, body && { method: 'POST', body }), request);
  if (!answer?.parsed || registry.isOver) return answer?.response;

  const { response, parsed, output } = answer;
  const holdsFrame = ids.some((id) => frameById(id, output ?? parsed));
  if (!holdsFrame && !output) return isAsked ? showAsPage(answer, body) : refuse(response);
  if (isAsked && !form && isOfOtherRelease(answer)) return navigate(response.url, asked);
  await addToHead(answer);
  if (signal.aborted || registry.isOver) return undefined;

  const contents: Contents = new Map();
  for (const fresh of holdsFrame ? all(FRAMES, output ?? parsed) : [output as DocumentFragment]) {
    const id = (holdsFrame ? attribute(fresh as Element, 'id') : ids[0]) as string;
    const frame = frameById(id);
    if (!frame) continue;
    if (!ids.includes(id)) {
      if (!has(fresh as Element, ALWAYS) || (!body && (shownSince.get(frame) as number) > began)) continue;
    } else if ((lastGets.get(id) as number) > began) {
      load(id);
      continue;
    } else if (!appends && response.ok && (!body || response.redirected)) addresses.set(frame, response.url);
    shownSince.set(frame, body ? ++clock : began);
    contents.set(frame, fresh);
  }
  update(asked, answer, contents, sent);
  return response;
}
