import { possibleStrings } from '../../compiler/constant.ts';
import type { Call } from '../../compiler/tree.ts';
import type { Outcome } from '../../diagnostics/outcome.ts';
import type { Edge, ModuleNode } from './graph.ts';

const written = new WeakMap<Call, readonly string[] | undefined>();

/** The names that a tag's `is=` chooses among, if it writes them all out. */
export function namesWritten(call: Call): readonly string[] | undefined {
  if ('is' in call.target && !written.has(call)) written.set(call, possibleStrings(call.target.is));
  return written.get(call);
}

/** The modules that a tag can really call. It still reaches all of its candidates. */
export function choicesOf({ call, candidates }: Edge): Outcome<ModuleNode>[] {
  const names = namesWritten(call);
  return [...candidates].flatMap(([name, choice]) => (!names || names.includes(name) ? [choice] : []));
}
