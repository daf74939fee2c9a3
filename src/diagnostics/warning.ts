import type { Problem } from './error.ts';
import type { Position } from './position.ts';

/** A likely mistake in code that works all the same. */
export interface Warning extends Problem {
  readonly at: Position;
  /** How many characters from `at` are at fault, where that is known. */
  readonly length?: number | undefined;
  /** What those characters were probably meant to be. */
  readonly replacement?: string | undefined;
}
