import { Copier, type FieldCopier } from './copy.ts';
import { faultsOf } from './failures.ts';
import { attributesOf } from './form/attributes.ts';
import { stepsOf } from './form/posted.ts';
import { readForm } from './form/read.ts';
import type { Program } from './program.ts';
import { placesOn } from './resolve.ts';
import { Run } from './run.ts';
import { sentenceFor, TOO_DEEP } from './sentences.ts';
import type { FieldAttributes, JsonSchema, Model, StandardResult, Validation } from './types.ts';
import { type Data, isObject, setField, TooDeep, valueAt } from './values.ts';

export interface ModelParts {
  readonly name: string;
  readonly program: Program;
  readonly schema: JsonSchema;
  /** A faster way to copy fields, where code can be generated. */
  readonly fieldCopier?: FieldCopier;
  /** Makes the error for a path that is not declared: `step` is the part that is not among `known`. */
  readonly unknownField?: (message: string, step: string, known: string[]) => Error;
}

/** By dotted path, with one sentence each. */
type Issues = Map<string, { path: readonly string[]; message: string }>;

export function createModel({ name, program, schema, fieldCopier, unknownField }: ModelParts): Model {
  const copy = new Copier(program, fieldCopier).of(program.root);

  function examine(input: unknown, isForm: boolean): { value: Data; issues: Issues | undefined } {
    const run = new Run(program);
    let issues: Issues | undefined;
    try {
      if (isForm) issues = new Map();
      const data = issues ? readFormInto(issues, input, run) : input;
      const value = copy(data, 0, run);
      const found = run.check(program.root, value);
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

  function explain(found: Parameters<typeof faultsOf>[0], issues: Issues): void {
    for (const fault of faultsOf(found)) {
      const { path } = fault;
      const key = path.join('.');
      if (issues.has(key)) continue;
      const labelOf = (other: string): string => shapeAt([...path.slice(0, -1), other])?.title ?? other;
      issues.set(key, { path, message: fault.rule.message ?? shapeAt(path)?.message ?? sentenceFor(fault, labelOf) });
    }
  }

  function shapeAt(path: readonly string[]): { title?: string; message?: string } | undefined {
    return placesOn(path, program)[path.length]?.shape;
  }

  function validation(input: unknown, isForm: boolean): Validation {
    const { value, issues } = examine(input, isForm);
    if (!issues) return { value, errors: null };
    const errors: Record<string, string> = {};
    for (const [key, { message }] of issues) setField(errors, key, message);
    return { value, errors };
  }

  function standardResult(data: unknown): StandardResult<Data> {
    const { value, issues } = examine(data, false);
    if (!issues) return { value };
    const keysOf = (path: readonly string[]): (string | number)[] =>
      path.map((step, index) => (Array.isArray(valueAt(value, path.slice(0, index))) ? Number(step) : step));
    return { issues: [...issues.values()].map(({ path, message }) => ({ message, path: keysOf(path) })) };
  }

  function field(path: string): FieldAttributes {
    const steps = stepsOf(String(path));
    const places = placesOn(steps, program);
    const place = steps.length > 0 && places[steps.length];
    if (place) return attributesOf(place);
    const message = `The model \`${name}\` has no field \`${path}\`.`;
    const known = Object.keys(places.at(-1)?.shape.properties ?? {});
    throw (
      unknownField?.(message, steps[places.length - 1] ?? '', known) ??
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

function readFormInto(issues: Issues, body: unknown, run: Run): unknown {
  return readForm(body, run, (path, message) => issues.set(path.join('.'), { path, message }));
}
