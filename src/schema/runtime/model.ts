import { Copier, type FieldCopier } from './copy.ts';
import { violationsOf } from './failures.ts';
import { attributesOf } from './form/attributes.ts';
import { stepsOf } from './form/posted.ts';
import { readForm } from './form/read.ts';
import { fieldsOnPath } from './resolve.ts';
import { ValidationRun } from './run.ts';
import { sentenceFor, TOO_DEEP } from './sentences.ts';
import type { FieldAttributes, JsonSchema, Model, StandardResult, Validation } from './types.ts';
import type { Validator } from './validator.ts';
import { type DataObject, isObject, setField, TooDeep, valueAt } from './values.ts';

export interface ModelOptions {
  readonly name: string;
  readonly validator: Validator;
  readonly schema: JsonSchema;
  /** A faster way to copy fields, where code can be generated. */
  readonly fieldCopier?: FieldCopier;
  /** Makes the error for a path that is not declared: `step` is the part that is not among `known`. */
  readonly unknownField?: (message: string, step: string, known: string[]) => Error;
}

/** Gives one sentence for each failing field, under the field's dotted path. */
type Issues = Map<string, { path: readonly string[]; message: string }>;

export function createModel({ name, validator, schema, fieldCopier, unknownField }: ModelOptions): Model {
  const copy = new Copier(validator, fieldCopier).of(validator.root);

  function examine(input: unknown, isForm: boolean): { value: DataObject; issues: Issues | undefined } {
    const run = new ValidationRun(validator);
    let issues: Issues | undefined;
    try {
      if (isForm) issues = new Map();
      const data = issues ? readFormInto(issues, input, run) : input;
      const value = copy(data, 0, run);
      const found = run.check(validator.root, value);
      if (found) {
        issues ??= new Map();
        explain(found, issues);
      }
      return { value: isObject(value) ? value : {}, issues: issues?.size ? issues : undefined };
    } catch (error) {
      if (!(error instanceof TooDeep)) throw error;
      return { value: {}, issues: new Map([['', { path: [], message: TOO_DEEP }]]) };
    }
  }

  function explain(found: Parameters<typeof violationsOf>[0], issues: Issues): void {
    for (const violation of violationsOf(found)) {
      const { path } = violation;
      const key = path.join('.');
      if (issues.has(key)) continue;
      const labelOf = (other: string): string => shapeAt([...path.slice(0, -1), other])?.title ?? other;
      issues.set(key, {
        path,
        message: violation.rule.message ?? shapeAt(path)?.message ?? sentenceFor(violation, labelOf),
      });
    }
  }

  function shapeAt(path: readonly string[]): { title?: string; message?: string } | undefined {
    return fieldsOnPath(path, validator)[path.length]?.shape;
  }

  function validation(input: unknown, isForm: boolean): Validation {
    const { value, issues } = examine(input, isForm);
    if (!issues) return { value, errors: null };
    const errors: Record<string, string> = {};
    for (const [key, { message }] of issues) setField(errors, key, message);
    return { value, errors };
  }

  function standardResult(data: unknown): StandardResult<DataObject> {
    const { value, issues } = examine(data, false);
    if (!issues) return { value };
    const keysOf = (path: readonly string[]): (string | number)[] =>
      path.map((step, index) => (Array.isArray(valueAt(value, path.slice(0, index))) ? Number(step) : step));
    return { issues: [...issues.values()].map(({ path, message }) => ({ message, path: keysOf(path) })) };
  }

  function field(path: string): FieldAttributes {
    const steps = stepsOf(String(path));
    const fields = fieldsOnPath(steps, validator);
    const resolved = steps.length > 0 && fields[steps.length];
    if (resolved) return attributesOf(resolved);
    const message = `The model \`${name}\` has no field \`${path}\`.`;
    const known = Object.keys(fields.at(-1)?.shape.properties ?? {});
    throw (
      unknownField?.(message, steps[fields.length - 1] ?? '', known) ??
      Object.assign(new Error(message), { code: 'FIELD_UNKNOWN' })
    );
  }

  return {
    validate: (data) => validation(data, false),
    validateForm: (body) => validation(body, true),
    field,
    schema,
    '~standard': { version: 1, vendor: 'vengeance', validate: standardResult },
  };
}

function readFormInto(issues: Issues, body: unknown, run: ValidationRun): unknown {
  return readForm(body, run, (path, message) => issues.set(path.join('.'), { path, message }));
}
