import { runInThisContext } from 'node:vm';
import type * as Sass from 'sass';

// Sass calls a function through methods that it adds to Node's own `Function.prototype`. A function from another
// context lacks those, and under Jest all of ours and the app's are from one.

type Callback = (...args: never[]) => unknown;

const isOtherContext = runInThisContext('Function') !== Function;

/** The same options, with callbacks that Sass can call. */
export function withCallableCallbacks(options: Sass.StringOptions<'sync'>): Sass.StringOptions<'sync'> {
  if (!isOtherContext) return options;
  const wrap: (callback: Callback) => Callback = runInThisContext('(callback) => (...args) => callback(...args)');
  function wrapped<Owner extends object>(owner: Owner, names: readonly string[]): Owner {
    const methods = names.flatMap((name) => {
      const method: unknown = Reflect.get(owner, name);
      return typeof method === 'function' ? [[name, wrap(method.bind(owner))]] : [];
    });
    return methods.length > 0 ? { ...owner, ...Object.fromEntries(methods) } : owner;
  }
  const ofImporter = ['canonicalize', 'load', 'findFileUrl'];
  const { logger, functions, importer, importers } = options;
  return {
    ...options,
    logger: logger && wrapped(logger, ['warn', 'debug']),
    functions: functions && wrapped(functions, Object.keys(functions)),
    importer: importer && wrapped(importer, ofImporter),
    importers: importers?.map((one) => wrapped(one, ofImporter)),
  };
}
