import type { Shape } from '../flow/shape.ts';
import type { Declaration, Models } from './declaration.ts';
import { plainSchema } from './plain-schema.ts';
import { mapRule, type Rule } from './runtime/rule.ts';
import { isObject } from './runtime/values.ts';
import { type DeclaredShapes, shapesOf } from './shape.ts';

/** The keywords that hold a value which the field may have. */
const VALUES = ['default', 'examples', 'const', 'enum'];

/**
 * A model as the browser gets it. An object arrives there without its private fields, so they are optional, and the
 * model holds no value of theirs. One that a visitor types, such as a password, is still checked by its other rules.
 */
export function forBrowser(declaration: Declaration, models: Models): Declaration {
  const shapes = shapesOf(declaration, models);
  if (!shapes.root?.hasPrivate) return declaration;
  const rule = withoutPrivateValues(declaration.rule, false, shapes);
  return { ...declaration, rule, schema: plainSchema(rule), writtenDefaults: [] };
}

/** Whether a path leads to a private field, or into one. */
export function isPrivateAt(path: readonly string[], declaration: Declaration, models: Models): boolean {
  let shape: Shape | undefined = shapesOf(declaration, models).root;
  for (const key of path) {
    if (shape?.isPrivate?.(key)) return true;
    shape = shape?.member(key);
  }
  return false;
}

function withoutPrivateValues(rule: Rule, isInPrivate: boolean, shapes: DeclaredShapes): Rule {
  const isPrivate = isInPrivate || !!rule.private;
  const shape = shapes.of([rule]);
  const copy = mapRule(rule, (inner) => withoutPrivateValues(inner, isPrivate, shapes));
  if (isPrivate) for (const keyword of VALUES) delete copy[keyword];
  if (rule.private) copy.optional = true;
  if (rule.required) copy.required = rule.required.filter((name) => !shape?.isPrivate(name));
  if (copy.default) copy.default = withoutPrivateFields(copy.default, shape);
  if (Array.isArray(copy.examples)) copy.examples = copy.examples.map((it) => withoutPrivateFields(it, shape));
  return copy;
}

function withoutPrivateFields(value: unknown, shape: Shape | undefined): unknown {
  if (Array.isArray(value)) return value.map((item, index) => withoutPrivateFields(item, shape?.member(`${index}`)));
  if (!shape || !isObject(value)) return value;
  const fields = Object.entries(value).filter(([name]) => !shape.isPrivate?.(name));
  return Object.fromEntries(fields.map(([name, field]) => [name, withoutPrivateFields(field, shape.member(name))]));
}
