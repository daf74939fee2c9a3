import type { Json } from '../../../protocol/files.ts';
import type { Field } from '../../../protocol/module.ts';
import { state } from '../state.ts';

/** What a value should be: the part of a field that decides its control. */
export type Shape = Pick<Field, 'type' | 'list' | 'keywords' | 'fields'>;

export type Kind = 'text' | 'number' | 'boolean' | 'enum' | 'date' | 'list' | 'object' | 'function' | 'any';

const KINDS = new Map<string, Kind>([
  ['string', 'text'],
  ['number', 'number'],
  ['integer', 'number'],
  ['boolean', 'boolean'],
  ['date', 'date'],
  ['array', 'list'],
  ['function', 'function'],
  ['any', 'any'],
]);

export const plainShape = (type: string): Shape => ({ type, list: false, keywords: {}, fields: [] });

export const isObject = (value: unknown): value is Record<string, Json> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isRequired = (field: Field): boolean => !field.optional && !('default' in field.keywords);

export const optionsOf = ({ keywords }: Shape): Json[] => (Array.isArray(keywords.enum) ? keywords.enum : []);

export const typeName = ({ type, list }: Shape): string => (list ? `${type}[]` : type);

export function kindOf(shape: Shape): Kind {
  if (shape.list) return 'list';
  if (optionsOf(shape).length > 0) return 'enum';
  const { format } = shape.keywords;
  return format === 'date' ? 'date' : (KINDS.get(shape.type) ?? 'object');
}

function kindOfValue(value: Json | undefined): Kind {
  if (Array.isArray(value)) return 'list';
  return isObject(value) ? 'object' : (KINDS.get(typeof value) ?? 'any');
}

/** The control for a value. A value that is not of its declared type is shown as what it is. */
export function controlKind(shape: Shape | undefined, value: Json | undefined): Kind {
  const [declared, actual] = [shape ? kindOf(shape) : 'any', kindOfValue(value)];
  const isTextual = declared === 'enum' || (declared === 'date' && actual === 'text');
  return actual === 'any' || isTextual ? declared : actual;
}

/** Its own fields, or those of the model that it names. */
export function fieldsOf(shape: Shape): readonly Field[] {
  const model = state.files.find(({ kind, name }) => kind === 'model' && name === shape.type);
  return model?.fields ?? shape.fields;
}

export function itemOf(shape: Shape | undefined): Shape | undefined {
  if (!shape?.list) return undefined;
  const { items } = shape.keywords;
  return { ...shape, list: false, keywords: isObject(items) ? items : {} };
}

/** A value to start from. `within` are the models being filled in, since one may hold itself. */
export function blankOf(shape: Shape, within: readonly string[] = []): Json {
  const { default: usual, minimum } = shape.keywords;
  if (usual !== undefined) return usual;
  const kind = kindOf(shape);
  if (kind === 'enum') return optionsOf(shape)[0] ?? '';
  if (kind === 'number') return typeof minimum === 'number' ? minimum : 0;
  if (kind === 'boolean') return false;
  if (kind === 'list') return [];
  if (kind === 'date') return new Date().toISOString().slice(0, 10);
  if (kind !== 'object') return '';
  const required = within.includes(shape.type) ? [] : fieldsOf(shape).filter(isRequired);
  const inner = shape.type === 'object' ? within : [...within, shape.type];
  return Object.fromEntries(required.map((field) => [field.name, blankOf(field, inner)]));
}

export function fits(shape: Shape, value: Json | undefined): boolean {
  const [wanted, actual] = [kindOf(shape), kindOfValue(value)];
  if (wanted === 'any') return actual === 'text' || actual === 'number';
  if (wanted === 'enum') return value !== undefined && optionsOf(shape).includes(value);
  if (wanted === 'date') return typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value);
  if (wanted !== actual) return false;
  const item = itemOf(shape);
  if (Array.isArray(value)) return !item || kindOf(item) === 'any' || value.every((one) => fits(item, one));
  return !isObject(value) || fieldsOf(shape).every((field) => !isRequired(field) || field.name in value);
}

/** A value in a few words. */
export function glimpse(value: Json | undefined): string {
  if (Array.isArray(value)) return value.length === 1 ? '1 item' : `${value.length} items`;
  if (isObject(value)) return Object.keys(value).length > 0 ? `{ ${Object.keys(value).join(', ')} }` : '{}';
  return JSON.stringify(value) ?? '';
}
