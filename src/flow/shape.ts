/** Which fields of an object may be sent when the browser needs all of it. */
export interface Shape {
  /** The declared fields of an object. It is undefined where none are declared, as for a list. */
  names(value: object): readonly string[] | undefined;
  /** The shape of a field, or of a list's item. */
  member(key: string): Shape | undefined;
}

/** For data that is public in full: Defaults, and `$store`. */
export const PUBLIC: Shape = { names: (value) => Object.keys(value), member: () => PUBLIC };

/** The shape of an object or a list that a template writes out, such as `{ id: user.id }`. */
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
