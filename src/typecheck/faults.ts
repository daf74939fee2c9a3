import { VengeanceError } from '../diagnostics/error.ts';
import type { Models } from '../schema/declaration.ts';
import type { Diagnostic } from './compilers/compiler.ts';
import { isFalseAlarm, POSSIBLY_MISSING } from './false-alarms.ts';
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
  if (isFalseAlarm(diagnostic, file, regions)) return undefined;
  if (file.callsOnly && !regions.some(({ kind }) => kind === 'call')) return undefined;

  const blamed = regions.find(
    (region) => region.kind === 'argument' || (code === WRONG_ARGUMENT && region.start === start && region.end === end),
  );
  const span = blamed && 'value' in blamed ? spanOf(blamed.value) : spanIn(file, start, end);
  if (!span) return undefined;
  const message = inUsersWords(reworded(lines, blamed).join('\n  '), models);
  const error = new VengeanceError('TYPE_MISMATCH', {
    message,
    fix: file.regions && fixFor(code, blamed),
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
      return [`\`each\` needs a list or an object, and this has the type ${type}.`];
    case 'listener':
      return [`\`${blamed.value.code}\` is called with the event, but has the type ${type}.`, ...reasons];
    default:
      return lines;
  }
}

function fixFor(code: number, blamed: Region | undefined): string | undefined {
  if (blamed?.kind === 'argument')
    return `Pass a value that fits, or change the type of \`${blamed.name}\` in that module.`;
  if (blamed?.kind === 'listener')
    return 'Name a function that takes this event, or write the call out with its arguments.';
  return POSSIBLY_MISSING.includes(code)
    ? 'Test it with `if` first, write `?.` after it, or give it a default.'
    : undefined;
}
