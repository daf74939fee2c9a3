/*
 * A sample file holds only the values that the user gave, and a preview invents the others. At the top and under `$`,
 * any key that the file lacks is invented. An object below that is complete as it is written, unless it has the key
 * `...`, which an edit of one of its invented values puts there:
 *
 *   { "user": { "name": "Ada", "...": "invented" } }
 */

import type { Json } from './files.ts';

export type SampleData = Record<string, Json>;

const [REST, INVENTED] = ['...', 'invented'];

export function isData(value: unknown): value is SampleData {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

function memberOf(value: Json | undefined, key: string | number): Json | undefined {
  return typeof value === 'object' && value && Object.hasOwn(value, key) ? (value as SampleData)[key] : undefined;
}

const isRest = (key: string, value: Json | undefined): boolean => key === REST && value === INVENTED;
const isAlwaysOpen = (path: string): boolean => path === '' || path === '/$';

/** What is kept, with the invented values that it leaves room for. */
export function filledIn(kept: Json, invented: Json | undefined, path = ''): Json {
  if (Array.isArray(kept)) {
    const rows = Array.isArray(invented) ? invented : [];
    return kept.map((row, index) => filledIn(row, rows[index % rows.length], `${path}/`));
  }
  if (!isData(kept)) return kept;
  const own = Object.keys(kept).filter((key) => !isRest(key, kept[key]));
  const isOpen = isData(invented) && (isAlwaysOpen(path) || isRest(REST, kept[REST]));
  // An invented key stays in its place when it is edited, and the kept ones stay in the file's order.
  const keys = [...new Set([...(isOpen ? Object.keys(invented) : []), ...own])];
  const inOrder = own.values();
  const entries = keys.map((slot) => {
    if (!Object.hasOwn(kept, slot)) return [slot, memberOf(invented, slot)];
    const key = inOrder.next().value as string;
    return [key, filledIn(kept[key] as Json, memberOf(invented, key), `${path}/${key}`)];
  });
  return Object.fromEntries(entries);
}

/** What to keep, now that the user has changed `shown` into `value`. Undefined if all of it is still invented. */
export function keptPart(value: Json, shown: Json | undefined, kept: Json | undefined, path = ''): Json | undefined {
  if (kept === undefined && JSON.stringify(value) === JSON.stringify(shown)) return undefined;
  const partAt = (key: string | number, member: Json): Json | undefined =>
    keptPart(member, memberOf(shown, key), memberOf(kept, key), `${path}/${key}`);
  if (Array.isArray(value) && Array.isArray(shown)) {
    return value.map((row, index) => partAt(index, row) ?? (isData(row) ? { [REST]: INVENTED } : row));
  }
  if (!isData(value) || !isData(shown)) return value;
  const lacksInvented = Object.keys(shown).some((key) => !Object.hasOwn(value, key) && !isKept(kept, [key]));
  if (lacksInvented && !isAlwaysOpen(path)) return value;
  const own = Object.entries(value).flatMap(([key, member]): [string, Json][] => {
    const part = partAt(key, member);
    return part === undefined ? [] : [[key, part]];
  });
  const hasRest = own.length < Object.keys(value).length && !isAlwaysOpen(path);
  return Object.fromEntries(hasRest ? [...own, [REST, INVENTED]] : own);
}

export function isKept(kept: Json | undefined, path: readonly (string | number)[]): boolean {
  const value = path.reduce(memberOf, kept);
  return value !== undefined && JSON.stringify(value) !== JSON.stringify({ [REST]: INVENTED });
}

/** The locals and the arguments of which something is invented, such as `user` and `$.title`. */
export function inventedNames(kept: SampleData, invented: SampleData, prefix = ''): string[] {
  const hasRest = (value: Json): boolean =>
    typeof value === 'object' && Object.entries(value ?? {}).some(([key, one]) => isRest(key, one) || hasRest(one));
  return Object.entries(invented).flatMap(([name, value]) => {
    const own = memberOf(kept, name);
    if (name === '$' && !prefix && isData(value)) return inventedNames(isData(own) ? own : {}, value, '$.');
    return own === undefined || hasRest(own) ? prefix + name : [];
  });
}
