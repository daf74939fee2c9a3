import type { ErrorCode } from './catalogue/index.ts';
import { codeFrame, printable } from './code-frame.ts';
import { formatPosition, type Position } from './position.ts';

/** One step on the way to an error: `name` was called at `at`. */
export interface CallStep {
  readonly name: string;
  readonly at: Position;
}

export interface Problem {
  /** What is wrong, as a sentence. */
  readonly message: string;
  /** What to do about it. */
  readonly fix?: string | undefined;
  /** The message and the fix, less what goes without saying beside the value at fault, as in a form. */
  readonly brief?: string | undefined;
  /** Absent only where no file is at fault, as for an option. */
  readonly at?: Position | undefined;
  /** Innermost first. */
  readonly chain?: readonly CallStep[];
  readonly cause?: unknown;
  /** Set where the cause may be a name that lacks its namespace, and the module roots are not at hand to tell. */
  readonly shortName?: ShortName | undefined;
}

export interface ShortName {
  readonly name: string;
  readonly kind: 'module' | 'model';
}

const STEPS_SHOWN = 12;

/**
 * Every error that Vengeance raises.
 *
 * @example
 * if (error instanceof VengeanceError) console.log(error.code, error.filename, error.line);
 */
export class VengeanceError extends Error {
  override readonly name = 'VengeanceError';
  readonly code: ErrorCode;
  readonly filename: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  /** Kept from what a template threw, for Express's error handler. */
  declare status?: unknown;
  declare statusCode?: unknown;
  /** From `prepare()`: every error that it found. */
  declare errors?: VengeanceError[];
  // Private, so that logging or serialising an error doesn't spill the whole source file.
  readonly #problem: Problem;

  constructor(code: ErrorCode, problem: Problem) {
    // Code that explains a failure as a fault in the user's file cannot know that a package was missing beneath it.
    if (isLoadFailure(problem.cause)) [code, problem] = [problem.cause.code, problem.cause.#problem];
    super(describe(problem), 'cause' in problem ? { cause: problem.cause } : undefined);
    this.code = code;
    this.filename = problem.at?.file.filename;
    this.line = problem.at?.line;
    this.column = problem.at?.column;
    this.#problem = problem;
  }

  /** The parts that an error's message was put together from. */
  static problemOf(error: VengeanceError): Problem {
    return error.#problem;
  }

  /** The same error, seen from further out: `chain` leads to it, and `at` stands in if it has no position. */
  within(chain: readonly CallStep[], at?: Position): VengeanceError {
    if (isLoadFailure(this)) return this;
    const own = this.#problem;
    return new VengeanceError(this.code, { ...own, at: own.at ?? at, chain: [...(own.chain ?? []), ...chain] });
  }

  withFix(fix: string): VengeanceError {
    return new VengeanceError(this.code, { ...this.#problem, fix });
  }

  /** The same error, with the fix that `suggest` finds for its short name, if it has one. */
  completed(suggest: (name: ShortName) => string | undefined): VengeanceError {
    const { shortName, ...own } = this.#problem;
    return shortName ? new VengeanceError(this.code, { ...own, fix: suggest(shortName) ?? own.fix }) : this;
  }
}

/** Whether a part of Vengeance itself could not be loaded. That is no fault of any file, and has no position. */
export function isLoadFailure(thrown: unknown): thrown is VengeanceError & { code: 'PACKAGE_NOT_LOADED' } {
  return thrown instanceof VengeanceError && thrown.code === 'PACKAGE_NOT_LOADED';
}

/** A problem as people read it: position, cause, code frame, chain of calls and fix. */
export function describe({ message, fix, at, chain = [] }: Problem): string {
  const steps = chain.map((step) => `  in ${step.name}, called at ${formatPosition(step.at)}`);
  const hidden = steps.length - STEPS_SHOWN;
  if (hidden > 1) steps.splice(STEPS_SHOWN / 2, hidden, `  … ${hidden} more calls`);
  const parts = [at ? `${formatPosition(at)}: ${message}` : message, at && codeFrame(at), steps.join('\n'), fix];
  return printable(parts.filter(Boolean).join('\n\n'));
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  try {
    const { message } = Object(thrown);
    return typeof message === 'string' ? message : String(thrown);
  } catch {
    return 'A value that cannot be shown was thrown.';
  }
}
