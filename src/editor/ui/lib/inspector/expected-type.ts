import type { Json } from '../../../protocol/files.ts';
import type { Field } from '../../../protocol/module.ts';
import { state } from '../state.ts';

/** What a value should be: the part of a field that decides its control. */
export type ExpectedType = Pick<Field, 'type' | 'list' | 'keywords' | 'fields'>;

export type ControlKind = 'text' | 'number' | 'boolean' | 'enum' | 'date' | 'list' | 'object' | 'function' | 'any';

const KINDS = new Map<string, ControlKind>([
  ['string', 'text'],
  ['number', 'number'],
  ['integer', 'number'],
  ['boolean', 'boolean'],
  ['date', 'date'],
  ['array', 'list'],
  ['function', 'function'],
  ['any', 'any'],
]);

export const plainType = (type: string): ExpectedType => ({ type, list: false, keywords: {}, fields: [] });

export const isObject = (value: unknown): value is Record<string, Json> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isRequired = (field: Field): boolean => !field.optional && !('default' in field.keywords);

export const optionsOf = ({ keywords }: ExpectedType): Json[] => (Array.isArray(keywords.enum) ? keywords.enum : []);

export const typeName = ({ type, list }: ExpectedType): string => (list ? `${type}[]` : type);

export function kindOf(expected: ExpectedType): ControlKind {
  if (expected.list) return 'list';
  if (optionsOf(expected).length > 0) return 'enum';
  const { format } = expected.keywords;
  return format === 'date' ? 'date' : (KINDS.get(expected.type) ?? 'object');
}

function kindOfValue(value: Json | undefined): ControlKind {
  if (Array.isArray(value)) return 'list';
  return isObject(value) ? 'object' : (KINDS.get(typeof value) ?? 'any');
}

/** The control for a value. A value that is not of its declared type is shown as what it is. */
export function controlKind(expected: ExpectedType | undefined, value: Json | undefined): ControlKind {
  const [declared, actual] = [expected ? kindOf(expected) : 'any', kindOfValue(value)];
  const isTextual = declared === 'enum' || (declared === 'date' && actual === 'text');
  return actual === 'any' || isTextual ? declared : actual;
}

/** Its own fields, or those of the model that it names. */
export function fieldsOf(expected: ExpectedType): readonly Field[] {
  const model = state.files.find(({ kind, name }) => kind === 'model' && name === expected.type);
  return model?.fields ?? expected.fields;
}

export function itemOf(expected: ExpectedType | undefined): ExpectedType | undefined {
  if (!expected?.list) return undefined;
  const { items } = expected.keywords;
  return { ...expected, list: false, keywords: isObject(items) ? items : {} };
}

/** A value to start from. `within` are the models being filled in, since one may hold itself. */
export function blankOf(expected: ExpectedType, within: readonly string[] = []): Json {
  const { default: usual, minimum } = expected.keywords;
  if (usual !== undefined) return usual;
  const kind = kindOf(expected);
  if (kind === 'enum') return optionsOf(expected)[0] ?? '';
  if (kind === 'number') return typeof minimum === 'number' ? minimum : 0;
  if (kind === 'boolean') return false;
  if (kind === 'list') return [];
  if (kind === 'date') return new Date().toISOString().slice(0, 10);
  if (kind !== 'object') return '';
  const required = within.includes(expected.type) ? [] : fieldsOf(expected).filter(isRequired);
  const inner = expected.type === 'object' ? within : [...within, expected.type];
  return Object.fromEntries(required.map((field) => [field.name, blankOf(field, inner)]));
}

export function fits(expected: ExpectedType, value: Json | undefined): boolean {
  const [wanted, actual] = [kindOf(expected), kindOfValue(value)];
  if (wanted === 'any') return actual === 'text' || actual === 'number';
  if (wanted === 'enum') return value !== undefined && optionsOf(expected).includes(value);
  if (wanted === 'date') return typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value);
  if (wanted !== actual) return false;
  const item = itemOf(expected);
  if (Array.isArray(value)) return !item || kindOf(item) === 'any' || value.every((one) => fits(item, one));
  return !isObject(value) || fieldsOf(expected).every((field) => !isRequired(field) || field.name in value);
}

/** A value in a few words. */
export function glimpse(value: Json | undefined): string {
  if (Array.isArray(value)) return value.length === 1 ? '1 item' : `${value.length} items`;
  if (isObject(value)) return Object.keys(value).length > 0 ? `{ ${Object.keys(value).join(', ')} }` : '{}';
  return JSON.stringify(value) ?? '';
}
