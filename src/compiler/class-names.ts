import type { AnyNode } from 'acorn';
import { staticKey, tryExpression } from './javascript.ts';
import type { Attributed, Code } from './tree.ts';

export interface ClassNames {
  /** All that is written out, in any branch. */
  readonly names: readonly string[];
  /** Whether the tag can have no class but these. */
  readonly isComplete: boolean;
}

/** The classes of a tag: its shorthand, and the strings and object keys in its `class` attributes. */
export function classNamesOf({ attributes, spreads }: Attributed): ClassNames {
  const names: string[] = [];
  let isComplete = spreads.length === 0;
  const add = (text: string): void => void names.push(...(text.match(/\S+/g) ?? []));

  function visit(node: AnyNode | null | undefined): void {
    switch (node?.type) {
      case 'Literal':
        if (typeof node.value === 'string') add(node.value);
        return;
      case 'ConditionalExpression':
        [node.consequent, node.alternate].forEach(visit);
        return;
      case 'LogicalExpression':
        // What is left of `&&` is the result only when it is falsy, and then gives no class.
        (node.operator === '&&' ? [node.right] : [node.left, node.right]).forEach(visit);
        return;
      case 'ArrayExpression':
        node.elements.forEach(visit);
        return;
      case 'ObjectExpression':
        for (const property of node.properties) {
          const key = property.type === 'Property' ? staticKey(property.key, property.computed) : undefined;
          if (key === undefined) isComplete = false;
          else add(key);
        }
        return;
      case 'TemplateLiteral':
        for (const { value } of node.quasis) add(value.cooked ?? '');
        node.expressions.forEach(visit);
        isComplete &&= node.expressions.length === 0;
        return;
      case 'BinaryExpression':
        [node.left, node.right].forEach(visit);
        isComplete = false;
        return;
      case 'CallExpression':
        // As in `classNames('a', { b })` or `['a', 'b'].join(' ')`.
        [...(node.callee.type === 'MemberExpression' ? [node.callee.object] : []), ...node.arguments].forEach(visit);
        isComplete = false;
        return;
      default:
        isComplete = false;
    }
  }

  const values: Code[] = attributes.filter(({ name }) => name.toLowerCase() === 'class').map(({ value }) => value);
  for (const { code } of values) visit(tryExpression(code));
  return { names, isComplete };
}
