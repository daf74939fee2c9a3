import { LAZY, REFRESH, SOURCE } from '../../html/frame-format.ts';
import { all, page } from './page.ts';
import { addresses, load } from './visit.ts';

/** After failures in a row, the pause doubles up to this many times its length. */
const LONGEST_BACK_OFF = 32;
/** How often a refresh that has to wait looks again. */
const WAIT_MS = 500;

/** The `src` that each frame has been started with. */
const started = new WeakMap<Element, string | null>();
const refreshing = new WeakSet<Element>();

/** Starts each frame with `src` or `refresh`, now and whenever one is added to the page. */
export function loadSources(): void {
  const inView = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting) continue;
      inView.unobserve(target);
      start(target);
    }
  });
  const scan = (): void => {
    for (const frame of all(`[${SOURCE}],[${REFRESH}]`)) {
      const source = frame.getAttribute(SOURCE);
      if (started.get(frame) === source) continue;
      started.set(frame, source);
      addresses.delete(frame);
      if (frame.hasAttribute(LAZY)) inView.observe(frame);
      else start(frame);
    }
  };
  const changes = new MutationObserver(scan);
  changes.observe(document, { childList: true, subtree: true, attributeFilter: [SOURCE, REFRESH] });
  page.ended.signal.addEventListener('abort', () => changes.disconnect());
  scan();
}

async function start(frame: Element): Promise<void> {
  let factor = 1;
  const reload = async (): Promise<void> => {
    factor = (await load(frame.id)) ? 1 : Math.min(factor * 2, LONGEST_BACK_OFF);
  };
  if (frame.hasAttribute(SOURCE) && frame.isConnected) await reload();
  if (refreshing.has(frame)) return;
  refreshing.add(frame);
  const seconds = (): number => (frame.isConnected ? Number(frame.getAttribute(REFRESH)) : 0);
  while (seconds() > 0) {
    await pause(seconds() * 1000 * factor);
    while (seconds() > 0 && isInUse(frame)) await pause(WAIT_MS);
    if (seconds() > 0) await reload();
  }
  refreshing.delete(frame);
}

function isInUse(frame: Element): boolean {
  return document.hidden || !!frame.querySelector(':is(input,select,textarea,[contenteditable]):focus,dialog[open]');
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.min(milliseconds, 2 ** 31 - 1)));
}
