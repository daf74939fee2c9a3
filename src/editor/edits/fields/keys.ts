import { TOP_KEYWORDS } from '../../../schema/read/keywords.ts';
import { fieldName } from '../../../schema/read/rules.ts';
import type { FieldPath } from '../../protocol/module.ts';
import type { DataDocument } from '../data/document.ts';
import { isObject, type Keys } from '../data/values.ts';
import { refuse } from '../refuse.ts';
import { type FieldType, keywordsOf, typeName, typeOf } from './field-type.ts';

/** The keys that lead to a field. */
export function keysOfField(document: DataDocument, path: FieldPath): Keys {
  const keys = findField(document, path);
  if (keys) return keys;
  refuse(`There is no field \`${path.join('.')}\`.`, 'It may have been renamed or removed. Open the file again.');
}

export function findField(document: DataDocument, path: FieldPath): Keys | undefined {
  const name = path.at(-1);
  if (name === undefined || (path.length === 1 && TOP_KEYWORDS.includes(name))) return undefined;
  const siblings = keysOfFields(document, path.slice(0, -1));
  const key = Object.keys(keywordsOf(document.get(siblings))).find((one) => fieldName(one) === name);
  return key === undefined ? undefined : [...siblings, key];
}

/** The keys of the object that a field is, or that each of its items is. */
export function keysOfObject(document: DataDocument, path: FieldPath): Keys {
  if (path.length === 0) return [];
  const keys = keysOfField(document, path);
  return typeOf(document.get(keys)).list ? [...keys, 'items'] : keys;
}

/** The keys of the mapping that holds the fields of `parent`. It may not be there yet. */
export function keysOfFields(document: DataDocument, parent: FieldPath): Keys {
  return parent.length === 0 ? [] : [...keysOfObject(document, parent), 'properties'];
}

/** Makes room for keywords: `title: string` becomes a mapping with a `type`, and a missing `items` an empty one. */
export function grow(document: DataDocument, keys: Keys): void {
  const written = document.get(keys);
  if (written === undefined) document.set(keys, {});
  else if (!isObject(written)) document.set(keys, keywordsOf(written));
}

/** Where a keyword goes: `type` first, and the others above the nested fields, which run long. */
export function indexFor(document: DataDocument, keys: Keys, keyword: string): number | undefined {
  if (keyword === 'type') return 0;
  const index = document.keysOf(keys).findIndex((key) => key === 'items' || key === 'properties');
  return index < 0 ? undefined : index;
}

/** Takes away what an edit has left empty, keeps the field's type, and goes back to shorthand if that says it all. */
export function tidy(document: DataDocument, keys: Keys, type: FieldType): void {
  const items = [...keys, 'items'];
  for (const inner of [[...items, 'properties'], items, [...keys, 'properties']]) {
    const written = document.get(inner);
    if (isObject(written) && Object.keys(written).length === 0) document.remove(inner);
  }
  const now = typeOf(document.get(keys));
  if (typeName(now) !== typeName(type)) writeType(document, keys, type);
  for (const inner of [items, keys]) {
    const written = document.get(inner);
    if (!isObject(written) || document.holdsComments(inner)) continue;
    const { type: only = 'any', ...others } = written;
    if (typeof only === 'string' && Object.keys(others).length === 0) document.set(inner, only);
  }
}

/** Writes a type where the field has its type now. */
export function writeType(document: DataDocument, keys: Keys, wanted: FieldType): void {
  const written = document.get(keys);
  const own = keywordsOf(written);
  const items = [...keys, 'items'];
  const isInItems = own.type === undefined || own.type === 'array' || keywordsOf(own.items).type !== undefined;
  if (!isObject(written)) document.set(keys, typeName(wanted));
  else if (!wanted.list || own.items === undefined || !isInItems) document.set([...keys, 'type'], typeName(wanted), 0);
  else {
    if (own.type !== undefined && own.type !== 'array') document.set([...keys, 'type'], 'array');
    document.set(isObject(own.items) ? [...items, 'type'] : items, wanted.type, 0);
  }
}
