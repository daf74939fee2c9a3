import { escapeValue, toText } from '../../../html/escape.ts';
import { evaluate } from '../../constant.ts';
import { bareList, tryExpression } from '../../javascript.ts';
import type { Print } from '../../tree.ts';
import type { Emitter } from '../emitter.ts';
import { stringPieces } from '../string-pieces.ts';
import { choiceOfTwo } from '../two-values.ts';

export function print({ value, escaped }: Print, e: Emitter): void {
  const tree = tryExpression(value.code);
  const constant = tree?.type === 'Literal' ? evaluate(tree) : undefined;
  const textOf = (known: unknown): string => (escaped ? escapeValue(known) : toText(known ?? ''));
  if (constant) {
    e.out.text(textOf(constant.value));
    return;
  }

  const choice = tree && choiceOfTwo(value, tree, textOf, e);
  if (choice) {
    e.out.choice(choice);
    return;
  }

  const pieces = tree && stringPieces(value, tree, escaped, e);
  if (pieces) {
    e.out.pieces(pieces);
    return;
  }

  // Of `= a, b` without brackets, Pug prints `a` unless `b` is null.
  const isBareList = bareList(value.code) !== undefined;
  const code = e.printed(isBareList ? { ...value, code: `null == (v$value = ${value.code}) ? "" : v$value` } : value);
  if (!escaped) e.out.value(`(${code} ?? "")`);
  else if (e.repeats.has(value)) e.out.value(e.escapedOnce(value, code, `${e.helper('escapeValue')}(v$value)`));
  else e.out.value(`${e.helper('escapeValue')}(${code})`);
}
