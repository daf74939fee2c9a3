import type { Condition, Gate, Inputs, Probe } from '../../flow/gates.ts';
import type { Probes } from './plan.ts';

export type Result = { readonly value: unknown } | { readonly error: unknown };

/** One pass through a site: which of its gates server data leaves open, and what its probes give. */
export class Passage {
  readonly #site: Inputs;
  readonly #probes: Probes;
  readonly #results: Result[] = [];

  constructor(site: Inputs, probes: Probes) {
    this.#site = site;
    this.#probes = probes;
  }

  isOpen(gate: Gate | undefined): boolean {
    return !gate || (this.isOpen(gate.parent) && this.#holds(gate.condition));
  }

  /** Undefined for a probe that is ruled out, which is never run. */
  result(index: number): Result | undefined {
    if (this.#results[index] || !this.isOpen((this.#site.probes[index] as Probe).gate)) return this.#results[index];
    try {
      this.#results[index] = { value: this.#probes[index]?.() };
    } catch (error) {
      this.#results[index] = { error };
    }
    return this.#results[index];
  }

  #holds(condition: Condition): boolean {
    if ('all' in condition) return condition.all.every((part) => this.#holds(part));
    if ('any' in condition) return condition.any.some((part) => this.#holds(part));
    // A test that throws leads nowhere.
    const result = this.result(condition.probe);
    if (!result || 'error' in result) return false;
    if (condition.equals === undefined) return !!result.value === condition.is;
    const other = this.result(condition.equals);
    return other !== undefined && 'value' in other && (result.value === other.value) === condition.is;
  }
}
