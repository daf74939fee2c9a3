import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { describe, expect, it } from 'vitest';
import { SENTENCES } from './samples.ts';
import { errorOf, model } from './support.ts';

const REQUIRED = 'This field is required.';
const TOO_DEEP = { '': 'This is nested past the limit of 100 levels.' };

describe('validate', () => {
  const Order = model(
    `author:
  properties: { name: string, born?: date }
items: t.Line[]
note?: string
tags: { type: 'string[]', default: [new] }`,
    { 't.Line': 'price: { minimum: 0 }\ncount: { type: integer, default: 1 }' },
  );

  it('fills in defaults and drops undeclared fields at every level, and leaves the data alone', () => {
    const data = { author: { name: 'Ada', born: '1815-12-10', admin: true }, items: [{ price: 2, id: 7 }], x: 1 };
    const before = structuredClone(data);
    expect(Order.validate(data)).toStrictEqual({
      value: { author: { name: 'Ada', born: new Date('1815-12-10') }, items: [{ price: 2, count: 1 }], tags: ['new'] },
      errors: null,
    });
    expect(data).toStrictEqual(before);
  });

  it('gives a fresh copy of a default, and keeps null', () => {
    const data = { author: { name: '' }, items: [] };
    Order.validate(data).value.tags.push('changed');
    expect(Order.validate(data).value.tags).toEqual(['new']);
    expect(Order.validate({ ...data, note: null, tags: null })).toEqual({
      value: { ...data, note: null, tags: null },
      errors: null,
    });
  });

  it('names every failing path, and converts nothing but dates', () => {
    expect(Order.validate({ author: {}, items: [{ price: -1 }, { price: '2' }, null] }).errors).toEqual({
      'author.name': REQUIRED,
      'items.0.price': 'Enter 0 or more.',
      'items.1.price': 'Enter a number.',
      'items.2': REQUIRED,
    });
  });

  it.each([[undefined], ['text'], [5], [[]]])('refuses %j as a whole', (data) => {
    expect(Order.validate(data)).toEqual({ value: {}, errors: { '': 'This must be a group of fields.' } });
  });

  it.each(SENTENCES)('%j takes %j, and explains %j', (field, good, bad, sentence) => {
    const { validate } = model(`a: ${field}`);
    expect(validate({ a: good }).errors).toBeNull();
    expect(validate({ a: bad }).errors).toEqual({ a: sentence });
  });

  it('lets `message` replace each sentence of its field', () => {
    const { validate } = model('a: { minLength: 3, format: email, message: No. }\nb: { type: t.B, message: Give b. }', {
      't.B': 'c: string',
    });
    for (const a of [undefined, null, 5, 'x', 'long'])
      expect(validate({ a }).errors).toEqual({ a: 'No.', b: 'Give b.' });
    expect(validate({ a: 'a@b.c', b: {} }).errors).toEqual({ 'b.c': REQUIRED });
  });

  it('makes one field required by another, which null and false do not', () => {
    const { validate } = model(
      'gift?: { type: boolean, title: Gift wrap }\nto?: string\ndependentRequired: { gift: [to] }',
    );
    for (const gift of [undefined, null, false]) expect(validate({ gift }).errors).toBeNull();
    expect(validate({ gift: true, to: null }).errors).toEqual({
      to: 'This field is required when Gift wrap is given.',
    });
  });

  it('reads instances by their getters, and gives plain objects', () => {
    class Author {
      readonly #name = 'Ada';
      get name() {
        return this.#name;
      }
    }
    expect(Order.validate({ author: new Author(), items: [] }).value.author).toStrictEqual({ name: 'Ada' });
  });

  it('takes `__proto__` and `constructor` as data', () => {
    const { validate } = model('open: object\nconstructor?: string');
    const { value, errors } = validate(JSON.parse('{"__proto__": {"a": 1}, "open": {"__proto__": {"admin": true}}}'));
    expect([JSON.stringify(value), errors]).toEqual(['{"open":{"__proto__":{"admin":true}}}', null]);
    expect(value.open.admin).toBeUndefined();
  });

  it('takes any text as the name of a field', () => {
    const name = 'a"b\'c\\`${d}/~1\u2028e';
    const { validate } = model(`${JSON.stringify(name)}: integer`);
    expect(validate({ [name]: 1 })).toEqual({ value: { [name]: 1 }, errors: null });
    expect(validate({ [name]: 'x' }).errors).toEqual({ [name]: 'Enter a whole number.' });
  });

  it('keeps other fields where a keyword speaks of them', () => {
    const { validate } = model(`map: { additionalProperties: integer }
shut: { properties: { a?: string }, additionalProperties: false }
named: { properties: { a: string }, required: [b] }`);
    const { value, errors } = validate({ map: { x: 1, y: 'z' }, shut: { b: 1 }, named: { b: 1, c: 2 } });
    expect(errors).toEqual({ 'map.y': 'Enter a whole number.', 'shut.b': 'This field is not allowed.' });
    expect(value.named).toEqual({ b: 1 });
  });
});

