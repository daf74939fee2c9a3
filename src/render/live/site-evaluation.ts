import type { Condition, Guard, ServerExpression, SitePlan } from '../../flow/guards.ts';
import { equalsJson } from './encode.ts';
import type { Evaluators } from './plan.ts';

/** Stands in place of the value of a server expression that threw. */
export class Failure {
  readonly error: unknown;

  constructor(error: unknown) {
    this.error = error;
  }
}

interface Run {
  readonly index: number;
  /** A `Failure` if the expression threw. */
  readonly value: unknown;
}

const NO_RUNS: readonly Run[] = [];

/**
 * The guards and server expressions of a site, for one time that it is rendered. The two depend on each other: in
 * `$.open && user && user.name`, `user.name` runs only if `user` has opened its guard. So each is evaluated on demand,
 * and no expression runs twice.
 */
export class SiteEvaluation {
  readonly #site: SitePlan;
  readonly #evaluators: Evaluators;
  /** The server expressions that have run, in the order that they did. */
  #runs: Run[] | undefined;

  constructor(site: SitePlan, evaluators: Evaluators) {
    this.#site = site;
    this.#evaluators = evaluators;
  }

  isOpen(guard: Guard | undefined): boolean {
    return !guard || (this.isOpen(guard.parent) && this.#holds(guard.condition));
  }

  /** The outcome of a server expression. It is undefined under a closed guard, where the expression is never run. */
  result(index: number): Run | undefined {
    const { guard } = this.#site.serverExpressions[index] as ServerExpression;
    return this.#runOf(index) ?? (this.isOpen(guard) ? this.#note({ index, value: this.#compute(index) }) : undefined);
  }

  /**
   * Whether the server expressions give what they gave in a finished evaluation. They run in the same order, and only
   * while they agree. So far the guards agree too, and so nothing runs that a guard rules out.
   */
  repeats(earlier: SiteEvaluation): boolean {
    const runs = earlier.#runs ?? NO_RUNS;
    for (let step = 0; step < runs.length; step++) {
      const { index, value: before } = runs[step] as Run;
      const known = this.#runs && this.#runOf(index);
      const value = known ? known.value : this.#compute(index);
      if (Object.is(value, before)) continue;
      if (this.#isPrinted(index) && !(value instanceof Failure) && equalsJson(value, before)) continue;
      // Most evaluations agree to the end, so what has run is noted only now.
      for (const run of [...runs.slice(0, step), { index, value }]) if (!this.#runOf(run.index)) this.#note(run);
      return false;
    }
    return true;
  }

  #isPrinted(index: number): boolean {
    return !!this.#site.serverExpressions[index]?.sent?.isPrinted;
  }

  #compute(index: number): unknown {
    try {
      return this.#evaluators?.[index]?.();
    } catch (error) {
      return new Failure(error);
    }
  }

  #runOf(index: number): Run | undefined {
    return this.#runs?.find((run) => run.index === index);
  }

  #note(run: Run): Run {
    this.#runs ??= [];
    this.#runs.push(run);
    return run;
  }

  #holds(condition: Condition): boolean {
    if ('all' in condition) return condition.all.every((part) => this.#holds(part));
    if ('any' in condition) return condition.any.some((part) => this.#holds(part));
    // The browser gets past a test that throws by neither way, so both of its guards stay closed.
    const result = this.result(condition.serverExpression);
    if (!result || result.value instanceof Failure) return false;
    if (condition.equals === undefined) return !!result.value === condition.is;
    const other = this.result(condition.equals);
    return !!other && !(other.value instanceof Failure) && (result.value === other.value) === condition.is;
  }
}
