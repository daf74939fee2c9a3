import { effect, onCleanup, within } from '../core/index.ts';
import { nodesIn } from '../core/marks.ts';
import type { Owner } from '../core/signals.ts';
import type { AdoptedInstance, Data, Marker, ModuleFunction, SiteFunctions } from '../core/types.ts';

/** A range's first element, as it is now. */
export function firstElement(mark: Marker): Element | undefined {
  const element = nodesIn(mark).find((node) => node instanceof Element);
  // Rows in a bare `table` stand in a `tbody` that the parser made.
  return element?.contains(mark.end) ? (element.firstElementChild ?? undefined) : element;
}

/** Makes an instance's `$emit`. */
export function emitter({ mark }: AdoptedInstance): (type: string, detail?: unknown) => boolean {
  return (type, detail) => {
    const event = new CustomEvent(type, { detail, bubbles: true, cancelable: true });
    within([], () => (firstElement(mark) ?? mark.start).dispatchEvent(event));
    return !event.defaultPrevented;
  };
}

/** Makes an instance's `$id`. One that the server rendered has its id from there, and any other gets a random one. */
export function idMaker({
  id = `v${Math.random().toString(36).slice(2)}`,
}: AdoptedInstance): (name?: unknown) => string {
  return (name) => (name === undefined ? id : `${id}-${name}`);
}

/** Makes an instance's `$expose`. */
export function exposer({ face }: AdoptedInstance): (members: Data) => void {
  return (members) => void Object.defineProperties(face, Object.getOwnPropertyDescriptors(members));
}

/** `$effect` and `$cleanup`, for the instance that is starting. */
export function lifetime(): [effect: (action: () => unknown) => void, cleanup: (action: () => void) => void] {
  const owned: Owner = [];
  let isOver = false;
  const end = (): void => {
    isOver = true;
    for (const cleanup of owned.splice(0)) within([], cleanup);
  };
  onCleanup(end);
  // A script may go on after an `await`, when its instance has gone.
  return [
    (action) => void (isOver || within(owned, () => effectWithCleanup(action))),
    (cleanup) => void (owned.push(cleanup) && isOver && end()),
  ];
}

/** A module with a setup fence yields its sites, and runs on once they are alive and on the page. */
export function withSetup(run: ($: Data, instance: AdoptedInstance) => Generator<SiteFunctions, void>): ModuleFunction {
  return ($, instance) => {
    const steps = run($, instance);
    instance.ready = () => effect(() => within([], () => steps.next()), true);
    return steps.next().value as SiteFunctions;
  };
}

/** A function that the action returns runs before the next time, and at the end. */
function effectWithCleanup(action: () => unknown): void {
  let result: unknown;
  const undo = (): void => {
    const cleanup = result;
    result = undefined;
    if (typeof cleanup === 'function') within([], cleanup as () => void);
  };
  effect(() => {
    undo();
    result = action();
  });
  onCleanup(undo);
}
