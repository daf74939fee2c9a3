import { BIGINT, DATE, type Json, NUMBER, TAG, UNDEFINED } from '../../html/state-format.ts';

/** Whether a value is a list, or an object that is nothing but its fields. */
export function isContainer(value: unknown): value is object {
  return Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]';
}

/** Anything but a container, as JSON. `refuse` makes the error for what can't travel. */
export function primitiveJson(value: unknown, refuse: (what: string) => Error): Json {
  switch (typeof value) {
    case 'string':
      return value.startsWith(TAG) ? TAG + value : value;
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
      if (value instanceof Date) return `${TAG}${DATE}${value.getTime()}`;
      throw refuse(withArticle(Object.prototype.toString.call(value).slice('[object '.length, -1)));
    default:
      throw refuse(`a ${typeof value}`);
  }
}

function withArticle(noun: string): string {
  return `${/^[AEIO]/.test(noun) ? 'an' : 'a'} ${noun}`;
}

/** Whether a value has the same content as some JSON, with its keys in the same order. */
export function equalsJson(value: unknown, json: unknown): boolean {
  if (!isContainer(value) || !isContainer(json)) return Object.is(value, json);
  const [given, expected] = [Object.entries(value), Object.entries(json)];
  if (Array.isArray(value) !== Array.isArray(json) || given.length !== expected.length) return false;
  return given.every(([key, member], index) => key === expected[index]?.[0] && equalsJson(member, expected[index][1]));
}
