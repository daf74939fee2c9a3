import { Copier, type FieldCopier } from './copy.ts';
import { violationsOf } from './failures.ts';
import { attributesOf } from './form/attributes.ts';
import { stepsOf } from './form/posted.ts';
import { readForm } from './form/read.ts';
import { brokenRule } from './issues.ts';
import { fieldsOnPath } from './resolve.ts';
import type { Rule } from './rule.ts';
import { ValidationRun } from './run.ts';
import { sentenceFor, TOO_DEEP } from './sentences.ts';
import type {
  FieldAttributes,
  Issue,
  JsonSchema,
  Model,
  StandardResult,
  ValidateOptions,
  Validation,
} from './types.ts';
import type { Validator } from './validator.ts';
import { type DataObject, isIndex, isObject, MAX_DEPTH, setField, TooDeep, valueAt } from './values.ts';

export interface ModelOptions {
  readonly name: string;
  readonly validator: Validator;
  readonly schema: JsonSchema;
  /** A faster way to copy fields, where code can be generated. */
  readonly fieldCopier?: FieldCopier;
  /** Makes the error for a path that is not declared: `step` is the part that is not among `known`. */
  readonly unknownField?: (message: string, step: string, known: string[]) => Error;
}

/** What is wrong with one field, before the app has had its say. */
type Finding = Pick<Issue, 'rule' | 'limit' | 'message'> & { readonly path: readonly string[] };

/** The first finding for each failing field, under the field's dotted path. */
type Findings = Map<string, Finding>;

export function createModel({ name, validator, schema, fieldCopier, unknownField }: ModelOptions): Model {
  const copy = new Copier(validator, fieldCopier).of(validator.root);

  /** `form` is given if the input is a form's body. */
  function examine(input: unknown, form?: { files: unknown }): { value: DataObject; findings: Findings | undefined } {
    const run = new ValidationRun(validator);
    try {
      let findings: Findings | undefined = form && new Map();
      const report = (path: string[], message: string): unknown =>
        findings?.set(path.join('.'), { path, rule: 'ambiguous', limit: undefined, message });
      const value = copy(form ? readForm(input, form.files, run, report) : input, 0, run);
      // A field that is dropped cannot be at fault.
      if (findings)
        for (const [key, { path }] of findings) if (valueAt(value, path) === undefined) findings.delete(key);
      const found = run.check(validator.root, value);
      if (found) {
        findings ??= new Map();
        explain(found, findings);
      }
      return { value: isObject(value) ? value : {}, findings: findings?.size ? findings : undefined };
    } catch (error) {
      if (!(error instanceof TooDeep)) throw error;
      return { value: {}, findings: new Map([['', { path: [], rule: 'depth', limit: MAX_DEPTH, message: TOO_DEEP }]]) };
    }
  }

  function explain(found: Parameters<typeof violationsOf>[0], findings: Findings): void {
    for (const violation of violationsOf(found)) {
      const { path } = violation;
      const key = path.join('.');
      if (findings.has(key)) continue;
      const labelOf = (other: string): string => titleAt([...path.slice(0, -1), other]);
      const message = violation.rule.message ?? shapeAt(path)?.message ?? sentenceFor(violation, labelOf);
      findings.set(key, { path, ...brokenRule(violation, labelOf), message });
    }
  }

  function shapeAt(path: readonly string[]): Rule | undefined {
    return fieldsOnPath(path, validator)[path.length]?.shape;
  }

  /** An item with no title goes by that of its list. */
  function titleAt(path: readonly string[]): string {
    const last = path.at(-1) ?? '';
    return shapeAt(path)?.title ?? (isIndex(last) && path.length > 1 ? titleAt(path.slice(0, -1)) : last);
  }

  function validation(input: unknown, options: ValidateOptions | undefined, form?: { files: unknown }): Validation {
    const { value, findings } = examine(input, form);
    if (!findings) return { value, errors: null };
    const errors: Record<string, string> = {};
    for (const [key, finding] of findings) {
      const replaced = options?.message?.({ ...finding, path: key, title: titleAt(finding.path) });
      setField(errors, key, replaced ?? finding.message);
    }
    return { value, errors };
  }

  function standardResult(data: unknown): StandardResult<DataObject> {
    const { value, findings } = examine(data);
    if (!findings) return { value };
    const keysOf = (path: readonly string[]): (string | number)[] =>
      path.map((step, index) => (Array.isArray(valueAt(value, path.slice(0, index))) ? Number(step) : step));
    return { issues: [...findings.values()].map(({ path, message }) => ({ message, path: keysOf(path) })) };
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
    validate: (data, options) => validation(data, options),
    validateForm: (body, options) => validation(body, options, { files: options?.files }),
    field,
    schema,
    '~standard': { version: 1, vendor: 'vengeance', validate: standardResult },
  };
}
