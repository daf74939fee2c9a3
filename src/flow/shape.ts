/** Which fields of an object may be sent when the browser needs all of it. */
export interface Shape {
  /** Undefined where none are declared. */
  names(value: object): readonly string[] | undefined;
  /** Of a field, or of a list's item. */
  member(key: string): Shape | undefined;
}

/** For data that is public in full: Defaults, and `$store`. */
export const PUBLIC: Shape = { names: (value) => Object.keys(value), member: () => PUBLIC };

/** Of an object or a list that a template writes out. */
export class LiteralShape implements Shape {
  readonly fields: ReadonlyMap<string, Shape | undefined> | undefined;
  readonly item: Shape | undefined;

  constructor(fields: LiteralShape['fields'], item: Shape | undefined) {
    this.fields = fields;
    this.item = item;
  }

  names(): string[] | undefined {
    return this.fields && [...this.fields.keys()];
  }

  member(key: string): Shape | undefined {
    return this.fields ? this.fields.get(key) : this.item;
  }
}
