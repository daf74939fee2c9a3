import { track, trigger } from '../core/index.ts';
import { FAILURE } from '../core/revive.ts';
import type { Dependency } from '../core/signals.ts';

/** A value that is computed when read, and again only after what it read has changed. */
export function derived<T>(get: () => T): () => T {
  let value: unknown;
  let threw = false;
  const node: Dependency = {
    compute() {
      const [before, threwBefore] = [value, threw];
      try {
        value = get();
        threw = false;
      } catch (error) {
        // The error is thrown when the value is read. A branch that is about to close never reads it.
        value = error;
        threw = true;
      }
      return value !== before || threw !== threwBefore;
    },
  };
  return () => {
    track(node);
    if (threw) throw value;
    return value as T;
  };
}

/** One observable value. */
export interface Signal {
  value: unknown;
}

export function read(signal: Signal): unknown {
  track(signal);
  return signal.value;
}

export function write(signal: Signal, value: unknown): void {
  if (signal.value === value) return;
  signal.value = value;
  trigger(signal);
}

/** Reads a value that the server may have failed to compute. The failure is an error only once the value is needed. */
export function sent(value: unknown): unknown {
  if (value === FAILURE) throw Error('Vengeance: the server could not compute this value');
  return value;
}
