const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d)(:[0-5]\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/i;

export const DAY = 86_400_000;

/** Reads ISO 8601. A time with no zone is UTC, so that server and browser agree. */
export function parseDate(text: string): Date | undefined {
  const [, day, minutes = '00:00', seconds = '', zone = 'Z'] = ISO.exec(text) ?? [];
  // `Date` would roll 30 February over into March.
  if (!day || new Date(day).getUTCDate() !== Number(day.slice(8))) return undefined;
  const date = new Date(`${day}T${minutes}${seconds}${zone.toUpperCase()}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/** Also true for a date from another realm, such as a frame. */
export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}

/** The time of a date or of ISO text, else `NaN`. */
export function timeOf(value: unknown): number {
  const date = typeof value === 'string' ? parseDate(value) : value;
  return isDate(date) && typeof date.getTime === 'function' ? date.getTime() : Number.NaN;
}
