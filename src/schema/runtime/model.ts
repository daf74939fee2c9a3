import { Copier, type FieldCopier } from './copy.ts';
import { violationsOf } from './failures.ts';
import { attributesOf } from './form/attributes.ts';
import type { ListReader } from './form/lists.ts';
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
  ValidateFormOptions,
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
  /** Only a model that declares a list needs it, so a bundle may leave it out. */
  readonly Lists?: typeof ListReader | undefined;
  /** Makes the error for a path that is not declared: `step` is the part that is not among `known`. */
  readonly unknownField?: (message: string, step: string, known: string[]) => Error;
}

/** What is wrong with one field, before the app has had its say. */
type Finding = Pick<Issue, 'rule' | 'limit' | 'message'> & { readonly path: readonly string[] };

/** The first finding for each failing field, under the field's dotted path. */
type Findings = Map<string, Finding>;

export function createModel({ name, validator, schema, fieldCopier, Lists, unknownField }: ModelOptions): Model {
  const copy = new Copier(validator, fieldCopier).of(validator.root);

  /** `form` is given if the input is a form's body. */
  function examine(input: unknown, form?: { files: unknown }): { value: DataObject; findings: Findings | undefined } {
    const run = new ValidationRun(validator);
    try {
      let findings: Findings | undefined = form && new Map();
      const value = findings ? formValue(input, form?.files, run, findings) : copy(input, 0, run);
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

  /** Notes in `findings` what could not be read for certain, unless the model drops that field anyway. */
  function formValue(body: unknown, files: unknown, run: ValidationRun, findings: Findings): unknown {
    const unclear: [path: string[], message: string][] = [];
    const data = readForm(body, files, run, Lists && new Lists(validator), (...found) => unclear.push(found));
    const value = copy(data, 0, run);
    for (const [path, message] of unclear.filter(([path]) => valueAt(value, path) !== undefined)) {
      findings.set(path.join('.'), { path, rule: 'ambiguous', limit: undefined, message });
    }
    return value;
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
    validate: (data: unknown, options?: ValidateOptions) => validation(data, options),
    validateForm: (body: unknown, options?: ValidateFormOptions) =>
      validation(body, options, { files: options?.files }),
    field,
    schema,
    '~standard': { version: 1, vendor: 'vengeance', validate: standardResult },
  };
}
