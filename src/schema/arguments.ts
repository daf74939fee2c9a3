import type { Declaration, Models } from './declaration.ts';
import { firstViolation } from './first-violation.ts';
import { checkDefault, link } from './link.ts';
import { isPrivateAt } from './private-fields.ts';
import { type ArgumentProblem, problemOf } from './problems.ts';
import type { Violation } from './runtime/failures.ts';
import { fieldsOnPath } from './runtime/resolve.ts';
import { comparesFields, isComposite, type Rule, requiredFields } from './runtime/rule.ts';
import { type DataObject, getField, isObject, valueAt } from './runtime/values.ts';

export type { ArgumentProblem };

/** Checks calls of one module. It ignores undeclared arguments, takes `undefined` as missing, and changes nothing. */
export interface ArgumentChecker {
  readonly required: readonly string[];
  checkOne(name: string, value: unknown): ArgumentProblem | undefined;
  check(args: Record<string, unknown>): ArgumentProblem | undefined;
}

/** `defaults` is the Defaults fence, whose names are optional too. Throws if any default does not fit. */
export function argumentChecker(declaration: Declaration, models: Models, defaults: DataObject): ArgumentChecker {
  const fields = new Map(Object.entries(declaration.rule.properties ?? {}));
  const fromFence = [...fields].filter(([name, rule]) => Object.hasOwn(defaults, name) && rule.default === undefined);
  for (const [name, rule] of fromFence) fields.set(name, { ...rule, optional: true });
  const root: Rule = { ...declaration.rule, properties: Object.fromEntries(fields) };
  const validator = link(declaration, models, root);
  for (const [name] of fromFence) {
    const at = declaration.positions.get(name);
    checkDefault(validator, fields.get(name) as Rule, name, defaults[name], at, 'The value in Defaults');
  }

  function explain(violation: Violation | undefined, args: DataObject): ArgumentProblem | undefined {
    if (!violation) return undefined;
    const above = violation.path.slice(0, -1);
    const owner = valueAt(args, above);
    const owners = fieldsOnPath(above, validator).map(({ shape }) => shape);
    const declared = owners.at(-1)?.properties ?? {};
    const problem = problemOf(
      violation,
      isObject(owner) ? Object.keys(owner).filter((name) => !Object.hasOwn(declared, name)) : [],
      isPrivateAt(violation.path, declaration, models),
    );
    const model = owners.findLast((shape) => shape.model)?.model;
    return model && !problem.fix ? { ...problem, model } : problem;
  }

  function violationOf(name: string, value: unknown): Violation | undefined {
    const rule = fields.get(name);
    if (!rule) return undefined;
    if (value !== undefined) return firstViolation(validator, rule, value, [name]);
    return rule.optional ? undefined : { path: [name], keyword: 'required', params: {}, rule, value };
  }

  function check(args: DataObject): ArgumentProblem | undefined {
    for (const name of fields.keys()) {
      const violation = violationOf(name, getField(args, name));
      if (violation) return explain(violation, args);
    }
    if (!root.dependentRequired && !isComposite(root) && !comparesFields(root)) return undefined;
    // Rules that tie arguments together are about what the module will see.
    const given = Object.entries(args).filter(([, value]) => value !== undefined);
    const seen = { ...defaults, ...declaration.defaults, ...Object.fromEntries(given) };
    return explain(firstViolation(validator, root, seen, []), args);
  }

  return {
    required: requiredFields(root),
    checkOne: (name, value) => explain(violationOf(name, value), { [name]: value }),
    check,
  };
}
