/** Whether bound data picks an option, a radio button or a checkbox of a group. `1` and `"1"` are one choice. */
export function isChosen(data: unknown, choice: unknown): boolean {
  if (Array.isArray(data)) return data.some((item) => isChosen(item, choice));
  if (data === choice) return true;
  if (data === null || data === undefined) return choice === '';
  return typeof data !== 'object' && typeof choice !== 'object' && `${data}` === `${choice}`;
}
