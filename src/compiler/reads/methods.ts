import { argument } from './builtins.ts';
import { type Activation, Builtin, type Cell, Closure, type Flow, INDEX, Shape, UNKNOWN, type Value } from './flow.ts';
import { call, itemsOf, listOf, member, note, release, store, use } from './operations.ts';
import { Path } from './paths.ts';

interface MethodCall {
  readonly flow: Flow;
  readonly owner: Cell;
  readonly args: Shape;
  /** How many arguments are sure to be there. */
  readonly count: number;
  /** Calls the first argument. */
  callback(...args: Cell[]): Cell;
}

type Method = (site: MethodCall) => Cell;

/** The callback's results, where it gets each item. */
function visit({ flow, owner, callback }: MethodCall): Cell {
  return callback(itemsOf(owner), flow.cell(INDEX), owner);
}

/** The owner stands for its copy, with the items in any order. That is true of a string's `slice` as well. */
function reordered({ owner }: MethodCall): Cell {
  owner.each((value) => value instanceof Shape && value.anywhere.include(value.all));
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

const convert: Method = ({ flow, owner, args }) => {
  use(flow.union(owner, args.all));
  // As in `replace(pattern, callback)`.
  args.all.each((value) => value instanceof Closure && release(flow.cell(value)));
  return flow.cell(UNKNOWN);
};

const sort: Method = (site) => {
  const items = itemsOf(site.owner);
  use(site.count === 0 ? items : site.callback(items, items));
  return reordered(site);
};

const reduce: Method = ({ flow, owner, args, count, callback }) => {
  const items = itemsOf(owner);
  const total = flow.union(argument(args, 1), ...(count < 2 ? [items] : []));
  total.include(callback(total, items, flow.cell(INDEX), owner));
  return total;
};

const push: Method = ({ flow, owner, args }) => {
  store(owner, flow.cell(INDEX), args.all);
  return flow.cell(INDEX);
};

// Binding has a table of its own (live/flows/calls.ts). That one says what a method writes and how much of a value it
// needs, since data is sent by it. This one says only what a result may hold, and errs towards more.
const GROUPS: readonly [names: string, method: Method][] = [
  ['map', (site) => listOf(visit(site))],
  ['filter', afterVisit(reordered)],
  ['find findLast', afterVisit(({ owner }) => itemsOf(owner))],
  ['forEach some every findIndex findLastIndex', afterVisit(({ flow }) => flow.cell(INDEX))],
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
export function callMethod(owner: Cell, key: Cell | string, args: Shape, count: number, caller: Activation): Cell {
  const { flow } = owner;
  const method = typeof key === 'string' ? STANDARD.get(key) : undefined;
  const result = flow.cell();
  // One cell for all owners: with one each, the guard against paths that grow without end would never see a path twice.
  const standard = flow.cell();
  const others = flow.cell();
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
      call(argument(args, 0), flow.list(...given), argument(args, 1), caller);
    result.include(method({ flow, owner: standard, args, count, callback }));
  });
  result.include(call(member(others, key), args, others, caller));
  return result;
}

function hasOwnMethods(value: Value): boolean {
  if (value instanceof Shape) return value.kind === 'object';
  return value instanceof Path ? !value.parent : value instanceof Closure || value instanceof Builtin;
}
