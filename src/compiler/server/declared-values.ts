import type { AnyNode } from 'acorn';
import { staticKey } from '../javascript.ts';
import type { Code } from '../tree.ts';
import type { Emitter } from './emitter.ts';
import type { TextSwitch } from './stretch.ts';

const MOST_VALUES = 5;

/**
 * An argument that is declared with a short `enum`, such as `$.size`, as a choice among the texts of its values.
 * A caller may pass anything all the same: `otherText` is the code of the text for what is then in `v$value`.
 */
export function choiceOfDeclared(
  source: Code,
  tree: AnyNode,
  textOf: (value: unknown) => string,
  otherText: () => string,
  e: Emitter,
): TextSwitch | undefined {
  if (tree.type !== 'MemberExpression' || tree.object.type !== 'Identifier' || tree.object.name !== '$')
    return undefined;
  const name = staticKey(tree.property, tree.computed);
  const values = name === undefined ? undefined : e.enums.get(name);
  if (!values?.length || values.length > MOST_VALUES) return undefined;
  const cases = values.map((value, index) => `v$value === ${JSON.stringify(value)} ? ${index} : `).join('');
  return {
    index: `v$value = ${e.expression(source)}, ${cases}(v$other = ${otherText()}, ${values.length})`,
    texts: values.map(textOf),
  };
}
