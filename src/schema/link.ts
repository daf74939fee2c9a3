/*
 * A Model or Attributes fence becomes a validator in three steps. `syntax/` parses its YAML or JSON to one tree with
 * positions. `read/` spells out the shorthands in that tree, which gives a `Rule`: JSON Schema with a few keywords of
 * our own. Then `link`, in this file, joins the rule to the models that it names. Each rule is compiled by `ajv/` when
 * it is first checked.
 *
 * What runs after that is in `runtime/`. It uses nothing of Node, because browsers and builds run it too.
 */

import { VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';
import { compiler } from './ajv/compile.ts';
import { type Declaration, type Models, reachedModels } from './declaration.ts';
import { firstViolation } from './first-violation.ts';
import { problemOf } from './problems.ts';
import type { WrittenDefault } from './read/rules.ts';
import { Copier } from './runtime/copy.ts';
import { branchesOf, hasType, type Rule } from './runtime/rule.ts';
import { ValidationRun } from './runtime/run.ts';
import { Validator } from './runtime/validator.ts';
import { TooDeep } from './runtime/values.ts';

const QUOTE_IT = 'If it is meant as text, put it in quotes.';

/** Joins a declaration to its models, and finds the mistakes that show only then. */
export function link(declaration: Declaration, models: Models, root: Rule = declaration.rule): Validator {
  const reached = reachedModels(declaration, models);
  refuseEndlessModels(reached);
  const validator = new Validator(root, new Map(Array.from(reached, ([name, { rule }]) => [name, rule])), compiler());
  for (const { writtenDefaults } of new Set([declaration, ...reached.values()])) {
    for (const written of writtenDefaults) {
      checkDefault(validator, written.rule, written.field, written.rule.default, written.at);
      if (reached.size > 0) refuseEndlessDefault(validator, written);
    }
  }
  return validator;
}

export function checkDefault(
  validator: Validator,
  rule: Rule,
  field: string,
  value: unknown,
  at: Position | undefined,
  subject = 'The default',
): void {
  const violation = firstViolation(validator, rule, value, [field]);
  if (!violation) return;
  const { message, fix = 'Change the default, or the type.' } = problemOf(violation);
  throw new VengeanceError('DEFAULT_INVALID', {
    message: `${subject} does not fit: ${message}`,
    // By now `1.10` and `007` have lost digits, so the number cannot be shown in quotes.
    fix: typeof violation.value === 'number' && hasType(violation.rule, 'string') ? QUOTE_IT : fix,
    at,
  });
}

/** In a model that contains itself, `{}` as a default would be filled in with itself. */
function refuseEndlessDefault(validator: Validator, { field, rule, at }: WrittenDefault): void {
  if (typeof rule.default !== 'object') return;
  try {
    new Copier(validator).of(rule)(rule.default, 0, new ValidationRun(validator));
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    const message = `The default of \`${field}\` has a default inside it, and so on without end.`;
    throw new VengeanceError('DEFAULT_INVALID', { message, fix: 'Remove it, and put `?` after the name.', at });
  }
}

/** A model may contain itself in a field. One that is defined as itself has no meaning. */
function refuseEndlessModels(models: Models): void {
  const done = new Set<string>();
  function visit(rule: Rule, owner: Declaration, trail: readonly string[]): void {
    for (const inner of [...branchesOf(rule), ...(rule.allOf ?? []), rule.not, rule.if]) {
      if (inner) visit(inner, owner, trail);
    }
    const name = rule.model;
    const model = name === undefined || done.has(name) ? undefined : models.get(name);
    if (name === undefined || !model) return;
    if (trail.includes(name)) {
      throw new VengeanceError('KEYWORD_INVALID', {
        message: `The model \`${name}\` is defined as itself: ${[...trail.slice(trail.indexOf(name)), name].join(' → ')}.`,
        fix: 'A model can name itself only as the type of a field.',
        at: owner.references.find((reference) => reference.name === name)?.at,
      });
    }
    visit(model.rule, model, [...trail, name]);
    done.add(name);
  }
  for (const [name, model] of models) visit(model.rule, model, [name]);
}
