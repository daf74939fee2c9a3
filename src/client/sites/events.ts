import { effect, onCleanup } from '../core/index.ts';
import { nodesIn } from '../core/marks.ts';
import type { Marker, SiteScope } from '../core/types.ts';

export type Handler = (event: Event) => unknown;

export function listen(target: EventTarget, type: string, handler: Handler): void {
  target.addEventListener(type, handler);
  onCleanup(() => target.removeEventListener(type, handler));
}

/** Counts events as they start on their way down from the window. A browser's clock is too coarse to order them. */
let eventCount = 0;
const eventNumbers = new WeakMap<Event, number>();
/** Counts the presses of a key or a pointer. */
let pressCount = 0;

function countEvent(event: Event): void {
  eventNumbers.set(event, ++eventCount);
}

function countPress(): void {
  pressCount++;
}

/** Assistive technology may click with no press, so a press is also over once its click is. */
function endPress(): void {
  const press = pressCount;
  setTimeout(() => press === pressCount && countPress());
}

/**
 * Listens on the window or the document. The event that made the element may still be on its way up, and doesn't count.
 * Nor does a click that the same press goes on to cause, as after `mousedown` or on a `label`.
 */
export function listenAbove(target: EventTarget, type: string, handler: Handler): void {
  const [since, press] = [eventCount, pressCount];
  addEventListener(type, countEvent, true);
  if (type === 'click') {
    addEventListener('pointerdown', countPress, true);
    addEventListener('keydown', countPress, true);
    addEventListener(type, endPress, true);
  }
  listen(target, type, (event) => {
    const isSamePress = type === 'click' && event.isTrusted && press === pressCount;
    if ((eventNumbers.get(event) ?? 0) > since && !isSamePress) handler(event);
  });
}

/** `on:` on a module tag: listens on whichever nodes the module has at its top. Gives the scope for the module. */
export function listenToRange(mark: Marker, scope: SiteScope, type: string, handler: Handler): SiteScope {
  let nodes: Node[] = [];
  const detach = (): void => {
    for (const node of nodes) node.removeEventListener(type, handler);
  };
  const attach = (): void => {
    detach();
    nodes = nodesIn(mark);
    for (const node of nodes) node.addEventListener(type, handler);
  };
  attach();
  onCleanup(detach);

  const { surroundings } = scope;
  const changed = (): void => {
    attach();
    surroundings.changed?.();
  };
  return { ...scope, surroundings: { ...surroundings, changed } };
}

/** Whether an event came from outside an element or a module. */
export function isOutside(event: Event, nodes: readonly Node[]): boolean {
  return !event.composedPath().some((target) => nodes.includes(target as Node));
}

/** `.once` counts only the events that pass the other modifiers, which the browser's own option can't do. */
export function once(handler: Handler): Handler {
  let isSpent = false;
  return (event) => {
    if (isSpent) return;
    isSpent = true;
    handler(event);
  };
}

/** `ref="name"`. In a loop, the last one made has the name. */
export function reference(refs: Record<string, unknown>, name: string, get: () => unknown): void {
  let own: unknown;
  effect(() => {
    own = get();
    refs[name] = own;
  });
  onCleanup(() => refs[name] === own && delete refs[name]);
}