describe('rules that combine', () => {
  const Payment = model('pay: { oneOf: [t.Card, t.Bank] }', {
    't.Card': 'kind: { const: card }\nnumber: string',
    't.Bank': 'kind: { const: bank }\niban: string\ndays: { default: 30 }',
  });

  it('keep the fields and defaults of the alternative that fits', () => {
    expect(Payment.validate({ pay: { kind: 'bank', iban: 'x', number: 'y' } })).toEqual({
      value: { pay: { kind: 'bank', iban: 'x', days: 30 } },
      errors: null,
    });
  });

  it('report the nearest alternative, or else the options of all', () => {
    expect(Payment.validate({ pay: { kind: 'bank', number: 'y' } }).errors).toEqual({ 'pay.iban': REQUIRED });
    expect(Payment.validate({ pay: { kind: 'cash' } }).errors).toEqual({ 'pay.kind': 'Choose card or bank.' });
  });

  it('report all of the nearest alternative if the wrong option is one that all share', () => {
    const size = 'size: { enum: [s, m] }';
    const { validate } = model('anyOf: [t.A, t.B]', { 't.A': `${size}\na: string`, 't.B': `${size}\nb: string` });
    expect(validate({ size: 'x' }).errors).toEqual({ size: 'Choose s or m.', a: REQUIRED });
  });

  it('report each of two nulls', () => {
    const { validate } = model('a: t.B\nb: t.B\nc?: { anyOf: [string, number] }', { 't.B': 'n: number' });
    expect(validate({ a: null, b: null }).errors).toEqual({ a: REQUIRED, b: REQUIRED });
  });

  it('extend a nested field of another model', () => {
    const { validate } = model(
      'a: { properties: { q: string } }\nl: { items: { properties: { q: string } } }\nallOf: [t.B]',
      {
        't.B': 'a: { properties: { p: string } }\nl: { items: { properties: { p: string } } }',
      },
    );
    const both = { p: '1', q: '2' };
    expect(validate({ a: { ...both, r: 3 }, l: [both] })).toEqual({ value: { a: both, l: [both] }, errors: null });
  });

  it('choose a branch by a default too', () => {
    const Thing = model(`kind: { enum: [a, b], default: a }
allOf:
  - if: { properties: { kind: { const: a } } }
    then: { properties: { n: integer } }`);
    expect(Thing.validate({ n: 4 })).toEqual({ value: { kind: 'a', n: 4 }, errors: null });
    expect(Thing.validateForm({ n: '4' })).toEqual({ value: { kind: 'a', n: 4 }, errors: null });
    expect(Thing.validate({ kind: 'b', n: 4 })).toEqual({ value: { kind: 'b' }, errors: null });
  });
});

