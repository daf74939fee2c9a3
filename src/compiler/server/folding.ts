import type { AnyNode } from 'acorn';
import type * as Constantinople from 'constantinople';
import pugRuntime from 'pug-runtime';
import { lazy } from '../../files/lazy.ts';
import { type Constant, constantOf } from '../constant.ts';
import { tryExpression } from '../javascript.ts';
import type { Attribute, Code } from '../tree.ts';

// Pug works out a view's constant attributes as it compiles. Where one has to wait for run time all the same, Pug
// escapes it first and writes it down as JSON. Both show: a list that needs escaping turns into one name, an object's
// keys stay as they are, and NaN turns into null.

const constantinople = lazy<typeof Constantinople>('constantinople');

/** A tag's classes as Pug hands them on. Constants wait only beside a computed one. */
export function foldedClasses(classes: readonly Attribute[]): readonly Attribute[] {
  if (classes.length < 2) return classes;
  const results = classes.map(folded);
  return results.some((result, index) => result === classes[index]) ? results : classes;
}

/** An attribute as Pug hands it on to run time. It is the same object unless it is constant. */
export function folded(attribute: Attribute): Attribute {
  // A bare name has no code, and Pug takes it for computed.
  const constant = attribute.isBare ? undefined : pugConstant(attribute.value);
  if (!constant) return attribute;
  const code = JSON.stringify(attribute.escaped ? pugRuntime.escape(constant.value) : constant.value) ?? 'void 0';
  return { ...attribute, value: { code, at: attribute.value.at }, escaped: false };
}

function pugConstant(value: Code): Constant | undefined {
  const plain = constantOf(value);
  if (plain && typeof plain.value !== 'object') return plain;
  // Pug's own evaluator has the last word, but is slow to load and to run.
  if (!mayBeConstant(tryExpression(value.code))) return undefined;
  const { toConstant } = constantinople();
  try {
    return { value: toConstant(value.code) };
  } catch {
    return undefined;
  }
}

/** False where working the value out is sure to come upon a variable. */
function mayBeConstant(node: AnyNode | null | undefined): boolean {
  switch (node?.type) {
    case undefined:
    case 'Identifier':
      return false;
    case 'TemplateLiteral':
    case 'SequenceExpression':
      return node.expressions.every(mayBeConstant);
    case 'ArrayExpression':
      return node.elements.every(mayBeConstant);
    case 'ObjectExpression':
      return node.properties.every((part) => mayBeConstant(part.type === 'Property' ? part.value : part));
    case 'UnaryExpression':
    case 'SpreadElement':
      return mayBeConstant(node.argument);
    case 'BinaryExpression':
    case 'LogicalExpression':
      return mayBeConstant(node.left) && mayBeConstant(node.right);
    case 'ConditionalExpression':
      return mayBeConstant(node.test);
    case 'MemberExpression':
      return mayBeConstant(node.object);
    case 'CallExpression':
      return mayBeConstant(node.callee) && node.arguments.every(mayBeConstant);
    default:
      return node?.type === 'Literal';
  }
}
