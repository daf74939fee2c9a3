import { BIGINT, DATE, FAILED, type Json, NUMBER, OBJECT, TAG } from '../../html/state-format.ts';
import type { Data, Table } from './types.ts';

/** Stands for a value whose computing threw on the server. Every bundle knows it by identity. */
export const FAILURE = Error;

/** The value that JSON stands for: a fresh copy, but for the objects that the table shares. */
export function revive(json: Json | undefined, table: Table, shared?: number): unknown {
  if (typeof json === 'object' && json) {
    const copy = (Array.isArray(json) ? [] : {}) as Data;
    if (shared !== undefined) table.made[shared] = copy;
    for (const key in json) copy[key] = revive((json as Record<string, Json>)[key], table);
    return copy;
  }
  if (typeof json !== 'string' || json[0] !== TAG) return json;

  const [kind, text] = [json[1], json.slice(2)];
  if (kind === OBJECT) return table.made[+text] ?? revive(table.objects[+text], table, +text);
  if (kind === DATE) return new Date(+text);
  if (kind === NUMBER) return +text;
  if (kind === BIGINT) return BigInt(text);
  if (kind === FAILED) return FAILURE;
  return kind === TAG ? TAG + text : undefined;
}
