import { messageOf, VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Fragment } from './fragment.ts';
import type { ResponseState } from './response.ts';
import type { Locals } from './types.ts';

const MAX_NESTED_CALLS = 500;
const NOTHING_THROWN = Symbol('nothing thrown');

/** All that one render knows. Nothing of a render is kept anywhere else, so none can see another's data. */
export class RenderState {
  readonly locals: Locals;
  readonly response: ResponseState;
  /** For `pretty`: the indentation of each call that is under way. */
  readonly indentation: string[] = [];
  #depth = 0;
  #thrown: unknown;
  /** The functions that `#thrown` has left, innermost first, each with the position that it had reached. */
  #trail: { name: string; at: Position }[] = [];

  constructor(locals: Locals, response: ResponseState) {
    this.locals = locals;
    this.response = response;
  }

  get fragment(): Fragment {
    return this.response.fragment;
  }

  enter(): void {
    if (this.#depth === MAX_NESTED_CALLS) throw tooDeep();
    this.#depth++;
    // An earlier error was caught, and the same value may be thrown again.
    this.#thrown = NOTHING_THROWN;
  }

  leave(): void {
    this.#depth--;
  }

  /** Notes an error on its way out, and leaves it as it is: a template may yet catch it. */
  trace(thrown: unknown, at: Position, name: string): unknown {
    if (thrown !== this.#thrown) this.#trail = [];
    this.#thrown = thrown;
    this.#trail.push({ name, at });
    return thrown;
  }

  /** What ended the render, as an error with its position and chain of calls. */
  explain(thrown: unknown): VengeanceError {
    const trail = thrown === this.#thrown ? this.#trail : [];
    const at = trail[0]?.at;
    const chain = trail.slice(1).map((caller, index) => ({ name: trail[index]?.name ?? '', at: caller.at }));
    const error =
      thrown instanceof VengeanceError
        ? thrown.within(chain, at)
        : new VengeanceError('TEMPLATE_THREW', {
            // JavaScript quotes the code that failed, which for `let:` is ours.
            message: messageOf(thrown).replace('v$parameters.', ''),
            fix: misspeltHelper(thrown, this.locals) ?? fixFor(thrown),
            at,
            chain,
            cause: thrown,
          });

    const { status, statusCode } = Object(thrown);
    if (status !== undefined) error.status = status;
    if (statusCode !== undefined) error.statusCode = statusCode;
    return error;
  }
}

function tooDeep(): VengeanceError {
  return new VengeanceError('TOO_DEEP', {
    message: `Module calls are nested past the limit of ${MAX_NESTED_CALLS}.`,
    fix: 'Give the recursion an end, and see that its data has no cycle.',
  });
}

function misspeltHelper(thrown: unknown, locals: Locals): string | undefined {
  const name = thrown instanceof TypeError && /^([\w$]+) is not a function$/.exec(thrown.message)?.[1];
  return name && !(name in locals) ? didYouMean(name, Object.keys(locals)) : undefined;
}

function fixFor(thrown: unknown): string {
  return thrown instanceof TypeError && /undefined|null|not a function|not iterable/.test(thrown.message)
    ? 'Pass the missing value, or allow for it with `?.` or an `if`.'
    : 'Correct this code or the data that it is given. What it threw is in `cause`.';
}
