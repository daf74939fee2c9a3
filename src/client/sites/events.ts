import { effect, onCleanup } from '../core/index.ts';
import { nodesIn } from '../core/marks.ts';
import type { Marker, Scope } from '../core/types.ts';

export type Handler = (event: Event) => unknown;

export function listen(target: EventTarget, type: string, handler: Handler): void {
  target.addEventListener(type, handler);
  onCleanup(() => target.removeEventListener(type, handler));
}

/** On the window or the document. The event that made the element may still be on its way up, and doesn't count. */
export function listenAbove(target: EventTarget, type: string, handler: Handler): void {
  const since = performance.now();
  listen(target, type, (event) => event.timeStamp >= since && handler(event));
}

/** `on:` on a module tag: listens on whichever nodes the module has at its top. Gives the scope for the module. */
export function listenToRange(mark: Marker, scope: Scope, type: string, handler: Handler): Scope {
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
