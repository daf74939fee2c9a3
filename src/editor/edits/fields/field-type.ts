import { KEYWORDS } from '../../../schema/read/keywords.ts';
import { BOUNDS } from '../../../schema/runtime/rule.ts';
import type { Json } from '../../protocol/files.ts';
import { isObject, type JsonObject } from '../data/values.ts';

export interface FieldType {
  readonly type: string;
  readonly list: boolean;
}

/** The keywords that make up a field's type and its nested fields. */
export const STRUCTURE: readonly string[] = ['type', 'items', 'properties'];

/** A field's keywords, whether it is written as a mapping or as the name of a type. */
export function keywordsOf(written: Json | undefined): JsonObject {
  return isObject(written) ? written : typeof written === 'string' ? { type: written } : {};
}

/** Whether, in a list field, a keyword speaks of each item and so stands under `items`. */
export function isForItems(keyword: string): boolean {
  return keyword === 'enum' || keyword === 'const' || KEYWORDS.get(keyword)?.types?.includes('array') === false;
}

/** The field that a keyword names, as `const: { field: password }` does. */
export function siblingIn(keyword: string, value: Json | undefined): string | undefined {
  const compares = keyword === 'const' || (BOUNDS as readonly string[]).includes(keyword);
  return compares && isObject(value) && typeof value.field === 'string' ? value.field : undefined;
}

/** The type of a field, however it is spread over `type`, `items` and the keywords that imply one. */
export function typeOf(written: Json | undefined): FieldType {
  const keywords = keywordsOf(written);
  const own = ownType(keywords);
  if (own !== 'array' && (!own.endsWith('[]') || own.includes('|'))) return { type: own, list: false };
  const items = keywordsOf(keywords.items);
  if (own !== 'array' && items.type === undefined) return { type: own.slice(0, -2), list: true };
  return { type: typeName(typeOf(items)), list: true };
}

export function typeName({ type, list }: FieldType): string {
  return list ? `${type}[]` : type;
}

function ownType(written: JsonObject): string {
  const keywords = Object.fromEntries(Object.entries(written).filter((entry) => siblingIn(...entry) === undefined));
  const { type, const: only, enum: options = only === undefined ? [] : [only] } = keywords;
  if (type !== undefined) return [type].flat().map(String).join(' | ');
  const kinds = new Set([options].flat().flatMap((option) => (option === null ? [] : [typeof option])));
  if (kinds.size > 0) return [...kinds].join(' | ');
  return Object.keys(keywords).flatMap((name) => KEYWORDS.get(name)?.types ?? [])[0] ?? 'any';
}
