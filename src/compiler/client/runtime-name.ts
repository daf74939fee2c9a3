import type * as Runtime from '../../client/runtime.ts';

/** How generated code names a function of the browser's runtime. */
export function runtime(name: keyof typeof Runtime): string {
  return `v$.${name}`;
}
