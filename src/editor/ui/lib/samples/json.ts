import type { Json } from '../../../protocol/files.ts';
import { isObject } from '../inspector/expected-type.ts';

export type JsonPath = readonly (string | number)[];

/** A copy in which `change` has replaced the value at `path`. If it gives nothing, that key or row goes. */
export function changedAt(
  data: Json | undefined,
  [step, ...rest]: JsonPath,
  change: (value: Json | undefined) => Json | undefined,
): Json | undefined {
  if (step === undefined) return change(data);
  if (typeof step === 'number') {
    const rows = Array.isArray(data) ? data : [];
    const row = changedAt(rows[step], rest, change);
    return row === undefined ? rows.toSpliced(step, 1) : rows.toSpliced(step, 1, row);
  }
  const members = new Map(Object.entries(isObject(data) ? data : {}));
  const member = changedAt(members.get(step), rest, change);
  if (member === undefined) members.delete(step);
  else members.set(step, member);
  return Object.fromEntries(members);
}

/** The key keeps its place. */
export function withKeyRenamed(data: Json | undefined, from: string, to: string): Json {
  const entries = Object.entries(isObject(data) ? data : {});
  return Object.fromEntries(entries.map(([key, value]) => [key === from ? to : key, value]));
}
