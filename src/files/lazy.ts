import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** A package that loads when first used, so that an app pays at start-up only for what it needs. */
export function lazy<T>(name: string): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= require(name) as T);
}
