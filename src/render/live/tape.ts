// A live branch is rendered more than once: blank for its prototype, and again where it is shown. A function such as
// `flash()` answers only the first time, so the first pass records what each call of a server function gave, and later
// passes play that back:
//
//   if $.shown
//     each text in flash()      is called for the prototype, and the shown branch gets the same list
//       p= text
//
// Constant code takes the same course in every pass, so a call is known by its place in the code and by how often that
// place has been reached. A call is still made afresh if its function or its arguments differ, as they do with `$id`.
//
// A tape holds the results of the user's functions. The log that a row replays (replay.ts) holds only our own work.

/** How deep arguments are compared and results are kept. */
const DEPTH = 4;

interface RecordedCall {
  readonly owner: unknown;
  readonly args: readonly unknown[];
  /** A copy of the arguments, if the call left them as they were. New ones that are equal then get the same result. */
  readonly unchangedArgs: unknown;
  readonly result: unknown;
  /** The result as it was, since the template may go on to change it, as `flash().reverse()` does. */
  readonly snapshot: unknown;
}

/** What one branch met, in order, by the key of a call or by the site of an inner region. */
export type Tape = Map<unknown, unknown[]>;

/** One pass over a branch. It plays back what its tape has, and records what that lacks. */
export class Playback {
  readonly #tape: Tape;
  #counts: Map<unknown, number> | undefined;

  constructor(tape: Tape) {
    this.#tape = tape;
  }

  /** The tapes of an inner region's bodies. */
  tapesOf(site: object, count: number): Tape[] {
    const [met, index] = this.#next<Tape[]>(site);
    met[index] ??= newTapes(count);
    return met[index];
  }

  /** `owner` is the function, or the object that the path to it starts from. */
  call(key: string, owner: unknown, args: unknown[], run: (args: unknown[]) => unknown): unknown {
    const [met, index] = this.#next<RecordedCall>(key);
    const known = met[index];
    if (known && known.owner === owner && (areEqual(known.args, args, 1) || areEqual(known.unchangedArgs, args, DEPTH)))
      return areEqual(known.snapshot, known.result, DEPTH) ? known.result : snapshotOf(known.snapshot, DEPTH);

    const given = snapshotOf(args, DEPTH);
    const result = run(args);
    if (isData(result)) {
      const unchangedArgs = areEqual(given, args, DEPTH) ? given : undefined;
      met[index] ??= { owner, args, unchangedArgs, result, snapshot: snapshotOf(result, DEPTH) };
    }
    return result;
  }

  #next<Met>(key: unknown): [met: Met[], index: number] {
    this.#counts ??= new Map();
    const index = this.#counts.get(key) ?? 0;
    this.#counts.set(key, index + 1);
    if (!this.#tape.has(key)) this.#tape.set(key, []);
    return [this.#tape.get(key) as Met[], index];
  }
}

export function newTapes(count: number): Tape[] {
  return Array.from({ length: count }, () => new Map());
}

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Array.prototype || prototype === Object.prototype || prototype === null;
}

/** Anything with methods may have a state that a pass uses up or changes, as `moment(day).add(1, 'day')` does. */
function isData(value: unknown): boolean {
  if (Object(value) !== value || Array.isArray(value)) return true;
  return isPlain(value) && Reflect.ownKeys(value).every((key) => typeof ownValue(value, key) !== 'function');
}

/** Reads no getter, as one may be costly or answer only once. */
function ownValue(object: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

function snapshotOf(value: unknown, depth: number): unknown {
  if (depth === 0 || !isPlain(value)) return value;
  if (Array.isArray(value)) return value.map((item) => snapshotOf(item, depth - 1));
  const fields = Object.getOwnPropertyDescriptors(value);
  for (const field of Object.values(fields)) if ('value' in field) field.value = snapshotOf(field.value, depth - 1);
  return Object.create(Object.getPrototypeOf(value), fields);
}

function areEqual(one: unknown, other: unknown, depth: number): boolean {
  if (Object.is(one, other)) return true;
  if (depth === 0 || !isPlain(one) || !isPlain(other)) return false;
  if (Array.isArray(one) || Array.isArray(other)) {
    if (!Array.isArray(one) || !Array.isArray(other) || one.length !== other.length) return false;
    return one.every((item, index) => areEqual(item, other[index], depth - 1));
  }
  const [keys, others] = [Object.keys(one), Object.keys(other)];
  if (keys.length !== others.length) return false;
  return keys.every((key, at) => key === others[at] && areEqual(ownValue(one, key), ownValue(other, key), depth - 1));
}
