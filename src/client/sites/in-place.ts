import { observable, track, trigger } from '../core/index.ts';
import type { Dependency } from '../core/signals.ts';
import { registry } from '../registry.ts';

// The methods of a Set, a Map or a Date refuse a proxy. So each one that is read through `$` gets a prototype whose
// methods note reads and tell of changes, and is still the same object to all other code.

type Method = (this: object, ...args: unknown[]) => unknown;

const CHANGING = /^(add|set|delete|clear|getOrInsert)/;

export function observeInPlace(): void {
  registry.opaque ??= observer();
}

function observer(): (value: object) => void {
  const dependencies = new WeakMap<object, Dependency>();
  const prototypes = new Map<object, object>(
    [Set, Map, Date].map(({ prototype }) => [prototype, observing(prototype, dependencies)]),
  );
  return (value) => {
    const prototype = prototypes.get(Object.getPrototypeOf(value));
    if (prototype && Reflect.setPrototypeOf(value, prototype)) {
      dependencies.set(value, {});
      observeContent(value);
    }
    // `new Date(date)` calls no method.
    if (dependencies.has(value)) track(dependencies.get(value) as Dependency);
  };
}

function observing(base: object, dependencies: WeakMap<object, Dependency>): object {
  const noting = (method: Method, changes: boolean): Method =>
    function (...given) {
      const dependency = dependencies.get(this) as Dependency;
      const args = given.map(observable);
      track(dependency);
      const before = changes ? stateOf(this, args[0]) : [];
      const result = method.apply(this, args);
      if (changes && stateOf(this, args[0]).some((part, index) => !Object.is(part, before[index]))) trigger(dependency);
      return result;
    };

  const prototype = Object.create(base);
  for (const key of Reflect.ownKeys(base)) {
    const member = Object.getOwnPropertyDescriptor(base, key) as PropertyDescriptor;
    if (member.get) member.get = noting(member.get, false);
    if (typeof member.value === 'function' && key !== 'constructor')
      member.value = noting(member.value, CHANGING.test(String(key)));
    Object.defineProperty(prototype, key, member);
  }
  return prototype;
}

/** A snapshot of all that one method call with this key can change, to compare before and after. */
function stateOf(value: object, key: unknown): unknown[] {
  return value instanceof Date ? [+value] : [(value as Set<unknown>).size, value instanceof Map && value.get(key)];
}

/** Adds the present content again, so that it becomes observable as later content does. */
function observeContent(value: object): void {
  if (!(value instanceof Set || value instanceof Map)) return;
  const entries = [...value.entries()];
  if (entries.flat().every((part) => observable(part) === part)) return;
  value.clear();
  for (const [key, member] of entries) {
    if (value instanceof Map) value.set(key, member);
    else value.add(key);
  }
}
