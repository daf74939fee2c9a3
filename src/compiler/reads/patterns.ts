import type { AnyNode, ForInStatement, ForOfStatement, Pattern } from 'acorn';
import { staticKey } from '../javascript.ts';
import { copyOf, itemsOf, listOf, member, store } from './operations.ts';
import type { Cell } from './solver.ts';
import type { StackFrame } from './stack-frame.ts';

/** The key of a member or a property: its name, where that is written out. */
export function keyOf(key: AnyNode, computed: boolean, frame: StackFrame): Cell | string {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return staticKey(key, computed) ?? frame.evaluate(key);
}

export function keyCell(key: AnyNode, computed: boolean, frame: StackFrame): Cell {
  const found = keyOf(key, computed, frame);
  return typeof found === 'string' ? frame.solver.cell(found) : found;
}

/** What each turn of a `for…in` or a `for…of` assigns to. */
export function loopTargets({ left }: ForInStatement | ForOfStatement): Pattern[] {
  return left.type === 'VariableDeclaration' ? left.declarations.map(({ id }) => id) : [left];
}

/** Gives a value to the target of a declaration or an assignment, or to a parameter. */
export function assign(target: AnyNode, value: Cell, frame: StackFrame): void {
  const { solver } = frame;
  switch (target.type) {
    case 'Identifier':
      frame.variable(target).include(value);
      break;
    case 'MemberExpression':
      store(frame.evaluate(target.object), keyCell(target.property, target.computed, frame), value);
      break;
    case 'AssignmentPattern':
      assign(target.left, solver.union(value, frame.evaluate(target.right)), frame);
      break;
    case 'ArrayPattern':
      assignEach(target.elements, value, frame);
      break;
    case 'ObjectPattern':
      for (const part of target.properties) {
        if (part.type === 'RestElement') assign(part.argument, solver.cell(copyOf(value)), frame);
        else assign(part.value, member(value, keyOf(part.key, part.computed, frame)), frame);
      }
  }
}

export function assignEach(targets: readonly (AnyNode | null)[], list: Cell, frame: StackFrame): void {
  for (const [index, target] of targets.entries()) {
    if (target?.type === 'RestElement') assign(target.argument, listOf(itemsOf(list)), frame);
    else if (target) assign(target, member(list, String(index)), frame);
  }
}
