import { TOP_KEYWORDS } from '../../../schema/read/keywords.ts';
import type { FieldPath } from '../../protocol/module.ts';
import type { DataDocument } from '../data/document.ts';
import type { Keys } from '../data/values.ts';
import { refuse } from '../refuse.ts';
import { typeOf } from './field-type.ts';
import { findField, grow, keysOfField, keysOfFields, keysOfObject, tidy } from './keys.ts';
import { listAsRequired, requiredOf, updateComparisons, updateMentions } from './mentions.ts';
import { checkType } from './retype.ts';

export function addField(document: DataDocument, parent: FieldPath, name: string, type: string): void {
  checkType(type);
  checkName(document, parent, name);
  const siblings = makeRoom(document, parent);
  document.set([...siblings, name], type, pairIndex(document, siblings));
  listAsRequired(document, keysOfObject(document, parent), name, true);
}

export function removeField(document: DataDocument, path: FieldPath): void {
  document.remove(keysOfField(document, path));
  afterLeaving(document, path);
}

export function renameField(document: DataDocument, path: FieldPath, name: string): void {
  const keys = keysOfField(document, path);
  const [parent, old = ''] = [path.slice(0, -1), path.at(-1)];
  if (name === old) return;
  checkName(document, parent, name);
  document.rename(keys, isMarkedOptional(keys) ? `${name}?` : name);
  updateMentions(document, keysOfObject(document, parent), old, name);
  updateComparisons(document, keys.slice(0, -1), old, name);
}

export function setFieldOptional(document: DataDocument, path: FieldPath, optional: boolean): void {
  const keys = keysOfField(document, path);
  const name = path.at(-1) ?? '';
  const owner = keysOfObject(document, path.slice(0, -1));
  listAsRequired(document, owner, name, !optional);
  const isMarked = optional && (isMarkedOptional(keys) || !requiredOf(document, owner));
  if (isMarked !== isMarkedOptional(keys)) document.rename(keys, isMarked ? `${name}?` : name);
}

/** `index` is the field's place among its siblings once it has moved. */
export function moveField(document: DataDocument, path: FieldPath, parent: FieldPath, index: number): void {
  const keys = keysOfField(document, path);
  const [from, name = ''] = [path.slice(0, -1), path.at(-1)];
  if (startsWith(parent, path)) refuse('A field cannot move into itself.', 'Choose a place outside it.');
  if (from.length === parent.length && startsWith(parent, from)) {
    const siblings = keys.slice(0, -1);
    const names = fieldKeys(document, siblings);
    if (names[Math.max(0, Math.min(index, names.length - 1))] === keys.at(-1)) return;
    const cutting = document.cut(keys);
    document.paste(siblings, cutting, pairIndex(document, siblings, index));
    return;
  }
  checkName(document, parent, name);
  const isOptional =
    isMarkedOptional(keys) || requiredOf(document, keysOfObject(document, from))?.includes(name) === false;
  const siblings = makeRoom(document, parent);
  const cutting = document.cut(keys);
  document.paste(siblings, cutting, pairIndex(document, siblings, index));
  setFieldOptional(document, [...parent, name], isOptional);
  afterLeaving(document, path);
}

function afterLeaving(document: DataDocument, path: FieldPath): void {
  const parent = path.slice(0, -1);
  updateMentions(document, keysOfObject(document, parent), path.at(-1) ?? '', undefined);
  if (parent.length === 0) return;
  const keys = keysOfField(document, parent);
  tidy(document, keys, typeOf(document.get(keys)));
}

/** The keys of the mapping of a parent's fields, which is added if need be. */
function makeRoom(document: DataDocument, parent: FieldPath): Keys {
  if (parent.length === 0) return [];
  const keys = keysOfField(document, parent);
  if (typeOf(document.get(keys)).type !== 'object') {
    refuse(`\`${parent.join('.')}\` is not an object, so it has no fields.`, 'Change its type to `object` first.');
  }
  const siblings = keysOfFields(document, parent);
  for (let length = keys.length; length <= siblings.length; length++) grow(document, siblings.slice(0, length));
  return siblings;
}

function fieldKeys(document: DataDocument, siblings: Keys): string[] {
  return document.keysOf(siblings).filter((key) => siblings.length > 0 || !TOP_KEYWORDS.includes(key));
}

/** The place among a mapping's pairs for the field at `index`. At the top, not every pair is a field. */
function pairIndex(document: DataDocument, siblings: Keys, index = Number.POSITIVE_INFINITY): number {
  const previous = fieldKeys(document, siblings).slice(0, Math.max(0, index)).at(-1);
  return previous === undefined ? 0 : document.keysOf(siblings).indexOf(previous) + 1;
}

function checkName(document: DataDocument, parent: FieldPath, name: string): void {
  if (name === '') refuse('A field needs a name.', 'Type one, such as `title`.');
  if (/[?.[\]\p{Cc}]/u.test(name) || name !== name.trim()) {
    refuse(`\`${name}\` cannot be the name of a field.`, 'Leave out `?`, dots, brackets and spaces at its ends.');
  }
  if (name === '__proto__' || name === '<<' || (parent.length === 0 && TOP_KEYWORDS.includes(name))) {
    refuse(`\`${name}\` has a meaning of its own here.`, 'Choose another name.');
  }
  if (findField(document, [...parent, name])) {
    refuse(`There is already a field \`${name}\`.`, 'Choose another name.');
  }
}

function isMarkedOptional(keys: Keys): boolean {
  return keys.at(-1)?.endsWith('?') === true;
}

function startsWith(path: FieldPath, start: FieldPath): boolean {
  return start.every((name, index) => name === path[index]);
}
