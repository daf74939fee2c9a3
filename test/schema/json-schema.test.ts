import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { model } from './support.ts';

// Few names and few values, so that data often fits, and often only just does not.
const NAMES = ['a', 'b', 'c'];
const name = fc.constantFrom(...NAMES);
const names = fc.uniqueArray(name, { minLength: 1, maxLength: 2 });
const TEXTS = ['', 'x', 'xyz', '14:30', '14:30:00Z', '2026-01-01', '2026-01-01T10:00:00Z', 'a@example.com'];
const scalar = fc.constantFrom(null, true, false, 0, 1, 2.5, ...TEXTS);

const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 2, withCrossShrink: true },
    scalar,
    fc.dictionary(fc.constantFrom(...NAMES, 'other'), tie('data'), { noNullPrototype: true }),
    fc.array(tie('data'), { maxLength: 3 }),
  ),
}));

const leaf = fc.constantFrom(
  ...['string', 'number', 'integer', 'boolean', 'date', 'any', 'object', 'string[]', true, false],
  ...['time', 'date', 'email'].map((format) => ({ format })),
  { type: ['string', 'null'] },
  { type: ['date', 'number'] },
  { enum: ['x', 1] },
  { const: true },
  { minLength: 2 },
  { format: 'time', pattern: '^14' },
  { minimum: 1 },
  { items: 'number', uniqueItems: true },
);

const fieldsOf = (rule) =>
  fc
    .tuple(...NAMES.map(() => fc.tuple(fc.constantFrom('', '?', '?'), rule)))
    .map((fields) => Object.fromEntries(fields.map(([mark, field], index) => [NAMES[index] + mark, field])));
const someFields = (rule) => fc.dictionary(name, rule, { minKeys: 1, maxKeys: 2 });

const { rule } = fc.letrec((tie) => {
  const branches = fc.array(tie('rule'), { minLength: 1, maxLength: 3 });
  const ties = {
    required: names,
    dependentRequired: fc.dictionary(name, names, { maxKeys: 2 }),
    dependentSchemas: fc.dictionary(name, fc.record({ required: names }), { maxKeys: 1 }),
    additionalProperties: fc.constantFrom(false, 'string'),
  };
  return {
    rule: fc.oneof(
      { maxDepth: 2 },
      leaf,
      fc.record(
        { properties: fieldsOf(fc.oneof(fc.constant('any'), tie('rule'))), ...ties },
        { requiredKeys: ['properties'] },
      ),
      fc.record({ properties: someFields(tie('rule')) }),
      fc.record({ oneOf: branches }),
      fc.record({ anyOf: branches }),
      fc.record({ items: tie('rule') }),
      fc.record({ prefixItems: branches }),
      fc.record({ not: leaf }),
    ),
  };
});

it('`schema`, as Ajv reads it, accepts just what `validate` does', () => {
  const ajv = addFormats(new Ajv2020({ allowUnionTypes: true, strictTuples: false, strictTypes: false }));
  const verdicts = { true: 0, false: 0 };
  const samples = fc.sample(data, { seed: 7, numRuns: 150 });
  const agree = fc.property(rule, fc.constantFrom('x', 'x?'), (field, key) => {
    const { schema, validate } = model(JSON.stringify({ [key]: typeof field === 'boolean' ? 'any' : field }));
    const check = ajv.compile(schema);
    for (const x of samples) {
      const fits = check({ x });
      verdicts[fits]++;
      if (fits !== (validate({ x }).errors === null)) throw new Error(`Ajv says ${fits} of ${JSON.stringify(x)}.`);
    }
  });
  fc.assert(agree, { seed: Number(process.env.SCHEMA_SEED ?? 1), numRuns: Number(process.env.SCHEMA_RUNS ?? 200) });
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(2000);
});

it.each([
  [
    'gift?: boolean\nto?: string\ndependentRequired: { gift: [to] }',
    [{ gift: false }, { gift: null }],
    [{ gift: true, to: null }],
  ],
  ['gift: { default: true }\nto?: string\ndependentRequired: { gift: [to] }', [{ gift: false }], [{}]],
  ['a: { properties: { n: { default: 1 } }, required: [n] }', [{ a: {} }], []],
  ['at: { format: time }', [{ at: '14:30' }], [{ at: '14:30:00Z' }]],
  ['a?: string\nb?: string\noneOf: [{ required: [a] }, { required: [b] }]', [{ a: 'x', b: null }], [{ a: null }]],
])('they agree on %j', (text, fitting, failing) => {
  const { schema, validate } = model(text);
  const check = addFormats(new Ajv2020({ allowUnionTypes: true })).compile(schema);
  const verdicts = [...fitting, ...failing].map((data) => [check(data), validate(data).errors === null]);
  expect(verdicts).toEqual([...fitting.map(() => [true, true]), ...failing.map(() => [false, false])]);
});
