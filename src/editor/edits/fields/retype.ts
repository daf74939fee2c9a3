import { VengeanceError } from '../../../diagnostics/error.ts';
import { KEYWORDS } from '../../../schema/read/keywords.ts';
import { looksLikeType } from '../../../schema/read/type-names.ts';
import { isOfType } from '../../../schema/runtime/predicates.ts';
import { BOUNDS, type TypeName } from '../../../schema/runtime/rule.ts';
import type { Json } from '../../protocol/files.ts';
import type { FieldPath } from '../../protocol/module.ts';
import type { DataDocument } from '../data/document.ts';
import { isObject, type Keys } from '../data/values.ts';
import { refuse } from '../refuse.ts';
import { type FieldType, isForItems, keywordsOf, siblingIn, typeName, typeOf } from './field-type.ts';
import { grow, indexFor, keysOfField, tidy, writeType } from './keys.ts';
import { faultOf } from './soundness.ts';

export function checkType(name: string): void {
  if (looksLikeType(name)) return;
  refuse(`\`${name}\` is not a type.`, 'Use one such as `string`, or a model such as `shop.Product`.');
}

/** Changes a field's type. The keywords that suit the new one stay, and the others go. */
export function setFieldType(document: DataDocument, path: FieldPath, asked: FieldType): void {
  checkType(asked.type);
  const keys = keysOfField(document, path);
  const [old, wanted] = [typeOf(document.get(keys)), typeOf(typeName(asked))];
  if (typeName(old) === typeName(wanted)) return;
  const wasSound = faultOf(document) === undefined;

  if (isObject(document.get(keys))) {
    const items = [...keys, 'items'];
    if (old.type !== wanted.type) dropUnsuited(document, old.list ? items : keys, wanted.type);
    if (wanted.list && !old.list) moveIntoItems(document, keys);
    if (old.list && !wanted.list) moveOutOfItems(document, keys);
  }
  writeType(document, keys, wanted);
  tidy(document, keys, wanted);

  const fallback = document.get([...keys, 'default']);
  if (fallback === undefined) return;
  const first = Array.isArray(fallback) && !wanted.list ? fallback[0] : fallback;
  const carried = wanted.list && !old.list ? [fallback] : old.list ? first : fallback;
  if (carried !== undefined) document.set([...keys, 'default'], carried);
  // Whether it fits a model cannot be told from this file.
  const isUnknown = wanted.type.includes('.') && !(Array.isArray(carried) && carried.length === 0);
  if (carried !== undefined && !isUnknown && !(wasSound && faultOf(document))) return;
  document.remove([...keys, 'default']);
  tidy(document, keys, wanted);
}

/** Like `setFieldType`, but it names what would go, and refuses. */
export function setFieldTypeKeepingAll(document: DataDocument, path: FieldPath, asked: FieldType): void {
  const before = holdingsOf(document.get(keysOfField(document, path)));
  setFieldType(document, path, asked);
  const after = holdingsOf(document.get(keysOfField(document, path)));
  const lost = new Set([...before].filter(([held]) => !after.has(held)).map(([, name]) => name));
  if (lost.size === 0) return;
  const message = `As \`${typeName(asked)}\`, it loses ${new Intl.ListFormat('en').format(lost)}.`;
  throw new VengeanceError('EDIT_DISCARDS', { message });
}

/** All that a field has besides its type, in a form that is the same for a list and for its items, each with its name. */
function holdingsOf(written: Json | undefined): Map<string, string> {
  const held = Object.entries(keywordsOf(written)).flatMap(([keyword, value]): [string, string][] => {
    if (keyword === 'type') return [];
    if (keyword === 'items') return [...holdingsOf(value)];
    if (keyword === 'properties' && isObject(value))
      return Object.keys(value).map((name) => [name, `the field \`${name.replace('?', '')}\``]);
    return [value].flat().map((one) => [JSON.stringify([keyword, one]), `its \`${keyword}\``]);
  });
  return new Map(held);
}

function dropUnsuited(document: DataDocument, keys: Keys, type: string): void {
  for (const [keyword, value] of Object.entries(keywordsOf(document.get(keys)))) {
    if (isForItems(keyword) && !suits(keyword, value, type)) document.remove([...keys, keyword]);
  }
}

function suits(keyword: string, value: Json, type: string): boolean {
  // A comparison is never dropped in silence. If the two fields can no longer be compared, the edit is refused.
  if (siblingIn(keyword, value) !== undefined) return true;
  if (keyword === 'enum' || keyword === 'const') {
    const isScalar = ['string', 'number', 'integer', 'boolean'].includes(type);
    return isScalar && [value].flat().every((option) => option === null || isOfType(option, type as TypeName));
  }
  if (!KEYWORDS.get(keyword)?.types?.includes(type as TypeName)) return false;
  if ((BOUNDS as readonly string[]).includes(keyword)) return (type === 'date') === (typeof value === 'string');
  return keyword !== 'format' || type !== 'date' || value === 'date' || value === 'date-time';
}

function moveIntoItems(document: DataDocument, keys: Keys): void {
  const items = [...keys, 'items'];
  for (const keyword of document.keysOf(keys).filter(isForItems)) {
    grow(document, items);
    document.paste(items, document.cut([...keys, keyword]));
  }
  // So that the type is written as `T[]`, and not split between `type` and `items`.
  if (document.get([...keys, 'type']) === undefined) document.set([...keys, 'type'], 'any[]', 0);
}

function moveOutOfItems(document: DataDocument, keys: Keys): void {
  const items = [...keys, 'items'];
  const isKept = (keyword: string): boolean =>
    isForItems(keyword) || (KEYWORDS.get(keyword)?.takes === 'text' && document.get([...keys, keyword]) === undefined);
  for (const keyword of isObject(document.get(items)) ? document.keysOf(items).filter(isKept) : []) {
    const cutting = document.cut([...items, keyword]);
    document.paste(keys, cutting, indexFor(document, keys, keyword));
  }
  for (const keyword of document.keysOf(keys)) {
    if (KEYWORDS.get(keyword)?.types?.includes('array')) document.remove([...keys, keyword]);
  }
}
