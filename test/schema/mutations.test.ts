import fc from 'fast-check';
import { expect, it } from 'vitest';
import { VengeanceError } from '../../src/diagnostics/error.ts';
import { argumentChecker } from '../../src/schema/arguments.ts';
import { readDeclaration } from '../../src/schema/declaration.ts';
import { compileModel } from '../../src/schema/model.ts';
import { KEYWORDS } from '../../src/schema/read/keywords.ts';
import { FIRST_LINE, fence } from './support.ts';

const SEED = 4711;

const YAML = `a?: &text { type: string, minLength: 1, pattern: '^[a-z]+$', message: No. }
b:
  type: t.Thing[]
  default: []
c?:
  properties: { a: date, b?: *text }
  dependentRequired: { a: [b] }
d?: { anyOf: [integer, { enum: [s, m] }], default: m }`;
const JSON_TEXT = '{ "a?": "string[]", // note\n"b": { "properties": { "c": { "minimum": 1, "default": 2 } } } }';
const PIECES = [
  ...'{}[],:#&*!|>?-\'"\\\t\n @%',
  '\n  ',
  ': ',
  '[]',
  '<<: ',
  '? ',
  '---\n',
  'null',
  '.inf',
  '__proto__',
];

const names = fc.constantFrom('a', 'b', 'c', 'd', 'constructor', '0');
const scalars = fc.constantFrom(null, true, false, 0, 1, 2, -1.5, '', 'a', 'm', 'on', '1', '1,5', '2026-01-01');
const { data } = fc.letrec((tie) => ({
  data: fc.oneof({ maxDepth: 3 }, scalars, fc.array(tie('data'), { maxLength: 3 }), tie('record')),
  record: fc.dictionary(fc.oneof(names, fc.constantFrom('__proto__', 'a.b', 'b[0]', 'c[]', '')), tie('data')),
}));
const inputs = fc.array(fc.dictionary(names, data), { minLength: 3, maxLength: 3 });

/** Reads a fence and uses all that it gives. Only reading may throw, and only a `VengeanceError` inside the fence. */
function isUsable(source, samples) {
  let model: ReturnType<typeof compileModel>;
  let checker: ReturnType<typeof argumentChecker>;
  try {
    const declaration = readDeclaration(source);
    model = compileModel('t.Thing', declaration, new Map());
    checker = argumentChecker(declaration, new Map([['t.Thing', declaration]]), {});
  } catch (error) {
    if (!(error instanceof VengeanceError)) throw error;
    expect(error.line).toBeGreaterThanOrEqual(FIRST_LINE);
    expect(error.line).toBeLessThan(FIRST_LINE + source.text.split('\n').length - 1);
    return false;
  }
  for (const name of Object.keys(model.schema.properties)) model.field(name);
  for (const sample of samples) {
    checker.check(sample);
    for (const { errors } of [model.validate(sample), model.validateForm(sample)]) {
      expect(Object.values(errors ?? {}).join(' ')).not.toMatch(/undefined|NaN|\[object/);
    }
  }
  return true;
}

/** Both outcomes must occur often, or the test would show little. */
function checkAll(sources, numRuns) {
  let usable = 0;
  const property = fc.property(sources, inputs, (source, samples) => {
    if (isUsable(source, samples)) usable++;
  });
  fc.assert(property, { seed: SEED, numRuns });
  expect(usable).toBeGreaterThan(numRuns / 50);
  expect(usable).toBeLessThan(numRuns * 0.9);
}

it.each([
  ['yaml', YAML],
  ['json', JSON_TEXT],
])('mutated %s gives a model or a VengeanceError', (language, original) => {
  const edit = fc.tuple(fc.nat(original.length), fc.nat(2), fc.constantFrom('', 'a', ...PIECES));
  const apply = (text, [at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut);
  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  checkAll(
    edits.map((list) => fence(list.reduce(apply, original), language)),
    1000,
  );
});

it('any mix of keywords gives a model or a VengeanceError', () => {
  const types = fc.constantFrom(
    ...'string number integer boolean date object array function any'.split(' '),
    't.Thing',
    'date[]',
  );
  const some = (items) => fc.array(items, { minLength: 1, maxLength: 2 });
  const { fields } = fc.letrec((tie) => {
    const rule = tie('rule');
    const values = {
      type: fc.oneof(types, some(types)),
      text: fc.constant('Some text.'),
      flag: fc.boolean(),
      count: fc.nat(2),
      bound: fc.constantFrom(0, 1.5, 1e308, '2026-01-01'),
      step: fc.constantFrom(1, 0.1, 5e-324),
      pattern: fc.constantFrom('', '^a$', '[a-]'),
      format: fc.constantFrom('date', 'date-time', 'email', 'regex', 'password'),
      option: scalars,
      options: some(scalars),
      names: some(names),
      dependencies: fc.dictionary(names, some(names), { maxKeys: 1 }),
      rule,
      'rule or flag': fc.oneof(rule, fc.boolean()),
      rules: some(rule),
      fields: tie('fields'),
      'rules by name': fc.dictionary(names, rule, { maxKeys: 1 }),
      'rules by pattern': fc.dictionary(names, rule, { maxKeys: 1 }),
    };
    const keywords = [...KEYWORDS].map(([name, { takes }]) => fc.tuple(fc.constant(name), values[takes] ?? data));
    const mapping = some(fc.oneof(...keywords)).map(Object.fromEntries);
    return {
      rule: fc.oneof({ maxDepth: 3 }, types, { arbitrary: mapping, weight: 3 }),
      fields: some(
        fc.tuple(
          fc.tuple(names, fc.constantFrom('', '?')).map((parts) => parts.join('')),
          rule,
        ),
      ).map(Object.fromEntries),
    };
  });
  checkAll(
    fields.map((top) => fence(JSON.stringify(top), 'json')),
    1000,
  );
});