describe('the limit of 100 levels', () => {
  const nest = (levels, wrap, core = {}) => Array.from({ length: levels }).reduce(wrap, core);
  const chain = (levels, core) => nest(levels, (next) => ({ next }), core);
  const NODE = 'next?: t.Thing\nend?: { anyOf: [date, "null"] }';

  it.each([
    ['a recursive model', NODE],
    ['any', 'next: any'],
    ['a recursive union', 'next?: { anyOf: [string, t.Thing] }\nend?: date'],
    ['a model that extends itself', 'next?: t.Thing\nend?: date\nallOf: [{ properties: { next?: t.Thing } }]'],
  ])('holds for %s', (_name, text) => {
    const Thing = model(text);
    const core = { end: new Date(0) };
    expect(Thing.validate(chain(100, core))).toEqual({ value: chain(100, core), errors: null });
    for (const levels of [101, 100_000]) expect(Thing.validate(chain(levels)).errors).toEqual(TOO_DEEP);

    const posted = (levels) => Thing.validateForm({ [`${'next.'.repeat(levels)}end`]: '1970-01-01' });
    expect(posted(100).errors).toBeNull();
    for (const levels of [101, 100_000]) expect(posted(levels).errors).toEqual(TOO_DEEP);
    expect(Thing.validateForm(chain(100_000)).errors).toEqual(TOO_DEEP);
  });

  it('holds for lists and for cycles, but not for what is dropped', () => {
    const { validate } = model('next?: t.Thing\nlist?: array');
    const cycle = {};
    cycle.next = cycle;
    expect(validate(cycle).errors).toEqual(TOO_DEEP);
    expect(validate({ list: nest(100, (item) => [item], 1) }).errors).toBeNull();
    expect(validate({ list: nest(101, (item) => [item], 1) }).errors).toEqual(TOO_DEEP);
    expect(validate({ other: cycle })).toEqual({ value: {}, errors: null });
  });
});

describe('schema', () => {
  const strictAjv = addFormats(new Ajv2020({ allowUnionTypes: true }));

  it('stands alone, with recursive models under $defs', () => {
    const { schema } = model('name: { type: string, message: Hi. }\nboss?: t.Thing\npets: t.Pet[]', {
      't.Pet': 'born: date',
    });
    expect(schema.$schema).toBe('https://json-schema.org/draft/2020-12/schema');
    const fits = strictAjv.compile(JSON.parse(JSON.stringify(schema)));
    const withPet = (born) => ({ name: 'a', pets: [], boss: { name: 'b', boss: null, pets: [{ born }] } });
    expect([fits(withPet('2026-01-01')), fits(withPet('soon'))]).toEqual([true, false]);
  });

  // JSON Schema has no bounds for dates and no functions, and its `time` has a zone.
  it.each(SENTENCES.filter(([field]) => !/date, m|function|time/.test(field)))('agrees on %j', (field, good, bad) => {
    const fits = strictAjv.compile(model(`a: ${field}`).schema);
    expect([fits({ a: good }), fits({ a: bad })]).toEqual([true, false]);
  });
});

describe('field', () => {
  it.each([
    ['a: { minLength: 2, maxLength: 9 }', { type: 'text', minlength: 2, maxlength: 9, required: true }],
    ['a?: { format: email }', { type: 'email' }],
    ["a?: { pattern: '^[a-z-]+$' }", { type: 'text', pattern: '^[a-z\\-]+$' }],
    ["a?: { pattern: 'x|y' }", { type: 'text', pattern: '[\\s\\S]*(?:x|y)[\\s\\S]*' }],
    ['a: { minimum: 0, default: 1 }', { type: 'number', min: 0, step: 'any' }],
    ['a?: { type: integer, exclusiveMinimum: 0, maximum: 9.5 }', { type: 'number', min: 1, max: 9, step: 1 }],
    ['a?: { multipleOf: 0.05, minimum: 0.12 }', { type: 'number', min: 0.15, step: 0.05 }],
    ['a?: { type: date, exclusiveMaximum: 2026-01-01 }', { type: 'date', max: '2025-12-31' }],
    ['a?: { type: date, format: date-time }', { type: 'datetime-local', step: 'any' }],
    ['a: boolean', { type: 'checkbox' }],
    ['a: { const: true }', { type: 'checkbox', required: true }],
    ['a: string[]', { multiple: true }],
  ])('%j', (text, attributes) => {
    expect(model(text).field('a')).toStrictEqual(attributes);
  });

  const { field } = model('main: t.Line\nspare?: t.Line\nlines: t.Line[]', { 't.Line': 'price: integer' });

  it('follows paths, and requires only what must always be filled in', () => {
    const price = { type: 'number', step: 1 };
    expect(field('main.price')).toEqual({ ...price, required: true });
    for (const path of ['spare.price', 'lines.0.price', 'lines[3][price]']) expect(field(path)).toEqual(price);
  });

  it('refuses an unknown path, with the nearest name', () => {
    const error = errorOf(() => field('main.prise'));
    expect(error.code).toBe('FIELD_UNKNOWN');
    expect(error.message).toContain('Did you mean `price`?');
    expect(errorOf(() => field('lines.price')).message).toContain('`items.0.price`');
  });
});
