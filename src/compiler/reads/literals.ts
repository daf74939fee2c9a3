import type { AnyNode, ObjectExpression } from 'acorn';
import { type Cell, Shape } from './flow.ts';
import type { Frame } from './frame.ts';
import { itemsOf, release, spread, store } from './operations.ts';
import { keyCell } from './patterns.ts';

export function objectOf({ properties }: ObjectExpression, frame: Frame): Cell {
  const shape = new Shape(frame.flow, 'object');
  const object = frame.flow.cell(shape);
  for (const part of properties) {
    if (part.type === 'SpreadElement') spread(frame.evaluate(part.argument), shape);
    else store(object, keyCell(part.key, part.computed, frame), frame.evaluate(part.value));
    // A getter or a setter is called where no call is written.
    if (part.type === 'Property' && part.kind !== 'init') release(object);
  }
  return object;
}

/** The elements of an array, or the arguments of a call. */
export function elementsOf(elements: readonly (AnyNode | null)[], frame: Frame): Shape {
  const placed = placedCount(elements);
  const list = frame.flow.list(...elements.slice(0, placed).map((element) => frame.evaluate(element)));
  for (const element of elements.slice(placed)) {
    const isSpread = element?.type === 'SpreadElement';
    list.anywhere.include(isSpread ? itemsOf(frame.evaluate(element.argument)) : frame.evaluate(element));
  }
  return list;
}

/** How many come before any spread, and so have a known index. */
export function placedCount(elements: readonly (AnyNode | null)[]): number {
  const firstSpread = elements.findIndex((element) => element?.type === 'SpreadElement');
  return firstSpread < 0 ? elements.length : firstSpread;
}
