import voidElements from 'void-elements';
import { SCOPE_ATTRIBUTE_PREFIX } from '../../../html/markers.ts';
import { type Extent, isOpeningFor } from './extents.ts';

const EMPTY = `${SCOPE_ATTRIBUTE_PREFIX}empty`;

/** Drawn by CSS alone, since binding relies on the nodes being those that the server sent. */
const PLACEHOLDER = `
[${EMPTY}]::before {
  all: initial;
  content: attr(${EMPTY});
  display: block;
  flex: 1;
  grid-column: 1 / -1;
  padding: 10px 14px;
  border: 1px dashed color-mix(in srgb, currentColor 55%, transparent);
  border-radius: 6px;
  color: inherit;
  opacity: 0.6;
  font: 12px/16px system-ui, sans-serif;
  text-align: center;
  white-space: nowrap;
}
:is(a, b, button, em, i, label, small, span, strong)[${EMPTY}]::before { display: inline-block; padding: 0 6px }
:is(body, main)[${EMPTY}]::before { padding-block: 64px }`;

/** Empty on purpose. Their picture often comes from a font that the preview lacks. */
const ICONS = 'i[class], span[class*="icon"], [aria-hidden="true"]';

let isStyled = false;

/** Gives a placeholder to each element that could be filled, but has nothing to see or to aim at. */
export function propOpen(extents: readonly Extent[], file: string): void {
  if (!isStyled) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(PLACEHOLDER);
    document.adoptedStyleSheets.push(sheet);
    isStyled = true;
  }
  for (const element of document.querySelectorAll(`[${EMPTY}]`)) element.removeAttribute(EMPTY);

  // All are measured before any is changed.
  const labels = new Map<Element, string>();
  for (const extent of extents) {
    const { start, mark } = extent;
    const element = start instanceof Element ? start : start.parentElement;
    if (!(element instanceof HTMLElement) || !isEmpty(element) || element.matches(ICONS)) continue;
    if (isOpeningFor(file, extent) || mark.kind === 'slot') {
      labels.set(element, ['', 'default'].includes(mark.name) ? 'Empty slot' : `Empty ${mark.kind} “${mark.name}”`);
    } else if (element === start && (element.offsetWidth * element.offsetHeight === 0 || element === document.body)) {
      labels.set(element, `Empty ${element.localName}`);
    }
  }
  for (const [element, label] of labels) element.setAttribute(EMPTY, label);
}

function isEmpty(element: Element): boolean {
  const isContent = (node: Node): boolean =>
    node instanceof Element ? node.localName !== 'script' : node instanceof Text && node.data.trim() !== '';
  return !voidElements[element.localName] && ![...element.childNodes].some(isContent);
}
