import type { AjvFailure } from './failures.ts';
import { isComposite, type Rule, walkRules } from './rule.ts';
import type { ValidationRun } from './run.ts';

/** A function that Ajv wrote. It calls back into the run for our own keywords. */
export interface Check {
  (this: ValidationRun, data: unknown): boolean;
  errors?: AjvFailure[] | null;
}

/** A root rule with the models it reaches, and the code that checks them. The same on the server and in the browser. */
export class Validator {
  readonly root: Rule;
  /** The rules that are checked on their own. Generated code refers to them by index. */
  readonly entries: Rule[];
  /** Whether one value can meet the same rule twice, so that results are worth remembering. */
  readonly revisits: boolean;
  readonly #models: ReadonlyMap<string, Rule>;
  readonly #compile: (rule: Rule, validator: Validator) => Check;
  readonly #checks = new Map<Rule, Check>();

  constructor(root: Rule, models: ReadonlyMap<string, Rule>, compile: (rule: Rule, validator: Validator) => Check) {
    const roots = new Set([root, ...models.values()]);
    const entries = new Set(roots);
    let revisits = false;
    for (const top of roots) {
      walkRules(top, (rule) => {
        revisits ||= isComposite(rule) || Boolean(rule.contains || rule.patternProperties);
        for (const branch of [...(rule.anyOf ?? []), ...(rule.oneOf ?? [])]) entries.add(branch);
        for (const test of [rule.if, rule.contains]) if (test) entries.add(test);
      });
    }
    this.root = root;
    this.entries = [...entries];
    this.revisits = revisits;
    this.#models = models;
    this.#compile = compile;
  }

  model(name: string): Rule {
    return this.#models.get(name) as Rule;
  }

  checkOf(rule: Rule): Check {
    let check = this.#checks.get(rule);
    if (!check) {
      check = this.#compile(rule, this);
      this.#checks.set(rule, check);
    }
    return check;
  }
}
