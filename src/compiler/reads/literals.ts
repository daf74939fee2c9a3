import type { AnyNode, ObjectExpression } from 'acorn';
import { itemsOf, markEscaped, spread, store } from './operations.ts';
import { keyCell } from './patterns.ts';
import { AbstractObject, type Cell } from './solver.ts';
import type { StackFrame } from './stack-frame.ts';

export function objectOf({ properties }: ObjectExpression, frame: StackFrame): Cell {
  const made = new AbstractObject(frame.solver, 'object');
  const object = frame.solver.cell(made);
  for (const part of properties) {
    if (part.type === 'SpreadElement') spread(frame.evaluate(part.argument), made);
    else store(object, keyCell(part.key, part.computed, frame), frame.evaluate(part.value));
    // A getter or a setter is called where no call is written.
    if (part.type === 'Property' && part.kind !== 'init') markEscaped(object);
  }
  return object;
}

/** The elements of an array, or the arguments of a call. */
export function elementsOf(elements: readonly (AnyNode | null)[], frame: StackFrame): AbstractObject {
  const placed = placedCount(elements);
  const list = frame.solver.list(...elements.slice(0, placed).map((element) => frame.evaluate(element)));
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
