import { dispose, effect, onCleanup } from '../core/index.ts';
import type { Marker, SiteScope } from '../core/types.ts';
import { open, type RegionPart, regionScope, remove } from './parts.ts';

/** `if` and `case`. `choose` gives the index of the open branch, or -1. */
export function branches(mark: Marker, outer: SiteScope, choose: () => number): void {
  const scope = regionScope(outer);
  let [served] = mark.marks;
  let shown: number | undefined;
  let part: RegionPart | undefined;
  onCleanup(() => part && dispose(part.owned));

  effect(() => {
    const chosen = choose();
    if (chosen === shown) return;
    // The data may have moved on since the server chose.
    const fitting = served?.id === chosen ? served : undefined;
    const old = part ?? served;
    if (old && !fitting) remove(mark, old);
    served = undefined;
    part = undefined;
    shown = chosen;
    if (chosen >= 0) part = open(mark, chosen, scope, mark.end, fitting);
    scope.surroundings.changed?.();
  });
}
