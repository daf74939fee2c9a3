import type { Condition, Guard, Inputs, ServerExpression } from '../../flow/guards.ts';
import type { Evaluators } from './plan.ts';

export type Result = { readonly value: unknown } | { readonly error: unknown };

/** One pass through a site: which of its guards server data leaves open, and what its server expressions give. */
export class SiteEvaluation {
  readonly #site: Inputs;
  readonly #evaluators: Evaluators;
  readonly #results: Result[] = [];

  constructor(site: Inputs, evaluators: Evaluators) {
    this.#site = site;
    this.#evaluators = evaluators;
  }

  isOpen(guard: Guard | undefined): boolean {
    return !guard || (this.isOpen(guard.parent) && this.#holds(guard.condition));
  }

  /** Undefined for a server expression that is ruled out, which is never run. */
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
    // A test that throws leads nowhere.
    const result = this.result(condition.serverExpression);
    if (!result || 'error' in result) return false;
    if (condition.equals === undefined) return !!result.value === condition.is;
    const other = this.result(condition.equals);
    return other !== undefined && 'value' in other && (result.value === other.value) === condition.is;
  }
}
