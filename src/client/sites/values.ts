import { track, trigger } from '../core/index.ts';
import { FAILURE } from '../core/revive.ts';
import type { Source } from '../core/signals.ts';

/** A value that is computed when read, and again only after what it read has changed. */
export function derived<T>(get: () => T): () => T {
  let value: unknown;
  let threw = false;
  const node: Source = {
    compute() {
      const [before, threwBefore] = [value, threw];
      try {
        value = get();
        threw = false;
      } catch (error) {
        // Kept for the reader: a closing branch may never ask.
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
export interface Cell {
  value: unknown;
}

export function read(source: Cell): unknown {
  track(source);
  return source.value;
}

export function write(source: Cell, value: unknown): void {
  if (source.value === value) return;
  source.value = value;
  trigger(source);
}

/** A value from the server whose computing may have thrown. That counts only now. */
export function sent(value: unknown): unknown {
  if (value === FAILURE) throw Error('Vengeance: the server could not compute this value');
  return value;
}
