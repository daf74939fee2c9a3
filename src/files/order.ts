/** Compares names by code unit, so that every machine sorts them alike, whatever its locale. */
export function compareNames(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
