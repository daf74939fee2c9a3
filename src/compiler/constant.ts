import type { AnyNode } from 'acorn';
import { staticKey, tryExpression } from './javascript.ts';
import type { Code } from './tree.ts';

export interface Constant {
  readonly value: unknown;
}

const PLAIN_STRING = /^(?:'[^'\\\n]*'|"[^"\\\n]*")$/;

/** The value of an expression that is made of literals only. */
export function constantOf({ code }: Pick<Code, 'code'>): Constant | undefined {
  // Most attribute values are plain strings, and need no parser.
  if (PLAIN_STRING.test(code)) return { value: code.slice(1, -1) };
  const expression = tryExpression(code);
  return expression && evaluate(expression);
}

export function constantString(code: Code): string | undefined {
  const value = constantOf(code)?.value;
  return typeof value === 'string' ? value : undefined;
}

/** The values of a literal text, or of a choice among such texts. */
export function possibleStrings({ code }: Code): string[] | undefined {
  const ends = (node: AnyNode): AnyNode[] =>
    node.type === 'ConditionalExpression' ? [node.consequent, node.alternate].flatMap(ends) : [node];
  const expression = tryExpression(code);
  const values = expression && ends(expression).map((node) => evaluate(node)?.value);
  return values?.every((value) => typeof value === 'string') ? values : undefined;
}

export function evaluate(node: AnyNode): Constant | undefined {
  switch (node.type) {
    case 'Literal':
      return node.regex || node.bigint ? undefined : { value: node.value };
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? { value: node.quasis[0]?.value.cooked } : undefined;
    case 'UnaryExpression': {
      const operand = evaluate(node.argument);
      if (operand && node.operator === '!') return { value: !operand.value };
      return typeof operand?.value === 'number' && node.operator === '-' ? { value: -operand.value } : undefined;
    }
    case 'BinaryExpression': {
      const left = node.operator === '+' ? evaluate(node.left)?.value : undefined;
      const right = typeof left === 'string' ? evaluate(node.right)?.value : undefined;
      return typeof right === 'string' ? { value: left + right } : undefined;
    }
    case 'ArrayExpression': {
      const items = node.elements.map((element) => element && evaluate(element));
      return items.every((item) => !!item) ? { value: items.map((item) => item.value) } : undefined;
    }
    case 'ObjectExpression': {
      const value: Record<string, unknown> = {};
      for (const property of node.properties) {
        if (property.type !== 'Property') return undefined;
        const key = staticKey(property.key, property.computed);
        const member = evaluate(property.value);
        if (key === undefined || key === '__proto__' || !member) return undefined;
        value[key] = member.value;
      }
      return { value };
    }
    default:
      return undefined;
  }
}
