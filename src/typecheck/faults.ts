import { slipsFrom } from '../compiler/lint/slips.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import type { Models } from '../schema/declaration.ts';
import type { Diagnostic } from './compilers/compiler.ts';
import { isFalseAlarm } from './false-alarms.ts';
import { POSSIBLY_MISSING } from './loose-types.ts';
import { inUsersWords } from './virtual/ambient.ts';
import { type Region, type Span, spanIn, spanOf, type VirtualFile } from './virtual/file.ts';

/** A type error, and the stretch of the user's file that it is about. */
export interface TypeFault extends Span {
  /** Without the position and the code frame. */
  readonly message: string;
  readonly error: VengeanceError;
  /** Whether it is that a variable or a field does not exist. */
  readonly isUnknownName: boolean;
}

const UNKNOWN_NAME = [2304, 2339, 2551, 2552, 7053];
const WRONG_ARGUMENT = 2345;

/** Traces an error to the user's file. One in code of ours is dropped, unless a region says whose value is to blame. */
export function faultOf(diagnostic: Diagnostic, file: VirtualFile, models: Models): TypeFault | undefined {
  const { start, end, code, lines } = diagnostic;
  const regions = (file.regions ?? []).filter((region) => region.start <= start && start < region.end);
  if (file.callsOnly && !regions.some(({ kind }) => kind === 'call')) return undefined;
  const blamed = regions.find(
    (region) => region.kind === 'argument' || (code === WRONG_ARGUMENT && region.start === start && region.end === end),
  );
  if (isFalseAlarm(diagnostic, file, regions, models, blamed)) return undefined;
  const span = blamed && 'value' in blamed ? spanOf(blamed.value) : spanIn(file, start, end);
  if (!span) return undefined;
  const message = inUsersWords(reworded(lines, blamed).join('\n  '), models);
  const error = new VengeanceError('TYPE_MISMATCH', {
    message,
    fix: file.facts && fixFor(code, blamed, message, file.facts.dataNames.has('$')),
    at: span.at,
  });
  return { ...span, message, error, isUnknownName: UNKNOWN_NAME.includes(code) };
}

/** TypeScript speaks of the assignment or the call that we wrote, and the user wrote a tag. */
function reworded(lines: readonly string[], blamed: Region | undefined): readonly string[] {
  const [first = '', ...reasons] = lines;
  const [, type] = /^Argument of type ('.*') is not assignable to parameter of type/.exec(first) ?? [];
  switch (blamed?.kind) {
    case 'argument':
      return [`\`m.${blamed.module}\` cannot take this \`${blamed.name}\`. ${first}`, ...reasons];
    case 'list':
      if (type?.startsWith("'Promise<")) return [`\`each\` needs a list or an object, and this is a promise: ${type}.`];
      return [`\`each\` needs a list or an object, and this has the type ${type}.`];
    case 'bound':
      return [`This control writes ${blamed.written.what}, but \`${blamed.value.code}\` has the type ${type}.`];
    case 'listener':
      return [`\`${blamed.value.code}\` is called with the event, but has the type ${type}.`, ...reasons];
    default:
      return [withoutWildGuess(first), ...reasons];
  }
}

/** For `toFixed` on a text, TypeScript suggests `fixed`. The fault there is the value, and not the name. */
function withoutWildGuess(message: string): string {
  const [, fact, name = '', guess = ''] =
    /^(Property '(.*)' does not exist on type 'string(?: \| Date)?'\.) Did you mean '(.*)'\?$/.exec(message) ?? [];
  return fact && slipsFrom(name, [guess]).length === 0 ? fact : message;
}

function fixFor(code: number, blamed: Region | undefined, message: string, isModule: boolean): string | undefined {
  if (blamed?.kind === 'argument')
    return `Pass a value that fits, or change the type of \`${blamed.name}\` in that module.`;
  if (blamed?.kind === 'list' && message.includes('a promise'))
    return 'Write `await` before it in a server fence, or hand it to `m.await`.';
  if (blamed?.kind === 'bound') return blamed.written.fix;
  if (blamed?.kind === 'listener')
    return 'Name a function that takes this event, or write the call out with its arguments.';
  if (!POSSIBLY_MISSING.includes(code)) return undefined;
  // A local's default is not filled in.
  return isModule
    ? 'Test it with `if` first, write `?.` after it, or give it a default.'
    : 'Test it with `if` first, or write `?.` or `??` after it.';
}
