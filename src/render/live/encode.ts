import { BIGINT, DATE, type Json, NUMBER, TAG, UNDEFINED } from '../../html/state-format.ts';

/** Also true for a date from another context, as `fs.stat` gives under Jest. */
export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}

/** Whether a value is a list, or an object that is nothing but its fields. */
export function isContainer(value: unknown): value is object {
  if (typeof value !== 'object') return false;
  return Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]';
}

/** Anything but a container, as JSON. It is undefined for what can't travel, such as a function or a Map. */
export function primitiveJson(value: unknown): Json | undefined {
  switch (typeof value) {
    case 'string':
      return value[0] === TAG ? TAG + value : value;
    case 'number':
      if (Object.is(value, -0)) return `${TAG}${NUMBER}-0`;
      return Number.isFinite(value) ? value : `${TAG}${NUMBER}${value}`;
    case 'boolean':
      return value;
    case 'bigint':
      return `${TAG}${BIGINT}${value}`;
    case 'undefined':
      return TAG + UNDEFINED;
    case 'object':
      if (value === null) return null;
      return isDate(value) ? `${TAG}${DATE}${value.getTime()}` : undefined;
    default:
      return undefined;
  }
}

/** What a value is, in words: "a function", "an Error". */
export function kindOf(value: unknown): string {
  const noun =
    typeof value === 'object' ? Object.prototype.toString.call(value).slice('[object '.length, -1) : typeof value;
  return `${/^[AEIO]/.test(noun) ? 'an' : 'a'} ${noun}`;
}

/** Whether a value has the same content as some JSON, with its keys in the same order. */
export function equalsJson(value: unknown, json: unknown): boolean {
  if (!isContainer(value) || !isContainer(json)) return Object.is(value, json);
  const [keys, expected] = [Object.keys(value), Object.keys(json)];
  if (Array.isArray(value) !== Array.isArray(json) || keys.length !== expected.length) return false;
  return keys.every((key, index) => key === expected[index] && equalsJson(Object(value)[key], Object(json)[key]));
}
