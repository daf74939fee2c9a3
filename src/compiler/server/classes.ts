import type { AnyNode } from 'acorn';
import { classAttribute, spacedClasses } from '../../html/attributes.ts';
import { constantOf, evaluate } from '../constant.ts';
import { staticKey, tryExpression } from '../javascript.ts';
import type { Attribute } from '../tree.ts';
import { partOf } from './code-part.ts';
import { choiceOfDeclared } from './declared-values.ts';
import type { Emitter } from './emitter.ts';
import { foldedClasses } from './folding.ts';
import { type BlankedCode, unlessBlank } from './live/writing.ts';
import type { OutputPiece } from './output.ts';
import { Stretch } from './stretch.ts';
import { stringPieces } from './string-pieces.ts';

// A tag's classes become one attribute, which is left out if they come to nothing. As much as possible is settled here,
// so that a render builds no list: `a.btn(class={ on: isOn })` is written `isOn ? ' class="btn on"' : ' class="btn"'`.

/** Some of a tag's class names. A text or a choice is empty or starts with a space. `names` is code, and adds none. */
type ClassPart = OutputPiece | { readonly names: string };

export function writeClasses(classes: readonly Attribute[], e: Emitter): void {
  const parts = (e.isModule ? classes : foldedClasses(classes)).flatMap((written) => classParts(written, e));
  const [first, ...rest] = parts;
  if (!first) return;
  if ('text' in first) {
    e.out.pieces([{ text: ` class="${first.text.slice(1)}` }, ...rest.flatMap(spaced), { text: '"' }]);
  } else if (rest.length === 0 && 'test' in first) {
    e.out.choice({ test: first.test, yes: classAttribute(first.yes), no: classAttribute(first.no) });
  } else if (rest.length === 0 && 'index' in first) {
    const index = `(v$outcome = (${first.index})) === ${first.texts.length} && (v$other = ${e.helper('classAttribute')}(v$other)), v$outcome`;
    e.out.choice({ index, texts: first.texts.map(classAttribute) });
  } else if (rest.length === 0 && 'names' in first) {
    e.out.pieces([...unlessEmpty(first.names, ' class="'), { test: 'v$text !== ""', yes: '"', no: '' }]);
  } else {
    e.out.value(`${e.helper('classAttribute')}(${parts.flatMap(spaced).map(codeOf).join(' + ')})`);
  }
}

function spaced(part: ClassPart): OutputPiece[] {
  return 'names' in part ? unlessEmpty(part.names, ' ') : [part];
}

function unlessEmpty(names: string, lead: string): OutputPiece[] {
  return [{ test: `(v$text = ${names}) !== ""`, yes: lead, no: '' }, { value: 'v$text' }];
}

function codeOf(piece: OutputPiece): string {
  if ('value' in piece) return piece.value;
  const stretch = new Stretch();
  stretch.add(piece);
  return stretch.code;
}

function classParts({ value, escaped }: Attribute, e: Emitter): ClassPart[] {
  const constant = constantOf(value);
  if (constant) {
    const text = spacedClasses(constant.value, escaped);
    return text ? [{ text }] : [];
  }

  // A live `{ on: isOn }` is a choice of texts too, in which a prototype has every name off.
  const { unblanked } = value as Partial<BlankedCode>;
  const liveSwitches = unblanked && namedSwitches(tryExpression(unblanked.code));
  if (liveSwitches) {
    return liveSwitches.map(([name, test]) => ({
      test: e.expression(unlessBlank(partOf(unblanked, test))),
      yes: spacedClasses(name, escaped),
      no: '',
    }));
  }

  const tree = tryExpression(value.code);
  const choose = (test: AnyNode, yes: unknown, no: unknown): ClassPart => ({
    test: e.expression(partOf(value, test)),
    yes: spacedClasses(yes, escaped),
    no: spacedClasses(no, escaped),
  });

  const switches = namedSwitches(tree);
  if (switches) return switches.map(([name, test]) => choose(test, name, ''));

  if (tree?.type === 'ConditionalExpression') {
    const [yes, no] = [evaluate(tree.consequent), evaluate(tree.alternate)];
    if (yes && no) return [choose(tree.test, yes.value, no.value)];
  }

  const otherText = (): string => `${e.helper('spacedClasses')}(v$value, ${escaped})`;
  const declared = tree && choiceOfDeclared(value, tree, (known) => spacedClasses(known, escaped), otherText, e);
  if (declared) return [declared];

  const pieces = tree && stringPieces(value, tree, escaped, e);
  if (pieces?.some((piece) => 'text' in piece && piece.text !== '')) return [{ text: ' ' }, ...pieces];
  const names = `${e.helper('classText')}(${e.expression(value)})`;
  return [{ names: escaped ? `${e.helper('escapeText')}(${names})` : names }];
}

/** The names and tests of `{ active: isActive }`, unless the object would reorder or merge them. */
function namedSwitches(tree: AnyNode | undefined): [string, AnyNode][] | undefined {
  if (tree?.type !== 'ObjectExpression') return undefined;
  const switches = new Map<string, AnyNode>();
  for (const property of tree.properties) {
    if (property.type !== 'Property' || property.kind !== 'init' || property.method) return undefined;
    const name = staticKey(property.key, property.computed);
    if (name === undefined || name === '__proto__' || /^\d+$/.test(name) || switches.has(name)) return undefined;
    switches.set(name, property.value);
  }
  return [...switches];
}
