/** Which fields of an object may be sent when the browser needs all of it. */
export interface Shape {
  /** The declared fields of an object. It is undefined where none are declared, as for a list. */
  names(value: object): readonly string[] | undefined;
  /** The shape of a field, or of a list's item. */
  member(key: string): Shape | undefined;
  /** The fields that it names, private ones too. */
  readonly declaredNames?: readonly string[];
  /** Whether it declares fields without naming them, as `additionalProperties` does. */
  readonly hasVaryingKeys?: boolean;
  /** Whether it has `additionalProperties: any`, and so lets every field through. */
  readonly takesAnyField?: boolean;
  /** Whether a field at any depth is private. */
  readonly hasPrivate?: boolean;
  /** Whether a field is declared `private`. `names` leaves those out. */
  isPrivate?(key: string): boolean;
  /** Adds the members of a value that may have a private field within them. */
  addHolders?(value: object, found: ShapedValue[]): void;
  /** Whether a field, or a list's item, is declared a string. */
  isText?(key: string): boolean;
}

export type ShapedValue = readonly [value: unknown, shape: Shape];

/** For data that is public in full: Defaults, and `$store`. */
export const PUBLIC: Shape = { names: (value) => Object.keys(value), member: () => PUBLIC };

/** For a value under `additionalProperties: any`. It declares no fields, but an object's own `toJSON` may give some. */
export const ONLY_TO_JSON: Shape = { names: () => undefined, member: () => ONLY_TO_JSON };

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
