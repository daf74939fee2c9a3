/*
 * JavaScript that works, and that TypeScript takes only with a cast, which a template cannot write:
 *
 *   localStorage.setItem('page', $.page)      A built-in turns its argument into text.
 *   event.target.value * 2                    The page holds numbers as text.
 *   $.placed.getFullYear()                    A union is used as one of its members.
 *   m.ui.tag(text=$.names[0])                 What a search or an index gives is taken to be there.
 *
 * What the user has declared stays strict: an argument, a field and a fence's parameter take only their own type, and an
 * optional field needs a test. Such a field is known by its type, which has both `null` and `undefined`.
 */

import type { AnyNode } from 'acorn';
import { keyOf, unchained } from '../compiler/live/code.ts';
import type { Declaration } from '../schema/declaration.ts';
import { hasType, type Rule, type TypeName, walkRules } from '../schema/runtime/rule.ts';
import type { BlamedCode } from './blamed-code.ts';
import type { Diagnostic } from './compilers/compiler.ts';
import { hasMember, isNullish, isPrimitive, type Mismatch, membersOf, mismatchIn } from './type-text.ts';

const NO_SUCH_PROPERTY = 2339;
const MISSPELT_PROPERTY = 2551;
const NO_NUMBER = [2362, 2363];
const WRONG_OPERANDS = 2365;
const NO_OVERLAP = 2367;
const NOT_ITERABLE = 2488;
const NO_INDEX = 2538;
const WRONG_COUNT = 2554;
const NULL_OR_UNDEFINED = [2721, 2722, 18047, 18048];
export const POSSIBLY_MISSING = [...NULL_OR_UNDEFINED, 2533, 2723, 18049];

const LACKS_IN_OBJECT = /does not exist on type '[{A-Zv]/;
const ORDERING = ['<', '<=', '>', '>='];

