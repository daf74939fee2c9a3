import { messageOf, VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { Fragment } from './fragment.ts';
import type { AssetTags } from './head.ts';
import { ResponseState } from './response.ts';
import type { Locals } from './types.ts';

const MAX_NESTED_CALLS = 500;

/** An error on its way out, with the functions that it has left, innermost first, and where each of them was. */
interface Failure {
  readonly thrown: unknown;
  readonly trail: { name: string; at: Position }[];
}

/** What a response is started from. */
export interface ResponsePlan {
  readonly hasLateHead: boolean;
  readonly block: { readonly name: string } | undefined;
}

/** All that one render knows. Nothing of a render is kept anywhere else, so none can see another's data. */
export class RenderState {
  readonly locals: Locals;
  /** Each module clears it as it starts: an earlier error was then caught, and the same value may be thrown again. */
  failure: Failure | undefined;
  readonly #plan: ResponsePlan;
  readonly #tags: AssetTags;
  #response: ResponseState | undefined;
  #indentation: string[] | undefined;
  #depth = 0;

  constructor(locals: Locals, plan: ResponsePlan, tags: AssetTags) {
    this.locals = locals;
    this.#plan = plan;
    this.#tags = tags;
  }

  /** It is made when first needed, since that takes as long as two calls of a small module, and plain markup needs none. */
  get response(): ResponseState {
    this.#response ??= new ResponseState(this.#tags, this.#plan.hasLateHead, this.#plan.block?.name);
    return this.#response;
  }

  /** Whether the templates have written only markup: no head, frame or live state. */
  get isPlain(): boolean {
    return this.#response === undefined;
  }

  /** For `pretty`: the indentation of each call that is under way. */
  get indentation(): string[] {
    this.#indentation ??= [];
    return this.#indentation;
  }

  get fragment(): Fragment {
    return this.response.fragment;
  }

  enter(): void {
    if (this.#depth === MAX_NESTED_CALLS) throw tooDeep();
    this.#depth++;
    this.failure = undefined;
  }

  leave(): void {
    this.#depth--;
  }

  /** Notes an error on its way out, and leaves it as it is: a template may yet catch it. */
  trace(thrown: unknown, at: Position, name: string): unknown {
    if (!this.failure || this.failure.thrown !== thrown) this.failure = { thrown, trail: [] };
    this.failure.trail.push({ name, at });
    return thrown;
  }

  /** What ended the render, as an error with its position and chain of calls. */
  explain(thrown: unknown): VengeanceError {
    const trail = this.failure && this.failure.thrown === thrown ? this.failure.trail : [];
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
