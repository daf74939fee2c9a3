import type { AnyNode } from 'acorn';
import { evaluate } from '../constant.ts';
import { tryExpression } from '../javascript.ts';
import type { Attribute } from '../tree.ts';

/**
 * The classes of a view's tag that Pug escapes before it takes them apart: constants that stand beside a computed one.
 * A list then turns into one name, and an object's keys stay as they are.
 */
export function escapedEarly(classes: readonly Attribute[]): Set<Attribute> {
  if (classes.length < 2) return new Set();
  const constants = classes.filter(({ value }) => isFolded(tryExpression(value.code)));
  return new Set(constants.length < classes.length ? constants.filter(({ escaped }) => escaped) : []);
}

/** Whether Pug works the value out as it compiles. */
function isFolded(node: AnyNode | null | undefined): boolean {
  switch (node?.type) {
    case 'Literal':
      return true;
    case 'TemplateLiteral':
      return node.expressions.every(isFolded);
    case 'ArrayExpression':
      return node.elements.every(isFolded);
    case 'ObjectExpression':
      return node.properties.every((part) => part.type === 'Property' && !part.computed && isFolded(part.value));
    case 'UnaryExpression':
      return isFolded(node.argument);
    case 'BinaryExpression':
    case 'LogicalExpression':
      return isFolded(node.left) && isFolded(node.right);
    case 'ConditionalExpression': {
      const test = evaluate(node.test);
      const branches = test ? [test.value ? node.consequent : node.alternate] : [node.consequent, node.alternate];
      return [node.test, ...branches].every(isFolded);
    }
    default:
      return false;
  }
}