/** `declarations` are those that the template's data may come from. */
export function isLooseUse({ code, lines }: Diagnostic, blamed: BlamedCode, declarations: Declaration[]): boolean {
  const { node, parent } = blamed;
  if (!node) return false;
  const [message = ''] = lines;
  const [first = [], second = []] = Array.from(message.matchAll(/'(.*?)'(?=[ .])/g), ([, type = '']) =>
    membersOf(type),
  );
  if (POSSIBLY_MISSING.includes(code)) {
    // `$.count > 0` is a test in itself.
    if (ORDERING.includes(Object(parent).operator) || blamed.isTested(node)) return true;
    return NULL_OR_UNDEFINED.includes(code) && blamed.isAssumedPresent(node, second.join());
  }
  if (NO_NUMBER.includes(code)) return holdsNumber(node, blamed, declarations) || isFlag(node, blamed, declarations);
  switch (code) {
    case NO_SUCH_PROPERTY:
    case MISSPELT_PROPERTY:
      // A table that is written out need not have every key.
      if (node.type === 'MemberExpression' && node.computed && node.property.type !== 'Literal') return true;
      // Only for a union does TypeScript go on to name a member that lacks it. Its own name then hides the others.
      if (code === NO_SUCH_PROPERTY && second.length === 1 && LACKS_IN_OBJECT.test(lines[1] ?? ''))
        return !/^(?:v\$seen|\{)/.test(second.join()) || isInBranch(first.join(), declarations);
      return someMemberHas(first.join(), second, code === NO_SUCH_PROPERTY);
    case WRONG_COUNT:
      return nameOf(node) === 'fill';
    case WRONG_OPERANDS:
      if (/ '(?:number|boolean)' and '(?:number|boolean)'/.test(message)) return true;
      return (
        node.type === 'BinaryExpression' &&
        ORDERING.includes(node.operator) &&
        (/\bDate\b/.test(message) || [node.left, node.right].every((side) => holdsNumber(side, blamed, declarations)))
      );
    case NO_OVERLAP:
      return /^[=!]=$/.test(Object(node).operator) && [first, second].some((type) => type.includes('number'));
    case NOT_ITERABLE:
      return first.filter(isNullish).length === 1 || (first.some(isNullish) && blamed.isTested(node));
    case NO_INDEX:
      return first.every((type) => isNullish(type) || /^(?:boolean|true|false)$/.test(type));
    default: {
      const reason = lines.at(-1) ?? '';
      if (/ is missing /.test(reason)) return blamed.goesToDefault;
      if (reason.startsWith('Target requires')) return blamed.receiver === 'builtIn';
      const mismatch = mismatchIn(lines);
      return !!mismatch && mayFit(mismatch, blamed);
    }
  }
}

/** `trustsOthers` is whether a member counts of which the message does not tell. */
function someMemberHas(name: string, members: readonly string[], trustsOthers: boolean): boolean {
  return members.length > 1 && members.some((type) => hasMember(type, name) ?? trustsOthers);
}

/** Whether a branch of some `oneOf` or `anyOf` has a field of this name. */
function isInBranch(name: string, declarations: readonly Declaration[]): boolean {
  let isFound = false;
  const declares = ({ properties = {} }: Rule): boolean => Object.hasOwn(properties, name);
  const has = (branch: Rule): boolean =>
    declares(branch) || (!!branch.model && declarations.some(({ rule }) => declares(rule)));
  for (const { rule } of declarations) {
    walkRules(rule, ({ anyOf = [], oneOf = [] }) => {
      isFound ||= [...anyOf, ...oneOf].some(has);
    });
  }
  return isFound;
}

/** Whether a value may be a number, or a date or a text that stands for one. */
function holdsNumber(written: AnyNode, blamed: BlamedCode, declarations: readonly Declaration[]): boolean {
  const node = unchained(written);
  if (node.type === 'Literal') return typeof node.value === 'number';
  if (blamed.ownerOf(node) === 'builtIn' || blamed.mayBeOfPair(node)) return true;
  if (node.type === 'CallExpression') return ['toFixed', 'toPrecision'].includes(nameOf(node.callee));
  return isDeclaredAs(['date', 'number', 'integer'], node, declarations);
}

/** Whether a value may be a boolean, which counts as 0 or 1, as in `$.open ^= 1`. */
function isFlag(written: AnyNode, blamed: BlamedCode, declarations: readonly Declaration[]): boolean {
  const node = unchained(written);
  if (node.type === 'Literal') return typeof node.value === 'boolean';
  if (node.type === 'UnaryExpression') return node.operator === '!';
  if (node.type === 'BinaryExpression') return node.operator !== '+';
  return typeof blamed.defaultOf(node) === 'boolean' || isDeclaredAs(['boolean'], node, declarations);
}

/** Whether some field of the value's name has one of these types. */
function isDeclaredAs(types: readonly TypeName[], node: AnyNode, declarations: readonly Declaration[]): boolean {
  let isFound = false;
  for (const { rule } of declarations) {
    walkRules(rule, ({ properties }) => {
      const field = properties?.[nameOf(node)];
      for (const one of field ? [field, ...(field.anyOf ?? []), ...(field.oneOf ?? [])] : [])
        isFound ||= types.some((type) => hasType(one, type));
    });
  }
  return isFound;
}

function nameOf(node: AnyNode): string {
  return node.type === 'MemberExpression' ? keyOf(node) : (Object(node).name ?? '');
}

function mayFit({ given, wanted, unfit }: Mismatch, blamed: BlamedCode): boolean {
  const { receiver, value } = blamed;
  // `$.open ^= 1` leaves a number that serves as a boolean.
  if (unfit === 'number' && /^[|&^]=$/.test(Object(blamed.parent).operator)) return wanted.includes('boolean');
  // A list that starts as `[]` has no type yet.
  if (receiver === 'variable' || (receiver !== 'declared' && /\bnever\b/.test(wanted.join()))) return true;
  const fitsInPart = given.some(
    (type) => !isNullish(type) && (wanted.includes(type) || (isNullish(unfit) && !isPrimitive(type))),
  );
  if (receiver === 'search') return fitsInPart;
  if (receiver === 'declared') {
    // State is often emptied with `null`, whatever it starts as.
    if (blamed.goesToDefault && (fitsInPart || given.every(isNullish))) return true;
    if (!fitsInPart || !value) return false;
    if (blamed.ownerOf(value) === 'builtIn' || (isNullish(unfit) && blamed.isTested(value))) return true;
    if (given.filter(isNullish).length > 1) return false;
    return isNullish(unfit) ? blamed.isAssumedPresent(value, unfit) : blamed.mayBeOfPair(value);
  }
  // The options of a built-in may hide behind a name, such as `ScrollBehavior`.
  if (unfit === 'string' && /^[A-Z]\w+$/.test(wanted.join())) return true;
  // `isNaN(text)` asks whether the text is a number.
  if (/^is(?:NaN|Finite)$/.test(Object(Object(blamed.parent).callee).name ?? '')) return true;
  if (unfit === 'Date' && wanted.includes('number')) return true;
  const converts = wanted.some((type) => ['string', 'boolean', 'Location'].includes(type.split(' & ')[0] ?? ''));
  return fitsInPart || (given.every(isPrimitive) && (converts || (!!value && holdsNumber(value, blamed, []))));
}
