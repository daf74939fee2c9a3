import type { Declaration, Models } from './declaration.ts';
import { firstFault } from './first-fault.ts';
import { checkDefault, link } from './link.ts';
import { type ArgumentProblem, problemOf } from './problems.ts';
import type { Fault } from './runtime/failures.ts';
import { placesOn } from './runtime/resolve.ts';
import { isComposite, type Rule, requiredFields } from './runtime/rule.ts';
import { type Data, getField, isObject, valueAt } from './runtime/values.ts';

export type { ArgumentProblem };

/** Checks calls of one module. It ignores undeclared arguments, takes `undefined` as missing, and changes nothing. */
export interface ArgumentChecker {
  readonly required: readonly string[];
  checkOne(name: string, value: unknown): ArgumentProblem | undefined;
  check(args: Record<string, unknown>): ArgumentProblem | undefined;
}

/** `defaults` is the Defaults fence, whose names are optional too. Throws if any default does not fit. */
export function argumentChecker(declaration: Declaration, models: Models, defaults: Data): ArgumentChecker {
  const fields = new Map(Object.entries(declaration.rule.properties ?? {}));
  const fromFence = [...fields].filter(([name, rule]) => Object.hasOwn(defaults, name) && rule.default === undefined);
  for (const [name, rule] of fromFence) fields.set(name, { ...rule, optional: true });
  const root: Rule = { ...declaration.rule, properties: Object.fromEntries(fields) };
  const program = link(declaration, models, root);
  for (const [name] of fromFence) {
    const at = declaration.positions.get(name);
    checkDefault(program, fields.get(name) as Rule, name, defaults[name], at, 'The value in Defaults');
  }

  function explain(fault: Fault | undefined, args: Data): ArgumentProblem | undefined {
    if (!fault) return undefined;
    const above = fault.path.slice(0, -1);
    const owner = valueAt(args, above);
    const declared = placesOn(above, program).at(-1)?.shape.properties ?? {};
    return problemOf(fault, isObject(owner) ? Object.keys(owner).filter((name) => !Object.hasOwn(declared, name)) : []);
  }

  function faultOf(name: string, value: unknown): Fault | undefined {
    const rule = fields.get(name);
    if (!rule) return undefined;
    if (value !== undefined) return firstFault(program, rule, value, [name]);
    return rule.optional ? undefined : { path: [name], keyword: 'required', params: {}, rule, value };
  }

  function check(args: Data): ArgumentProblem | undefined {
    for (const name of fields.keys()) {
      const fault = faultOf(name, getField(args, name));
      if (fault) return explain(fault, args);
    }
    if (!root.dependentRequired && !isComposite(root)) return undefined;
    // Rules that tie arguments together are about what the module will see.
    const given = Object.entries(args).filter(([, value]) => value !== undefined);
    const seen = { ...defaults, ...declaration.defaults, ...Object.fromEntries(given) };
    return explain(firstFault(program, root, seen, []), args);
  }

  return {
    required: requiredFields(root),
    checkOne: (name, value) => explain(faultOf(name, value), { [name]: value }),
    check,
  };
}
