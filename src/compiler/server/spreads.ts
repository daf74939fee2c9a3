import { holdsCode } from '../../html/attributes.ts';
import { bareList, propertyKey, staticKey, tryExpression } from '../javascript.ts';
import type { Attribute, Attributed, Code } from '../tree.ts';
import type { Emitter } from './emitter.ts';
import { folded, foldedClasses } from './folding.ts';

// Code for attributes that are put together at run time, because of `&attributes` or leftover arguments.

/** Pug's own way: an object of values that are escaped already, merged with the spreads as they are. */
export function pugAttributeObject({ attributes, spreads }: Attributed, e: Emitter): string {
  const pug = e.helper('pug');
  const classes = foldedClasses(attributes.filter(({ name }) => name === 'class'));
  const members = attributes
    .filter(({ name }) => name !== 'class')
    .map((written) => (written.name === 'style' ? written : folded(written)))
    .map(({ name, value, escaped }) => {
      const code = name === 'style' ? `${e.helper('styleText')}(${e.expression(value)})` : e.expression(value);
      return `${JSON.stringify(name)}: ${escaped ? `${pug}.escape(${code})` : code}`;
    });
  if (classes.length > 0) {
    const values = classes.map(({ value }) => e.expression(value));
    members.unshift(`class: ${pug}.classes([${values}], [${classes.map(({ escaped }) => escaped)}])`);
  }
  // Each part of `&attributes(a, b)` becomes an argument, or an item of the list to merge.
  const pasted = spreads.map(({ code, at }) => (bareList(code) ? code : e.expression({ code, at })));
  const objects = [...(members.length > 0 ? [`{${members}}`] : []), ...pasted];
  return objects.length > 1 ? `${pug}.merge([${objects}])` : `${objects[0]}`;
}

/** The first two arguments of `printAttributes` and `mixinAttributes`: the written attributes, and the spreads. */
export function writtenAndSpreads({ attributes, spreads }: Attributed, e: Emitter): string {
  const written = attributes.map(
    ({ name, value, escaped }) => `[${JSON.stringify(name)}, ${e.expression(value)}, ${escaped}]`,
  );
  return `[${written}], [${spreads.map((spread) => vouchedSpread(spread, e))}]`;
}

/** A handler whose name stands in an object literal was written by the template's author, and is not data. */
function vouchedSpread(spread: Code, e: Emitter): string {
  const tree = tryExpression(spread.code);
  const handlers = (tree?.type === 'ObjectExpression' ? tree.properties : [])
    .map((part) => (part.type === 'Property' ? staticKey(part.key, part.computed) : undefined))
    .filter((name) => name !== undefined && holdsCode(name));
  const mayBeReplaced =
    tree?.type === 'ObjectExpression' && tree.properties.some((p) => p.type !== 'Property' || p.computed);
  const code = e.expression(spread);
  return handlers.length === 0 || mayBeReplaced ? code : `${e.helper('vouch')}(${code}, ${JSON.stringify(handlers)})`;
}

/** Arguments or slot parameters: raw values, evaluated in the order written. Several classes become one string. */
export function argumentObject(attributes: readonly Attribute[], e: Emitter): string {
  let classesSeen = false;
  const members = attributes.map(({ name, value }) => {
    let code = e.expression(value);
    if (name === 'class' && attributes.filter((other) => other.name === 'class').length > 1) {
      // A repeated key keeps its first place and takes its last value.
      const variable = 'v$classes';
      code = `(${variable} = ${e.helper('classText')}([${classesSeen ? variable : ''}, ${code}]))`;
      classesSeen = true;
    }
    return `${propertyKey(name)}: ${code}`;
  });
  return `{${members.join(', ')}}`;
}
