import { waitsInRegion } from '../loading/holes.ts';
import type { RenderState } from '../state.ts';
import type { LinkedCall, Slots } from '../types.ts';

/** A view's call of a module that shows its slots in a live region. */
export function keepingSlots(site: LinkedCall): LinkedCall {
  const kept = (state: RenderState, slots: Slots): Slots =>
    Object.fromEntries(
      Object.entries(slots ?? {}).map(([key, fill]) => [
        key,
        fill && ((given) => keep(state, fill, () => fill(given))),
      ]),
    );
  return {
    calls: site.calls,
    render: (state, calls, args, slots) => site.render(state, calls, args, kept(state, slots)),
    renderWith: (state, written, spreads, slots) => site.renderWith(state, written, spreads, kept(state, slots)),
  };
}

/** Content that is kept goes into a record as it is, where no hole could be filled. */
function keep(state: RenderState, fill: unknown, render: () => string | undefined): string | undefined {
  const { live, isInRegion } = state.fragment;
  return live.keep(fill, () => {
    const before = state.hasHoles ? state.holes.opened : 0;
    const html = render();
    if (isInRegion && state.hasHoles && state.holes.opened > before) throw waitsInRegion('m.await');
    return html;
  });
}
