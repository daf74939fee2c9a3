/** Which fields of an object may be sent when the browser needs all of it. */
export interface Shape {
  /** Undefined where none are declared. */
  names(value: object): readonly string[] | undefined;
  /** Of a field, or of a list's item. */
  member(key: string): Shape | undefined;
}

/** For data that is public in full: Defaults, and `$store`. */
export const PUBLIC: Shape = { names: (value) => Object.keys(value), member: () => PUBLIC };
