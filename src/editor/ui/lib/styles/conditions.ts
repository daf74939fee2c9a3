import type { OpenDocument } from '../../../protocol/api.ts';
import type { StyleCondition, StyleRule } from '../../../protocol/module.ts';
import { type EditorState, state } from '../state.ts';

type Width = EditorState['width'];

/** A condition that the controls can write under. */
export interface ConditionOption {
  readonly head: string;
  readonly label: string;
  /** The widths of the canvas at which it holds, from the narrowest. None if it is not about width. */
  readonly widths: readonly Width[];
  /** Grows with the range of widths at which it holds. 0 if it is not about width. */
  readonly reach: number;
}

/** The part of a style edit that says where the rule stands. */
export interface RuleScope {
  readonly under?: string | undefined;
  readonly narrower?: readonly string[] | undefined;
}

const SCREENS: readonly (readonly [width: Width, pixels: number, title: string])[] = [
  ['phone', 390, 'Phone'],
  ['tablet', 768, 'Tablet'],
  ['desktop', 1200, 'Desktop'],
];
const OTHER_PIXELS = [240, 340, 480, 560, 660, 880, 1000, 1400, 2000];
/** These breakpoints are offered at widths where a Style has none of its own. */
const USUAL = ['(max-width: 991px)', '(max-width: 767px)'].map((query) => ({ head: `@media ${query}`, query }));

const judged = new Map<string, readonly number[]>();

/** The widths at which a query holds. The browser judges it, in a frame that is gone before it could be drawn. */
function pixelsFor(query: string): readonly number[] {
  const known = judged.get(query);
  if (known) return known;
  const frame = document.body.appendChild(document.createElement('iframe'));
  const all = [...SCREENS.map(([, pixels]) => pixels), ...OTHER_PIXELS];
  const holding = all.filter((pixels) => {
    frame.style.cssText = `all: initial; position: fixed; width: ${pixels}px; height: 800px`;
    return frame.offsetWidth > 0 && frame.contentWindow?.matchMedia(query).matches;
  });
  frame.remove();
  judged.set(query, holding.length === all.length ? [] : holding);
  return pixelsFor(query);
}

function offerOf({ head, query }: StyleCondition): ConditionOption {
  const pixels = query === undefined ? [] : pixelsFor(query);
  const screens = SCREENS.filter(([, one]) => pixels.includes(one));
  const titles = screens.map(([width, , title], index) => (index === 0 ? title : width)).join(', ');
  const short = head.replace(/^@(?:media|include) /, '');
  return {
    head,
    label: titles ? `${titles} · ${short}` : head,
    widths: screens.map(([width]) => width),
    reach: pixels.length,
  };
}

export function offersFor({ conditions }: OpenDocument): ConditionOption[] {
  const own = conditions.map(offerOf);
  const missing = USUAL.map(offerOf).filter(({ widths }) => !own.some((one) => `${one.widths}` === `${widths}`));
  return [...own, ...missing].sort((a, b) => b.reach - a.reach);
}

/** The head of the condition that a change at this width is meant for: one that leaves all wider screens as they are. */
export function usualAt(
  width: Width,
  offers: readonly ConditionOption[],
  own: readonly StyleRule[],
): string | undefined {
  const fitting = width === 'desktop' ? [] : offers.filter(({ widths }) => widths.at(-1) === width);
  return (fitting.findLast(({ head }) => own.some(({ under }) => under === head)) ?? fitting[0])?.head;
}

export function scopeOf(offer: ConditionOption | undefined, offers: readonly ConditionOption[]): RuleScope {
  if (!offer) return {};
  const narrower = offers.filter(({ reach }) => reach > 0 && reach < offer.reach);
  return { under: offer.head, narrower: narrower.map(({ head }) => head) };
}

/** Whether rules under this condition hide, on the canvas, what is written in `scope`. */
export function overrides({ conditions }: OpenDocument, head: string | undefined, { narrower }: RuleScope): boolean {
  const condition = conditions.find((one) => one.head === head);
  return !!condition && offerOf(condition).widths.includes(state.width) && (narrower?.includes(condition.head) ?? true);
}
