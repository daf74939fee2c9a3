import { isDate, timeOf } from './dates.ts';
import { isFile } from './files.ts';
import { BOUNDS, type Bound, type Rule, type TypeName } from './rule.ts';
import { getField, isObject, isPlainObject, MAX_DEPTH, TooDeep } from './values.ts';

export function isOfType(value: unknown, type: TypeName): boolean {
  if (type === 'date') return !Number.isNaN(timeOf(value));
  if (type === 'number') return Number.isFinite(value);
  if (type === 'integer') return Number.isInteger(value);
  if (type === 'array') return Array.isArray(value);
  if (type === 'object') return isObject(value);
  if (type === 'file') return isFile(value);
  return type === 'null' ? value === null : typeof value === type;
}

/** An unticked checkbox arrives as `false`, and must not make other fields required. */
export function isGiven(data: unknown, name: string): boolean {
  const value = isObject(data) ? getField(data, name) : undefined;
  return value !== undefined && value !== null && value !== false;
}

/** Allows for binary fractions, in which 19.99 is no multiple of 0.01. */
export function isMultiple(value: number, step: number): boolean {
  if (Number.isInteger(step)) return value % step === 0;
  const count = value / step;
  return Math.abs(count - Math.round(count)) <= Math.abs(count) * 4 * Number.EPSILON;
}

export function breaksBound(value: number, keyword: Bound, limit: number): boolean {
  const past = (value - limit) * (keyword.endsWith('aximum') ? 1 : -1);
  return keyword.startsWith('exclusive') ? past >= 0 : past > 0;
}

export function brokenDateBound(value: unknown, rule: Rule): Bound | undefined {
  const time = timeOf(value);
  return BOUNDS.find((keyword) => breaksBound(time, keyword, timeOf(rule[keyword])));
}

/** Compares by text, as comparing each pair of a long list would take quadratic time. */
export function hasDuplicates(items: readonly unknown[]): boolean {
  const identities = new Map<unknown, string>();
  function textOf(value: unknown, depth: number): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (Object(value) !== value) return String(value);
    if (isDate(value)) return `@${timeOf(value)}`;
    const known = identities.get(value);
    if (known !== undefined) return known;
    if (depth > MAX_DEPTH) throw new TooDeep();
    // An instance, or an object met again inside itself, equals only itself.
    let text = `#${identities.size}`;
    identities.set(value, text);
    if (Array.isArray(value)) text = `[${value.map((item) => textOf(item, depth + 1))}]`;
    else if (isPlainObject(value)) {
      const names = Object.keys(value).sort();
      text = `{${names.map((name) => JSON.stringify(name) + textOf(value[name], depth + 1))}}`;
    }
    identities.set(value, text);
    return text;
  }
  return new Set(items.map((item) => textOf(item, 1))).size < items.length;
}
