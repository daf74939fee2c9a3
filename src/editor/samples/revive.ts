import { ANY_ITEM, type Path } from '../../compiler/reads/paths.ts';
import type { Json } from '../protocol/files.ts';
import { isData } from '../protocol/sample-data.ts';
import { fileFor } from './files.ts';
import { cluesOf } from './from-uses.ts';

/** As `JSON.stringify` writes a Date. Any other form stays text. */
const DATE = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

/**
 * A fresh copy of sample data, with what JSON cannot hold: Dates, files, and a function wherever `uses` calls one.
 * With `chains`, what those functions give takes any further call.
 */
export function revive(value: Json | undefined, uses: Path | undefined, chains = false): unknown {
  if (uses && isFunction(uses)) {
    const give = value === undefined ? helper : () => revive(value, undefined);
    return chains ? (first?: unknown) => chained(give(first)) : give;
  }
  if (typeof value === 'string') return DATE.test(value) ? new Date(value) : value;
  if (Array.isArray(value)) return value.map((item) => revive(item, uses?.children.get(ANY_ITEM), chains));
  if (!isData(value)) return value;
  const file = fileFor(value);
  if (file) return file;

  const called = [...(uses?.children ?? [])].flatMap(([name, path]) =>
    name !== ANY_ITEM && isFunction(path) ? [name] : [],
  );
  const own = (name: string): Json | undefined => (Object.hasOwn(value, name) ? value[name] : undefined);
  const names = new Set([...Object.keys(value), ...called]);
  return Object.fromEntries([...names].map((name) => [name, revive(own(name), uses?.children.get(name), chains)]));
}

export function isFunction(path: Path): boolean {
  const isDeclared = cluesOf(path, 'declared').some(({ rule }) => rule.types?.includes('function'));
  return isDeclared || cluesOf(path, 'called').length > 0;
}

/** Stands in for one of the app's helpers: `t('save')` gives "save", and `moment(date).fromNow()` the date. */
export function helper(first: unknown = ''): unknown {
  return first instanceof Date ? chained(first.toISOString().slice(0, 10)) : first;
}

/** Prints as `value`, and gives itself for any member or call that `value` lacks, as in `numeral(3).add(1).format()`. */
function chained(value: unknown): unknown {
  if (typeof value !== 'string' && typeof value !== 'number') return value;
  const chain: unknown = new Proxy(() => {}, {
    apply: () => chain,
    get(_target, name) {
      if (name === Symbol.toPrimitive || name === 'toJSON') return () => value;
      const own = name === 'length' ? 0 : Object(value)[name];
      return typeof own === 'function' ? own.bind(value) : (own ?? chain);
    },
  });
  return chain;
}
