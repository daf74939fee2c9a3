import { ariaValue, attribute, isAria, styleText } from '../../html/attributes.ts';
import { constantOf } from '../constant.ts';
import { tryExpression } from '../javascript.ts';
import type { Attribute } from '../tree.ts';
import { writeClasses } from './classes.ts';
import type { Emitter } from './emitter.ts';
import { stringPieces } from './string-pieces.ts';

/** Attributes whose names are all known now. As in Pug, `class` comes first. */
export function writeAttributes(attributes: readonly Attribute[], e: Emitter): void {
  writeClasses(
    attributes.filter(({ name }) => name === 'class'),
    e,
  );
  for (const written of attributes) if (written.name !== 'class') writeAttribute(written, e);
}

function writeAttribute({ name, value, escaped }: Attribute, e: Emitter): void {
  const spellsBooleans = e.isModule && isAria(name);
  const constant = constantOf(value);
  if (constant) {
    const known = name === 'style' ? styleText(constant.value) || false : constant.value;
    e.out.text(attribute(name, spellsBooleans ? ariaValue(known) : known, escaped, e.terse));
    return;
  }

  const tree = tryExpression(value.code);
  const pieces = tree && stringPieces(value, tree, escaped, e);
  // An empty style prints no attribute at all.
  if (pieces && (name !== 'style' || pieces.some((piece) => 'text' in piece && piece.text !== ''))) {
    e.out.pieces([{ text: ` ${name}="` }, ...pieces, { text: '"' }]);
    return;
  }

  let code = e.expression(value);
  if (name === 'style') code = `${e.helper('styleText')}(${code}) || false`;
  if (spellsBooleans) code = `${e.helper('ariaValue')}(${code})`;
  const text = escaped ? `${e.helper('escapeText')}(v$value)` : 'v$value';
  const general = `${e.helper('attribute')}(${JSON.stringify(name)}, v$value, ${escaped}, ${e.terse})`;
  e.out.value(
    `(typeof (v$value = ${code}) === "string" ? ${JSON.stringify(` ${name}="`)} + ${text} + '"' : ${general})`,
  );
}
