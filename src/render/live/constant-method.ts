import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { isContainer } from './encode.ts';

// Once `$.user.name` is bound, `$.user.gravatar()` is still the server's to compute, provided that the method doesn't
// read the name. Only a call can show that, so the method is called on a proxy that notes what it reads. An ORM keeps
// its fields one level down, as in `this._doc.name`, so a live name counts at any depth.

/** Stands in for `owner` in `owner.method(…)`, and refuses the call if it reads one of `liveNames`. */
export function constantMethod(owner: unknown, method: string, liveNames: readonly string[], callee: string): unknown {
  const original: unknown = Object(owner)[method];
  if (typeof original !== 'function' || Object(owner) !== owner) return owner;
  const call = (...args: unknown[]): unknown => {
    const watcher = new Watcher(liveNames);
    let result: unknown;
    try {
      result = original.apply(watcher.watch(owner), args);
    } catch (error) {
      // If the method fails by itself too, that is the error to show. A `#private` member fails only on a proxy.
      original.apply(owner, args);
      throw refusal(callee, `it can't be watched for what it reads (${messageOf(error)})`);
    }
    if (Object(result) === result) watcher.handOver(result as object);
    const name = watcher.liveName ?? (watcher.hasRead ? undefined : mentionedName(original, liveNames));
    if (name !== undefined) throw refusal(callee, `it reads \`${name}\`, which the browser may change`);
    // An object may hold proxies, which the template must not get.
    return Object(result) === result ? original.apply(owner, args) : result;
  };
  return { [method]: call };
}

class Watcher {
  /** The first live name that was read. */
  liveName: string | undefined;
  hasRead = false;
  readonly #liveNames: readonly string[];
  readonly #proxies = new Map<object, object>();
  readonly #sources = new Map<unknown, object>();

  constructor(liveNames: readonly string[]) {
    this.#liveNames = liveNames;
  }

  watch(value: unknown): unknown {
    if (!isContainer(value) || this.#sources.has(value)) return value;
    const proxy = this.#proxies.get(value) ?? this.#proxyOf(value);
    this.#proxies.set(value, proxy);
    this.#sources.set(proxy, value);
    return proxy;
  }

  /** The template may read all of a result, which may be the object itself. */
  handOver(result: object): void {
    if (this.#sources.has(result)) this.liveName ??= this.#liveNames.find((name) => name in result);
  }

  #proxyOf(source: object): object {
    const note = (key: string | symbol): void => {
      this.hasRead = true;
      if (typeof key === 'string' && this.#liveNames.includes(key)) this.liveName ??= key;
    };
    // The target is a stand-in, because a proxy of a frozen object may not give other values than that has.
    return new Proxy(Array.isArray(source) ? [] : {}, {
      get: (_target, key, receiver) => {
        note(key);
        return this.watch(Reflect.get(source, key, receiver));
      },
      set: (_target, key, value) => Reflect.set(source, key, this.#sources.get(value) ?? value),
      has: (_target, key) => Reflect.has(source, key),
      ownKeys: () => Reflect.ownKeys(source),
      getPrototypeOf: () => Reflect.getPrototypeOf(source),
      getOwnPropertyDescriptor: (target, key) => {
        const own = Reflect.getOwnPropertyDescriptor(source, key);
        const fixed = Reflect.getOwnPropertyDescriptor(target, key);
        return own && (fixed ? { ...fixed, value: own.value } : { ...own, configurable: true });
      },
    });
  }
}

/** An arrow function reaches its object without `this`, so only its text can tell what it reads. */
function mentionedName(method: object, names: readonly string[]): string | undefined {
  const words = new Set(String(method).match(/[\p{L}\p{N}_$]+/gu));
  return names.find((name) => words.has(name));
}

function refusal(callee: string, reason: string): VengeanceError {
  return new VengeanceError('SERVER_FUNCTION', {
    message: `\`${callee}\` runs only on the server, and ${reason}.`,
    fix:
      'If the first result is enough, map the data in the route or in a `server` fence, so that the module gets it as a field. ' +
      'To follow changes, write it as a function in a `shared` fence, which runs on both sides.',
  });
}
