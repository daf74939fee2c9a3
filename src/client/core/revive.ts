import { BIGINT, DATE, FAILED, type Json, NUMBER, OBJECT, TAG } from '../../html/state-format.ts';
import type { Data, ParsedState } from './types.ts';

/** Stands for a value that the server failed to compute. It is a global, so that every bundle has the same one. */
export const FAILURE = Error;

/** Decodes a value of the state element. Each call makes a fresh copy, except of the objects that the state shares. */
export function revive(json: Json | undefined, table: ParsedState, shared?: number): unknown {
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
