/** An attribute that stands in a template, as opposed to one that came in data. */
export interface Written {
  /** Its value before any escaping. */
  readonly raw: unknown;
  /** False for `!=`. */
  readonly escaped: boolean;
}

/** A symbol survives `{ ...attributes }`, and can't arrive in JSON or a form. */
const NOTES = Symbol('written attributes');

type Noted = Record<string, unknown> & { [NOTES]?: Map<string, Written & { readonly value: unknown }> };

/** Notes that the value now at `object[name]` was written in a template. */
export function noteWritten(object: Noted, name: string, written: Written): void {
  object[NOTES] ??= new Map();
  object[NOTES].set(name, { ...written, value: object[name] });
}

/** The note on `object[name]`, unless the value has been replaced since. */
function writtenAt(object: Noted, name: string): Written | undefined {
  const note = object[NOTES]?.get(name);
  return note && Object.is(note.value, object[name]) ? note : undefined;
}

/** Notes these keys of an object literal as written. */
export function vouch(object: Noted, names: readonly string[]): Noted {
  for (const name of names) noteWritten(object, name, { raw: object[name], escaped: true });
  return object;
}

/** The own entries of each spread. What is not an object, such as the `false` of `flag && {…}`, has none. */
export function* spreadEntries(spreads: readonly unknown[]): Generator<[string, unknown, Written | undefined]> {
  for (const spread of spreads) {
    if (typeof spread !== 'object' || spread === null) continue;
    for (const [name, value] of Object.entries(spread)) {
      const written = writtenAt(spread as Noted, name);
      if (name !== '__proto__') yield [name, written ? written.raw : value, written];
    }
  }
}
