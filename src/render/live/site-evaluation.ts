import type { Condition, Guard, ServerExpression, SitePlan } from '../../flow/guards.ts';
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

  constructor(site: SitePlan, evaluators: Evaluators) {
    this.#site = site;
    this.#evaluators = evaluators;
  }

  isOpen(guard: Guard | undefined): boolean {
    return !guard || (this.isOpen(guard.parent) && this.#holds(guard.condition));
  }

  /** The outcome of a server expression. It is undefined under a closed guard, where the expression is never run. */
  result(index: number): Result | undefined {
    if (this.#results[index] || !this.isOpen((this.#site.serverExpressions[index] as ServerExpression).guard))
      return this.#results[index];
    try {
      this.#results[index] = { value: this.#evaluators[index]?.() };
    } catch (error) {
      this.#results[index] = { error };
    }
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
