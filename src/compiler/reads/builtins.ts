import { Builtin } from './callables.ts';
import { itemsOf, listOf, use } from './operations.ts';
import { type AbstractObject, type Cell, INDEX, UNKNOWN } from './solver.ts';

export function argument(args: AbstractObject, index: number): Cell {
  return args.all.solver.union(args.field(String(index)), args.anywhere);
}

/** A function that needs its arguments only as text or numbers. */
function converter(result: typeof INDEX | typeof UNKNOWN, members?: Record<string, Builtin>): Builtin {
  return new Builtin((args, solver) => {
    use(args.all);
    return solver.cell(result);
  }, members);
}

function overItems(result: (items: Cell) => Cell): Builtin {
  return new Builtin((args) => listOf(result(itemsOf(argument(args, 0)))));
}

function all(names: readonly string[], builtin: Builtin): Record<string, Builtin> {
  return Object.fromEntries(names.map((name) => [name, builtin]));
}

export const TO_TEXT = converter(UNKNOWN);
const TO_NUMBER = converter(INDEX);
const TEST = new Builtin((_args, solver) => solver.cell(UNKNOWN));

const UNFOLLOWED = (
  'Error Function Infinity Intl JSON Map NaN Promise Proxy RangeError Reflect RegExp Set Symbol TypeError URL ' +
  'URLSearchParams WeakMap WeakSet Buffer console globalThis structuredClone'
).split(' ');

/** The free names that are taken for JavaScript's own. Any other may be a local, even if Node has a global so named. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    ...all(UNFOLLOWED, new Builtin(undefined)),
    ...all(['String', 'BigInt', 'isNaN', 'isFinite'], TO_TEXT),
    ...all(['encodeURI', 'encodeURIComponent', 'decodeURI', 'decodeURIComponent'], TO_TEXT),
    ...all(['parseInt', 'parseFloat'], TO_NUMBER),
    Boolean: TEST,
    Date: converter(UNKNOWN),
    Number: converter(INDEX, all(['isInteger', 'isFinite', 'isNaN', 'parseInt', 'parseFloat'], TO_NUMBER)),
    Math: new Builtin(undefined, all(Object.getOwnPropertyNames(Math), TO_NUMBER)),
    Array: new Builtin(undefined, { isArray: TEST }),
    Object: new Builtin(undefined, {
      keys: overItems(({ solver }) => solver.cell(INDEX)),
      values: overItems((items) => items),
      entries: overItems((items) => items.solver.cell(items.solver.list(items.solver.cell(INDEX), items))),
    }),
  }),
);
