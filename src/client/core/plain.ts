/** Whether it is a list, or an object of no class. */
export function isPlain(value: object): boolean {
  return Array.isArray(value) || (Object.getPrototypeOf(value) ?? Object.prototype) === Object.prototype;
}
