import { LAZY, REFRESH, SOURCE } from '../../html/frame-format.ts';
import { registry } from '../registry.ts';
import { all, attribute, CONTROLS, has, page } from './page.ts';

/** After failures in a row, the pause doubles up to this many times its length. */
const LONGEST_BACK_OFF = 32;
/** How often a refresh that has to wait looks again. */
const WAIT_MS = 500;
/** A timer that is set for much longer than this goes off at once. */
const LONGEST_TIMER_MS = 2e9;

const pause = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Starts each frame with `src` or `refresh`, now and whenever one is added to the page. */
export function loadSources(): void {
  if (page.sources) return;
  /** The `src` that each frame has been started with. */
  const started = new WeakMap<Element, unknown>();
  const refreshing = new Set<Element>();

  async function start(frame: Element): Promise<void> {
    let factor = 1;
    const load = async (url?: string): Promise<void> => {
      const isLoaded = frame.isConnected && (await page.load(attribute(frame, 'id') as string, url));
      factor = isLoaded ? 1 : Math.min(factor * 2, LONGEST_BACK_OFF);
    };
    const seconds = (): number => +(attribute(frame, REFRESH) as string);
    const isInUse = (): unknown => all(`:is(${CONTROLS},[contenteditable]):focus,dialog[open]`, frame)[0];

    if (has(frame, SOURCE)) await load(attribute(frame, SOURCE) as string);
    if (refreshing.has(frame)) return;
    refreshing.add(frame);
    while (frame.isConnected && has(frame, REFRESH)) {
      await pause(Math.min(seconds() * 1000 * factor, LONGEST_TIMER_MS));
      while (frame.isConnected && (document.hidden || !(seconds() > 0) || isInUse())) await pause(WAIT_MS);
      await load();
    }
    refreshing.delete(frame);
  }

  const inView = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting) continue;
      inView.unobserve(target);
      start(target);
    }
  });
  const scan = (): void => {
    for (const frame of all(`[${SOURCE}],[${REFRESH}]`)) {
      if (registry.isOver || started.get(frame) === attribute(frame, SOURCE)) continue;
      started.set(frame, attribute(frame, SOURCE));
      if (has(frame, LAZY)) inView.observe(frame);
      else start(frame);
    }
  };
  page.sources = new MutationObserver(scan);
  page.sources.observe(document, { childList: true, subtree: true, attributeFilter: [SOURCE, REFRESH] });
  scan();
}
