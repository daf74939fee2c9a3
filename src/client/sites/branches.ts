import { dispose, effect, onCleanup } from '../core/index.ts';
import type { Mark, Scope } from '../core/types.ts';
import { adopt, create, type Part, regionScope, remove, settleTable } from './parts.ts';

/** `if` and `case`. `choose` gives the index of the open branch, or -1. */
export function branches(mark: Mark, outer: Scope, choose: () => number): void {
  const scope = regionScope(outer);
  let [served] = mark.marks;
  let open = -1;
  let part: Part | undefined;
  settleTable(mark);
  onCleanup(() => part && dispose(part.owned));

  effect(() => {
    const chosen = choose();
    if (served) {
      // The data may have moved on since the server chose.
      part = adopt(mark, served.id === chosen ? served : { ...served, marks: [] }, scope);
      open = served.id;
      served = undefined;
    }
    if (chosen === open) return;
    if (part) remove(part);
    part = undefined;
    open = chosen;
    if (chosen >= 0) part = create(mark, chosen, scope, mark.end);
    settleTable(mark);
    scope.surroundings.changed?.();
  });
}
