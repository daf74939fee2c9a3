import { attribute, booleanAsWord, spellsBooleans, styleText } from '../../html/attributes.ts';
import { constantOf } from '../constant.ts';
import { tryExpression } from '../javascript.ts';
import type { Attribute } from '../tree.ts';
import { writeClasses } from './classes.ts';
import { choiceOfDeclared } from './declared-values.ts';
import type { Emitter } from './emitter.ts';
import { stringPieces } from './string-pieces.ts';
import { choiceOfTwo } from './two-values.ts';

/** Attributes whose names are all known now. As in Pug, `class` comes first. */
export function writeAttributes(attributes: readonly Attribute[], e: Emitter): void {
  writeClasses(
    attributes.filter(({ name }) => name === 'class'),
    e,
  );
  for (const written of attributes) if (written.name !== 'class') writeAttribute(written, e);
}

function writeAttribute({ name, value, escaped }: Attribute, e: Emitter): void {
  const isSpelled = e.isModule && spellsBooleans(name);
  const textOf = (given: unknown): string => {
    const known = name === 'style' ? styleText(given) || false : given;
    return attribute(name, isSpelled ? booleanAsWord(known) : known, escaped, e.terse);
  };
  const constant = constantOf(value);
  if (constant) {
    e.out.text(textOf(constant.value));
    return;
  }

  const printable = (code: string): string => {
    const known = name === 'style' ? `${e.helper('styleText')}(${code}) || false` : code;
    return isSpelled ? `${e.helper('booleanAsWord')}(${known})` : known;
  };
  const whole = (code: string): string =>
    `${e.helper('attribute')}(${JSON.stringify(name)}, ${code}, ${escaped}, ${e.terse})`;
  const tree = tryExpression(value.code);
  const choice =
    tree &&
    (choiceOfTwo(value, tree, textOf, e) ??
      choiceOfDeclared(value, tree, textOf, () => whole(printable('v$value')), e));
  if (choice) {
    e.out.choice(choice);
    return;
  }

  const pieces = tree && stringPieces(value, tree, escaped, e);
  // An empty style prints no attribute at all.
  if (pieces && (name !== 'style' || pieces.some((piece) => 'text' in piece && piece.text !== ''))) {
    e.out.pieces([{ text: ` ${name}="` }, ...pieces, { text: '"' }]);
    return;
  }

  // Where the value is plain text, as it mostly is, the name and the quotes join the markup around them.
  const plain = (code: string): string => `${e.helper('plainAttributeText')}(${code}, ${escaped})`;
  const code = printable(e.printed(value));
  const text =
    escaped && e.repeats.has(value) ? e.escapedOnce(value, code, plain('v$value')) : plain(`v$value = ${code}`);
  e.out.pieces([
    { test: `(v$text = ${text}) !== void 0`, yes: ` ${name}="`, no: '' },
    { value: `(v$text ?? ${whole('v$value')})` },
    { test: 'v$text !== void 0', yes: '"', no: '' },
  ]);
}
