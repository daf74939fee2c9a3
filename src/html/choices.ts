/** Whether bound data picks an option, a radio button or a checkbox of a group. `1` and `"1"` are one choice. */
export function isChosen(data: unknown, choice: unknown): boolean {
  if (Array.isArray(data)) return data.some((item) => isChosen(item, choice));
  if (data === choice) return true;
  if (data === null || data === undefined) return choice === '';
  return textOf(data) !== undefined && textOf(data) === textOf(choice);
}

/** Of objects, only one that an attribute shows as text, such as a database's id. */
function textOf(value: unknown): string | undefined {
  if (typeof value !== 'object') return `${value}`;
  const json: unknown = Object(value).toJSON?.();
  return typeof json === 'string' ? json : undefined;
}
