import { SOURCE_ATTRIBUTE } from '../../../html/source-marks.ts';
import type { Point, Scrolling } from '../../protocol/preview.ts';

const PAGE = '';
const scrolled = new Set<Element>();

document.addEventListener('scroll', ({ target }) => target instanceof Element && scrolled.add(target), true);

export function scrolling(): Scrolling {
  const inner = [...scrolled].flatMap((element) => {
    const mark = element.getAttribute(SOURCE_ATTRIBUTE);
    return mark ? [[mark, { x: element.scrollLeft, y: element.scrollTop }]] : [];
  });
  return Object.fromEntries(scrollX || scrollY ? [...inner, [PAGE, { x: scrollX, y: scrollY }]] : inner);
}

export function restoreScrolling(offsets: Scrolling): void {
  for (const [mark, { x, y }] of Object.entries(offsets)) {
    const scroller = mark === PAGE ? window : elementMarked(mark);
    scroller?.scrollTo({ left: x, top: y, behavior: 'instant' });
  }
}

/** An edit above an element changes its line, so one of that tag and file will do if it can scroll. */
function elementMarked(mark: string): Element | undefined {
  const withoutPosition = mark.split(' ').slice(0, -2).join(' ');
  const alike = [...document.querySelectorAll(`[${SOURCE_ATTRIBUTE}^="${CSS.escape(`${withoutPosition} `)}"]`)];
  return alike.find((element) => element.getAttribute(SOURCE_ATTRIBUTE) === mark) ?? alike.find(isScroller);
}

function isScroller(element: Element): boolean {
  return /auto|scroll/.test(getComputedStyle(element).overflow);
}

/** The innermost scroller that can still go that way takes it. */
export function scrollAt(at: Point, by: Point): void {
  const options = { left: by.x, top: by.y, behavior: 'instant' } as const;
  for (let element = document.elementFromPoint(at.x, at.y); element; element = element.parentElement) {
    if (!isScroller(element)) continue;
    const { scrollLeft, scrollTop } = element;
    element.scrollBy(options);
    const isVertical = Math.abs(by.y) >= Math.abs(by.x);
    if (isVertical ? element.scrollTop !== scrollTop : element.scrollLeft !== scrollLeft) return;
  }
  scrollBy(options);
}
