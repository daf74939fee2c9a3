/*
 * Tells which of TypeScript's errors are no mistakes here. A fence is built by esbuild, which allows more than `tsc`. A
 * template is JavaScript, which has no `!`, `as` or annotations, so an error that asks for one of those is dropped: a
 * template is at fault only where a type that is known does not fit.
 *
 * Some rules read the message, since no API tells more of an error. The tests run them under each version of TypeScript.
 */

import { isBuiltInMethod } from '../compiler/live/names.ts';
import type { Models } from '../schema/declaration.ts';
import { BlamedCode } from './blamed-code.ts';
import type { Diagnostic } from './compilers/compiler.ts';
import { isLooseUse, POSSIBLY_MISSING } from './loose-types.ts';
import type { Region, VirtualFile } from './virtual/file.ts';

const CANNOT_FIND_MODULE = 2307;
const NO_SUCH_PROPERTY = 2339;
const LEFT_IS_NO_NUMBER = 2362;
const RIGHT_IS_NO_NUMBER = 2363;
const POSSIBLY_NULL = 18047;

/** What a fence may do, although an ES module that `tsc` compiles may not. */
const ALLOWED_IN_FENCES = [
  2632, // It assigns to another fence's variable.
  2732, // It imports JSON.
  2882, // It imports a stylesheet.
  6059, // It imports a file outside `rootDir`.
];

const ALLOWED_IN_TEMPLATES = [
  2300, // A `var` and a function share a name.
  2353, // An argument has more fields than the module declares.
  2403, // A `var` is declared again with another type.
  2447, // Booleans are joined with `&`, `|` or `^`.
  2451, // Two loops or slots declare one name.
  2454, // A `var` is read before it is set, and so gives the local.
  2531, // A call may give `null`, as in `text.match(/a/)[0]`.
  2532, // A call or an index may give `undefined`, as in `list.at(-1).name`.
  2563, // The template is too long for TypeScript to follow.
  2571, // The value is `unknown`.
  2683, // `this` has no type.
  2695, // The left side of a comma does nothing, as `0` in `(0, f)()`.
  2790, // A required field is deleted.
  2872, // A literal is tested, as the compiler does with the `src` of a frame.
  2873, // The same, for a literal that is empty.
  4111, // A field of an open object is read with a dot.
  18046, // The value is `unknown`.
];

/** Any text or number may be one of an `enum`'s options, and an `object` may have any fields. */
const MAY_FIT = [
  /(?:^Type|is missing in type) '\{ \[name: string\]: any;.*(?:is missing the following|but required in)/,
  /(?:^Type|^Argument of type) 'string(?: \| null)?(?: \| undefined)?' is not assignable to (?:parameter of )?type '(?:\d+ \| )*"/,
  /(?:^Type|^Argument of type) 'number' is not assignable to (?:parameter of )?type '(?:"[^"]*" \| )*-?\d/,
];

/** What `querySelector` and its kin give, which says nothing of the element that they find. */
const ON_SOME_ELEMENT =
  /on type '(?:EventTarget|Node|ChildNode|ParentNode|Element|HTMLElement|HTML\w*Collection.*|Navigator)'\.$/;

/** A model, or a field with `properties`. */
const ON_DECLARED_OBJECT = /on type '(?:v\$seen\d+|\{.*\})'\.$/;

/** `regions` are those that the error lies in, and `whole` is the one whose value is blamed. */
export function isFalseAlarm(
  diagnostic: Diagnostic,
  file: VirtualFile,
  regions: readonly Region[],
  models: Models,
  whole: Region | undefined,
): boolean {
  const { facts } = file;
  if (!facts) return isFineInFence(diagnostic, file);
  const blamed = (): BlamedCode => new BlamedCode(diagnostic, file, facts, regions);
  if (whole?.kind === 'bound') return startsBlank(blamed());
  if (isFineInTemplate(diagnostic, file, regions)) return true;
  const declarations = [...(facts.declaration ? [facts.declaration] : []), ...models.values()];
  return isLooseUse(diagnostic, blamed(), declarations);
}

/** An empty text in Defaults leaves a control of any kind blank, and so says nothing of the type. */
function startsBlank(blamed: BlamedCode): boolean {
  return !!blamed.node && blamed.defaultOf(blamed.node) === '';
}

function isFineInFence({ code, start }: Diagnostic, { text }: VirtualFile): boolean {
  // Whether an import resolves is for esbuild to say, which has aliases and loaders. It never sees an import of types.
  if (code === CANNOT_FIND_MODULE) return !text.startsWith('import type ', text.lastIndexOf('import', start));
  return ALLOWED_IN_FENCES.includes(code) || isUnused(code);
}

/** A fence's declarations are there for the template, and an event that a handler ignores is no mistake. */
function isUnused(code: number): boolean {
  return [6133, 6192, 6196, 6198, 6199].includes(code);
}

function isFineInTemplate(diagnostic: Diagnostic, file: VirtualFile, regions: readonly Region[]): boolean {
  const { code, lines } = diagnostic;
  // Below 2000 is syntax, which the compiler has judged by Pug's rules. From 6000 to 8999 is style, and implicit `any`.
  if (code < 2000 || (code >= 6000 && code < 9000) || ALLOWED_IN_TEMPLATES.includes(code)) return true;
  if (isSubtraction(diagnostic, file) || (code === NO_SUCH_PROPERTY && mayHaveField(diagnostic, file))) return true;
  const reason = lines.at(-1) ?? '';
  if (MAY_FIT.some((pattern) => pattern.test(reason))) return true;
  const isIn = (kind: Region['kind']): boolean => regions.some((region) => region.kind === kind);
  // A mixin may be called only where a value is known to be there.
  if (isIn('mixin') && (POSSIBLY_MISSING.includes(code) || /^Type '(?:null|undefined)' is not/.test(reason)))
    return true;
  if (!isIn('handler')) return false;
  if (code === NO_SUCH_PROPERTY) return ON_SOME_ELEMENT.test(reason);
  return code === POSSIBLY_NULL || (POSSIBLY_MISSING.includes(code) && isSetByModule(diagnostic, file));
}

/** One handler fills `$.editing` and shows a form, whose handlers then read it. */
function isSetByModule({ start, end }: Diagnostic, { text, facts }: VirtualFile): boolean {
  return !!facts?.assigned.has(text.slice(start, end).split('.').at(-1) ?? '');
}

/** TypeScript has found no name that this one could be a misspelling of. */
function mayHaveField({ start, end, lines: [message = ''] }: Diagnostic, { text, facts }: VirtualFile): boolean {
  const name = text.slice(start, end);
  // A variable that starts as `{}` or `null` may have been filled by a callback, which TypeScript does not follow.
  if (facts?.assigned.has(name) || /on type '(?:\{\}|never)'\.$/.test(message)) return true;
  // An ORM's object has methods, which nobody declares.
  const isMethod =
    text[end] === '(' &&
    (name === 'toJSON' || !isBuiltInMethod(name)) &&
    !/\$(?:refs)?\.$/.test(text.slice(start - 6, start));
  return isMethod && ON_DECLARED_OBJECT.test(message);
}

/** Templates sort by subtracting dates and booleans. An argument is judged by its declaration. */
function isSubtraction({ code, start, end }: Diagnostic, { text }: VirtualFile): boolean {
  if (code !== LEFT_IS_NO_NUMBER && code !== RIGHT_IS_NO_NUMBER) return false;
  const operator = code === LEFT_IS_NO_NUMBER ? text.slice(end).trimStart()[0] : text.slice(0, start).trimEnd().at(-1);
  return operator === '-' && !text.startsWith('$.', start);
}
