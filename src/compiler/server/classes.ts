import type { AnyNode, ObjectExpression } from 'acorn';
import { spacedClasses } from '../../html/attributes.ts';
import { constantOf, evaluate } from '../constant.ts';
import { staticKey, tryExpression } from '../javascript.ts';
import type { Attribute } from '../tree.ts';
import { partOf } from './code-part.ts';
import type { Emitter } from './emitter.ts';
import { foldedClasses } from './folding.ts';
import type { Piece } from './output.ts';
import { stringPieces } from './string-pieces.ts';

/** Each class list becomes pieces that start with a space, or are empty. */
export function writeClasses(classes: readonly Attribute[], e: Emitter): void {
  const pieces = (e.isModule ? classes : foldedClasses(classes)).flatMap((written): Piece[] => {
    const constant = constantOf(written.value);
    if (!constant) return dynamicClasses(written, e);
    const text = spacedClasses(constant.value, written.escaped);
    return text ? [{ text }] : [];
  });

  const [first, ...rest] = pieces;
  if (!first) return;
  if ('text' in first) {
    e.out.pieces([{ text: ` class="${first.text.slice(1)}` }, ...rest, { text: '"' }]);
    return;
  }
  const terms = pieces.map((piece) => ('text' in piece ? JSON.stringify(piece.text) : piece.value));
  e.out.value(`${e.helper('classAttribute')}(${terms.join(' + ')})`);
}

function dynamicClasses({ value, escaped }: Attribute, e: Emitter): Piece[] {
  const tree = tryExpression(value.code);
  const choose = (test: AnyNode, yes: unknown, no: unknown): Piece => {
    const code = e.expression(partOf(value, test));
    return {
      value: `(${code} ? ${JSON.stringify(spacedClasses(yes, escaped))} : ${JSON.stringify(spacedClasses(no, escaped))})`,
    };
  };

  const switches = tree?.type === 'ObjectExpression' && namedSwitches(tree);
  if (switches) return switches.map(([name, test]) => choose(test, name, ''));

  if (tree?.type === 'ConditionalExpression') {
    const [yes, no] = [evaluate(tree.consequent), evaluate(tree.alternate)];
    if (yes && no) return [choose(tree.test, yes.value, no.value)];
  }

  const pieces = tree && stringPieces(value, tree, escaped, e);
  if (pieces?.some((piece) => 'text' in piece && piece.text !== '')) return [{ text: ' ' }, ...pieces];
  return [{ value: `${e.helper('spacedClasses')}(${e.expression(value)}, ${escaped})` }];
}

/** The names and tests of `{ active: isActive }`, unless the object would reorder or merge them. */
function namedSwitches({ properties }: ObjectExpression): [string, AnyNode][] | undefined {
  const switches = new Map<string, AnyNode>();
  for (const property of properties) {
    if (property.type !== 'Property' || property.kind !== 'init' || property.method) return undefined;
    const name = staticKey(property.key, property.computed);
    if (name === undefined || name === '__proto__' || /^\d+$/.test(name) || switches.has(name)) return undefined;
    switches.set(name, property.value);
  }
  return [...switches];
}
