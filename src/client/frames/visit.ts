// Answers may come in any order, so visits to one frame keep these rules:
//
// - Any later visit cancels a GET. A POST is never cancelled, and never sent again.
// - A POST that ends after a later GET has begun does not show its own answer there. The GET is made again, as it may
//   have read the data before the POST changed it.
// - A load that the visitor did not ask for waits until the frame is idle.

import { FRAME_HEADER, HISTORY, REDIRECT_HEADER, SOURCE } from '../../html/frame-format.ts';
import { readAnswer, showAsPage } from './answer.ts';
import { addToHead, isOfOtherRelease } from './head.ts';
import { valuesOf } from './morph.ts';
import { announce, frameById, page } from './page.ts';
import type { Visit } from './types.ts';
import { contentsOf, update } from './update.ts';

interface Running {
  readonly visit: Visit;
  readonly controller: AbortController;
  done?: Promise<boolean>;
}

const running = new Set<Running>();
/** The last visit that began for each frame. */
const latest = new WeakMap<Element, Visit>();
/** The address that a GET last filled each frame from. */
export const addresses = new WeakMap<Element, string>();

const runningIn = (frame: HTMLElement): Running[] => [...running].filter(({ visit }) => visit.frames.includes(frame));

/** Gives whether it succeeded. It never rejects. */
export function visit(asked: Visit): Promise<boolean> {
  const own: Running = { visit: asked, controller: new AbortController() };
  for (const frame of asked.frames) {
    for (const other of runningIn(frame)) if (!other.visit.body) other.controller.abort();
    latest.set(frame, asked);
    frame.setAttribute('aria-busy', 'true');
  }
  running.add(own);
  own.done = perform(asked, own.controller.signal)
    .then(
      (response) => response && { type: 'load' as const, response },
      (error) => (own.controller.signal.aborted ? undefined : { type: 'error' as const, error }),
    )
    .then((result) => {
      running.delete(own);
      for (const frame of asked.frames) if (!runningIn(frame)[0]) frame.removeAttribute('aria-busy');
      if (result) announce(asked.frames, result.type, { ...result, url: asked.url });
      return result?.type === 'load';
    });
  return own.done;
}

/** Loads a frame from `url`, or again from where its content came. It never replaces the page. */
export async function load(id: string, url?: string): Promise<boolean> {
  const frame = frameById(id);
  if (!frame) throw Error(`Vengeance: this page has no frame "${id}"`);
  for (let other = runningIn(frame)[0]; other; other = runningIn(frame)[0]) await other.done;
  const own = frame.hasAttribute(HISTORY) ? null : (addresses.get(frame) ?? frame.getAttribute(SOURCE));
  return visit({ frames: [frame], url: url ?? own ?? location.href });
}

/** Gives the response if the frames have it now, and nothing if the page is being left. */
async function perform(asked: Visit, signal: AbortSignal): Promise<Response | undefined> {
  const { frames, body, form, trigger } = asked;
  const sent = form && valuesOf(form);
  const headers = {
    Accept: 'text/html,*/*;q=0.8',
    [FRAME_HEADER]: frames.map(({ id }) => encodeURIComponent(id)).join(' '),
    ...(asked.leavesOnRedirect && { [REDIRECT_HEADER]: 'page' }),
  };
  const request = (url: string, init?: RequestInit): Promise<Response> =>
    fetch(url, { headers, signal, mode: 'same-origin', ...init });
  const answer = await readAnswer(asked, await request(asked.url, body && { method: 'POST', body }), request);
  if (!answer || answer instanceof Response) return answer;

  const { response } = answer;
  const contents = contentsOf(answer, frames);
  if (!frames.some((frame) => contents.has(frame)) || (asked.leavesOnRedirect && response.redirected)) {
    if (!trigger) throw Error(`The answer has status ${response.status}, and lacks the frame`);
    return void showAsPage(answer);
  }
  if (trigger && !form && !page.isDev && isOfOtherRelease(answer)) return void location.assign(response.url);
  await addToHead(answer);
  signal.throwIfAborted();

  const overtaken = body ? frames.filter((frame) => latest.get(frame) !== asked && !latest.get(frame)?.body) : [];
  for (const frame of overtaken) contents.delete(frame);
  if (!asked.appends && response.ok && (!body || response.redirected)) {
    for (const frame of frames) if (contents.has(frame)) addresses.set(frame, response.url);
  }
  update(asked, answer, contents, sent);
  for (const later of new Set(overtaken.map((frame) => latest.get(frame) as Visit))) visit(later);
  return response;
}
