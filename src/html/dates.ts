/** How much of an ISO date and time each type of input shows. */
const SPANS: Readonly<Record<string, readonly [start: number, end: number]>> = {
  month: [0, 7],
  date: [0, 10],
  'datetime-local': [0, 16],
  time: [11, 16],
};

export function isDateType(type: unknown): boolean {
  return Object.hasOwn(SPANS, `${type}`.toLowerCase());
}

/** A Date as an input of this type takes it, in UTC, as models read it. Any other value is left as it is. */
export function dateText(value: unknown, type: unknown): unknown {
  if (!(value instanceof Date) || !isDateType(type)) return value;
  return value.toJSON()?.slice(...(SPANS[`${type}`.toLowerCase()] ?? []));
}
