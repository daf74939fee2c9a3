import type { AnyNode, Program } from 'acorn';
import { parseScript } from '../../compiler/live/scripts.ts';
import { ifSound } from '../../diagnostics/outcome.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import type { TextRange } from '../types.ts';
import { rangeIn } from './ranges.ts';

/** The JavaScript of a template or of a script fence, parsed as one program. */
export interface ReadCode {
  readonly program: Program;
  /** Undefined for a node that only stands in for Pug's own syntax. */
  rangeOf(node: Pick<AnyNode, 'start' | 'end'>): TextRange | undefined;
}

export interface ReadScript extends ReadCode {
  readonly fence: ScriptFence;
  /** What it declares or imports at its top. */
  readonly declared: ReadonlySet<string>;
}

/** Undefined if it does not parse. */
export function readScript(fence: ScriptFence): ReadScript | undefined {
  const script = ifSound(() => parseScript(fence));
  const rangeOf: ReadCode['rangeOf'] = ({ start, end }) => rangeIn(fence, start, end - start);
  return script && { fence, program: script.root, declared: script.declared, rangeOf };
}

/** Whether a fence's `$` is the module's arguments. */
export function seesArguments({ role }: ScriptFence): boolean {
  return role === 'setup' || role === 'server';
}
