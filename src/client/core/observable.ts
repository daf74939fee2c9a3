import { WHOLE } from '../constants.ts';
import { registry } from '../registry.ts';
import { isPlain } from './plain.ts';
import { type Dependency, track, trigger } from './signals.ts';

// `$` and all that is read through it are proxies, which are made on first use. A proxy tracks each member by itself,
// so `$.a = 1` wakes only the effects that read `$.a`, and those that listed the keys. An array is tracked as one
// whole, since nearly every change to it moves items, and nearly every reader goes through all of them.

type Data = Record<PropertyKey, unknown>;

type Method = (...args: unknown[]) => unknown;

const SEARCHES: unknown[] = [[].includes, [].indexOf, [].lastIndexOf];

/** Maps each object to its proxy, and each proxy to itself. */
const proxies = new WeakMap<object, object>();

/** Makes a plain object or an array observable at any depth. Anything else is given back as it is. */
export function observable<T>(value: T): T {
  if (typeof value !== 'object' || !value) return value;
  const proxy = proxies.get(value) ?? (isPlain(value) && !Object.isFrozen(value) && observe(value as Data));
  if (!proxy) registry.opaque?.(value);
  return (proxy || value) as T;
}

function observe(object: Data): object {
  const dependencies = new Map<PropertyKey, Dependency>();
  const isList = Array.isArray(object);
  const read = (key: PropertyKey): void => {
    const name = isList ? WHOLE : key;
    if (!dependencies.has(name)) dependencies.set(name, {});
    track(dependencies.get(name) as Dependency);
  };
  const changed = (key: PropertyKey): true => {
    trigger(dependencies.get(key));
    trigger(dependencies.get(WHOLE));
    return true;
  };

  const proxy = new Proxy(object, {
    get(_object, key) {
      read(key);
      const value = Reflect.get(object, key, proxy) as Method;
      // Items are read as proxies, so an object that was put in as it is can be found only by its proxy.
      if (SEARCHES.includes(value)) return (...args: unknown[]) => value.apply(proxy, args.map(observable));
      if (!isList || key !== Symbol.iterator) return observable(value);
      // The built-in iterator would come back through this trap twice for each item.
      return function* () {
        for (const item of object) yield observable(item);
      };
    },
    has(_object, key) {
      read(key);
      return key in object;
    },
    ownKeys() {
      read(WHOLE);
      return Reflect.ownKeys(object);
    },
    set(_object, key, value) {
      if (key in object && observable(object[key]) === observable(value)) return true;
      object[key] = value;
      return changed(key);
    },
    deleteProperty: (_object, key) => delete object[key] && changed(key),
  });
  proxies.set(object, proxy).set(proxy, proxy);
  return proxy;
}
