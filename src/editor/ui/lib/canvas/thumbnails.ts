/** Previews are rendered one by one, so a few in flight keep the server busy, and leave it free for the next click. */
const AT_ONCE = 3;

const waiting = new Map<HTMLIFrameElement, string>();
const loading = new Set<HTMLIFrameElement>();
const watchers = new Map<Element, (isNear: boolean) => void>();

const nearness = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) watchers.get(target)?.(isIntersecting);
  },
  { rootMargin: '200px', scrollMargin: '200px' } as IntersectionObserverInit,
);

/** Tells `listener` when an element comes near the screen and when it leaves, until the result is called. */
export function watchNearness(element: Element, listener: (isNear: boolean) => void): () => void {
  watchers.set(element, listener);
  nearness.observe(element);
  return () => {
    watchers.delete(element);
    nearness.unobserve(element);
  };
}

/** Loads a frame when its turn comes. The result takes it out of the line. */
export function loadInTurn(frame: HTMLIFrameElement, address: string): () => void {
  const leave = (): void => {
    frame.removeEventListener('load', loaded);
    waiting.delete(frame);
    loading.delete(frame);
    // After all the frames that go with this one have left the line too.
    queueMicrotask(loadNext);
  };
  const loaded = (): void => {
    if (!loading.has(frame)) return;
    frame.classList.add('loaded');
    leave();
  };
  frame.addEventListener('load', loaded);
  waiting.set(frame, address);
  queueMicrotask(loadNext);
  return leave;
}

function loadNext(): void {
  for (const [frame, address] of waiting) {
    if (loading.size >= AT_ONCE) return;
    waiting.delete(frame);
    loading.add(frame);
    frame.contentWindow?.location.replace(address);
  }
}
