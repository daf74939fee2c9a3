import { argument } from './builtins.ts';
import { Builtin, Closure } from './callables.ts';
import { call, itemsOf, listOf, markEscaped, member, note, store, use } from './operations.ts';
import { Path } from './paths.ts';
import { AbstractObject, type AbstractValue, type Activation, type Cell, INDEX, UNKNOWN } from './solver.ts';

interface MethodCall {
  readonly solver: Cell['solver'];
  readonly owner: Cell;
  readonly args: AbstractObject;
  /** How many arguments are sure to be there. */
  readonly count: number;
  /** Calls the first argument. */
  callback(...args: Cell[]): Cell;
}

type Method = (site: MethodCall) => Cell;

/** The callback's results, where it gets each item. */
function visit({ solver, owner, callback }: MethodCall): Cell {
  return callback(itemsOf(owner), solver.cell(INDEX), owner);
}

/**
 * For a method that gives a copy. The owner stands for that copy, with its items in any order, and so does a string.
 */
function reordered({ owner }: MethodCall): Cell {
  owner.each((value) => value instanceof AbstractObject && value.anywhere.include(value.all));
  itemsOf(owner);
  return owner;
}

const afterVisit =
  (result: Method): Method =>
  (site) => {
    visit(site);
    return result(site);
  };

const afterUsingArguments =
  (result: Method): Method =>
  (site) => {
    use(site.args.all);
    return result(site);
  };

const convert: Method = ({ solver, owner, args }) => {
  use(solver.union(owner, args.all));
  // As in `replace(pattern, callback)`.
  args.all.each((value) => value instanceof Closure && markEscaped(solver.cell(value)));
  return solver.cell(UNKNOWN);
};

const sort: Method = (site) => {
  const items = itemsOf(site.owner);
  use(site.count === 0 ? items : site.callback(items, items));
  return reordered(site);
};

const reduce: Method = ({ solver, owner, args, count, callback }) => {
  const items = itemsOf(owner);
  const total = solver.union(argument(args, 1), ...(count < 2 ? [items] : []));
  total.include(callback(total, items, solver.cell(INDEX), owner));
  return total;
};

const push: Method = ({ solver, owner, args }) => {
  store(owner, solver.cell(INDEX), args.all);
  return solver.cell(INDEX);
};

// Binding has a table of its own (live/flows/calls.ts). That one says what a method writes and how much of a value it
// needs, since data is sent by it. This one says only what a result may hold, and errs towards more.
const GROUPS: readonly [names: string, method: Method][] = [
  ['map', (site) => listOf(visit(site))],
  ['filter', afterVisit(reordered)],
  ['find findLast', afterVisit(({ owner }) => itemsOf(owner))],
  ['forEach some every findIndex findLastIndex', afterVisit(({ solver }) => solver.cell(INDEX))],
  ['slice reverse toReversed', afterUsingArguments(reordered)],
  ['at', afterUsingArguments(({ owner }) => itemsOf(owner))],
  ['sort toSorted', sort],
  ['reduce reduceRight', reduce],
  ['push', push],
  ['join includes indexOf lastIndexOf toString toLocaleString toFixed toPrecision localeCompare', convert],
  ['toUpperCase toLowerCase toLocaleUpperCase toLocaleLowerCase trim trimStart trimEnd padStart padEnd', convert],
  ['startsWith endsWith charAt charCodeAt substring substr split replace replaceAll repeat', convert],
  ['toISOString toUTCString toDateString toTimeString toLocaleDateString toLocaleTimeString getTime', convert],
  ['getFullYear getMonth getDate getDay getHours getMinutes getSeconds', convert],
];

/** A method with one of these names is taken for the one that lists, strings, numbers or dates have. */
const STANDARD = new Map(GROUPS.flatMap(([names, method]) => names.split(' ').map((name) => [name, method] as const)));

/** `owner[key](...args)`. */
export function callMethod(
  owner: Cell,
  key: Cell | string,
  args: AbstractObject,
  count: number,
  caller: Activation,
): Cell {
  const { solver } = owner;
  const method = typeof key === 'string' ? STANDARD.get(key) : undefined;
  const result = solver.cell();
  // One cell for all owners: with one each, the guard against paths that grow without end would never see a path twice.
  const standard = solver.cell();
  const others = solver.cell();
  let isApplied = false;
  if (method) note(standard, { kind: 'method', name: key as string });

  owner.each((value) => {
    if (!method || hasOwnMethods(value)) {
      others.add(value);
      return;
    }
    standard.add(value);
    if (isApplied) return;
    isApplied = true;
    const callback = (...given: Cell[]): Cell =>
      call(argument(args, 0), solver.list(...given), argument(args, 1), caller);
    result.include(method({ solver, owner: standard, args, count, callback }));
  });
  result.include(call(member(others, key), args, others, caller));
  return result;
}

function hasOwnMethods(value: AbstractValue): boolean {
  if (value instanceof AbstractObject) return value.kind === 'object';
  return value instanceof Path ? !value.parent : value instanceof Closure || value instanceof Builtin;
}
