import type { Condition, Guard, ServerExpression, SitePlan } from '../../flow/guards.ts';
import { equalsJson } from './encode.ts';
import type { Evaluators } from './plan.ts';

export type Result = { readonly value: unknown } | { readonly error: unknown };

/**
 * The guards and server expressions of a site, for one time that it is rendered. The two depend on each other: in
 * `$.open && user && user.name`, `user.name` runs only if `user` has opened its guard. So each is evaluated on demand,
 * and no expression runs twice.
 */
export class SiteEvaluation {
  readonly #site: SitePlan;
  readonly #evaluators: Evaluators;
  readonly #results: Result[] = [];
  /** The indexes of the server expressions that have run, in the order that they did. */
  readonly #order: number[] = [];

  constructor(site: SitePlan, evaluators: Evaluators) {
    this.#site = site;
    this.#evaluators = evaluators;
  }

  isOpen(guard: Guard | undefined): boolean {
    return !guard || (this.isOpen(guard.parent) && this.#holds(guard.condition));
  }

  /** The outcome of a server expression. It is undefined under a closed guard, where the expression is never run. */
  result(index: number): Result | undefined {
    const { guard } = this.#site.serverExpressions[index] as ServerExpression;
    return this.#results[index] ?? (this.isOpen(guard) ? this.#run(index) : undefined);
  }

  /**
   * Whether the server expressions give what they gave in a finished evaluation. They run in the same order, and only
   * while they agree. So far the guards agree too, and so nothing runs that a guard rules out.
   */
  repeats(earlier: SiteEvaluation): boolean {
    for (const index of earlier.#order) {
      const [now, before] = [this.#results[index] ?? this.#run(index), earlier.#results[index] as Result];
      if (!('value' in now && 'value' in before)) return false;
      const areSame = this.#site.serverExpressions[index]?.sent?.isPrinted ? equalsJson : Object.is;
      if (!areSame(now.value, before.value)) return false;
    }
    return true;
  }

  #run(index: number): Result {
    try {
      this.#results[index] = { value: this.#evaluators?.[index]?.() };
    } catch (error) {
      this.#results[index] = { error };
    }
    this.#order.push(index);
    return this.#results[index];
  }

  #holds(condition: Condition): boolean {
    if ('all' in condition) return condition.all.every((part) => this.#holds(part));
    if ('any' in condition) return condition.any.some((part) => this.#holds(part));
    // The browser gets past a test that throws by neither way, so both of its guards stay closed.
    const result = this.result(condition.serverExpression);
    if (!result || 'error' in result) return false;
    if (condition.equals === undefined) return !!result.value === condition.is;
    const other = this.result(condition.equals);
    return other !== undefined && 'value' in other && (result.value === other.value) === condition.is;
  }
}
