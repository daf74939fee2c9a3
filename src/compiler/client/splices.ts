import type MagicString from 'magic-string';
import { lazy } from '../../files/lazy.ts';

const magicString = lazy<{ default: typeof MagicString }>('magic-string');

export type Splices = MagicString;

/** Wraps code so that it can be edited by the offsets of its syntax tree, in any order. */
export function splices(code: string): Splices {
  return new (magicString().default)(code);
}
