import type { TextAppearance } from '../../protocol/preview.ts';
import { unionOf } from './boxes.ts';

const NO_COLOUR = 'rgba(0, 0, 0, 0)';

export function stylesOf(element: Element | undefined, properties: readonly string[]): Record<string, string> {
  if (!element) return {};
  const style = getComputedStyle(element);
  return Object.fromEntries(properties.map((name) => [name, style.getPropertyValue(name)]));
}

/** The CSS variables that hold for the whole page. */
export function styleVariables(): Record<string, string> {
  const names = [...getComputedStyle(document.body), ...declaredNames(document.styleSheets)];
  const values = stylesOf(document.body, [...new Set(names.filter((name) => name.startsWith('--')))]);
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== ''));
}

/** Not every browser lists variables among computed styles. */
function declaredNames(holders: Iterable<CSSStyleSheet | CSSRule>): string[] {
  return [...holders].flatMap((holder) => {
    // A linked sheet has another origin than the page, which has none, and so may not be read.
    if (holder instanceof CSSStyleSheet && holder.href) return [];
    const own = holder instanceof CSSStyleRule ? [...holder.style] : [];
    return 'cssRules' in holder ? [...own, ...declaredNames(holder.cssRules as CSSRuleList)] : own;
  });
}

/** `nodes` are text, or the one element that holds it. */
export function textLook(
  nodes: readonly (Element | Text)[],
  properties: readonly string[],
): TextAppearance | undefined {
  const [first] = nodes;
  const holder = first instanceof Element ? first : first?.parentElement;
  const ofText = unionOf(first instanceof Element ? [...first.childNodes] : nodes) ?? unionOf(nodes);
  if (!holder || !ofText) return undefined;

  const styles = { ...stylesOf(holder, properties), 'background-color': colourBehind(holder) };
  const { display, paddingLeft, paddingRight } = getComputedStyle(holder);
  if (holder !== first || !['block', 'list-item', 'table-cell'].includes(display))
    return { box: ofText, styles, wraps: false };
  // Text that has its lines to itself wraps at the element's edges.
  const [before, after] = [Number.parseFloat(paddingLeft), Number.parseFloat(paddingRight)];
  const left = holder.getBoundingClientRect().left + holder.clientLeft + before;
  return { box: { ...ofText, left, width: holder.clientWidth - before - after }, styles, wraps: true };
}

function colourBehind(element: Element): string {
  for (let one: Element | null = element; one; one = one.parentElement) {
    const { backgroundColor } = getComputedStyle(one);
    if (backgroundColor !== NO_COLOUR) return backgroundColor;
  }
  return 'white';
}
