import type { RenderState } from '../state.ts';
import type { LinkedCall, Slots } from '../types.ts';

/** A view's call of a module that shows its slots in a live region. */
export function keepingSlots(site: LinkedCall): LinkedCall {
  const kept = ({ fragment }: RenderState, slots: Slots): Slots =>
    Object.fromEntries(
      Object.entries(slots ?? {}).map(([key, fill]) => [
        key,
        fill && ((given) => fragment.live.keep(fill, () => fill(given))),
      ]),
    );
  return {
    calls: site.calls,
    render: (state, calls, args, slots) => site.render(state, calls, args, kept(state, slots)),
    renderWith: (state, written, spreads, slots) => site.renderWith(state, written, spreads, kept(state, slots)),
  };
}
