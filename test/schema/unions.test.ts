import { describe, expect, it } from 'vitest';
import { errorOf, model } from './support.ts';

const ONLY_ONE = 'Give only one of the alternatives.';
const union = (keyword, ...branches) => model(`a: { ${keyword}: [${branches.join(', ')}] }`);
const post = ({ validateForm }, query) => validateForm(new URLSearchParams(query));
const [CARD, BANK] = ['{ properties: { card: string } }', '{ properties: { iban: string, days?: integer } }'];

describe('oneOf', () => {
  it('refuses data that fits two branches, and keeps it to be shown again', () => {
    const expected = { value: { a: { card: '1', iban: '2' } }, errors: { a: ONLY_ONE } };
    expect(union('oneOf', CARD, BANK).validate({ a: { card: '1', iban: '2', other: 3 } })).toEqual(expected);
    expect(post(union('oneOf', CARD, BANK), 'a.card=1&a.iban=2&a.other=3')).toEqual(expected);
  });

  it('does so at the top of a fence', () => {
    const Pay = model(`oneOf: [${CARD}, ${BANK}]`);
    expect(post(Pay, 'card=1&iban=2').errors).toEqual({ '': ONLY_ONE });
    expect(post(Pay, 'card=&iban=2&days=3&_csrf=x')).toEqual({ value: { iban: '2', days: 3 }, errors: null });
  });

  it('takes an unticked checkbox of another branch for nothing', () => {
    const Pay = union('oneOf', CARD, '{ properties: { invoice: boolean } }');
    expect(post(Pay, 'a.card=1')).toEqual({ value: { a: { card: '1' } }, errors: null });
    expect(post(Pay, 'a.card=1&a.invoice=on').errors).toEqual({ a: ONLY_ONE });
  });

  it('judges before undeclared fields are dropped', () => {
    const Pay = union('oneOf', '{ properties: { card: string }, additionalProperties: false }', CARD);
    const expected = { value: { a: { card: '1' } }, errors: null };
    expect(Pay.validate({ a: { card: '1', other: 1 } })).toEqual(expected);
    expect(post(Pay, 'a.card=1&a.other=1')).toEqual(expected);
    expect(Pay.validate({ a: { card: '1' } }).errors).toEqual({ a: ONLY_ONE });
  });

  it("judges a form's text once it is converted", () => {
    expect(post(union('oneOf', 'integer', 'string'), 'a=2')).toEqual({ value: { a: 2 }, errors: null });
    expect(post(union('oneOf', 'integer', 'number'), 'a=2').errors).toEqual({ a: ONLY_ONE });
  });

  it('refuses text that is both a date and a string', () => {
    expect(union('anyOf', '{ oneOf: [date, string] }').validate({ a: '2026-01-01' }).errors).toEqual({ a: ONLY_ONE });
  });

  it('takes text for a date, though a Date is an object too', () => {
    expect(union('oneOf', 'object', 'date').validate({ a: '2026-01-01' }).errors).toBeNull();
  });

  it('counts defaults, however deep', () => {
    const branch = '{ properties: { b: { properties: { n: { default: 1 } }, required: [n] } } }';
    expect(union('oneOf', branch, CARD).validate({ a: { b: {} } })).toEqual({
      value: { a: { b: { n: 1 } } },
      errors: null,
    });
  });
});

describe('anyOf', () => {
  it('keeps the fields of each branch that fits, and of no other', () => {
    const Pay = union('anyOf', CARD, BANK, '{ properties: { admin: boolean, code: string } }');
    const expected = { value: { a: { card: '1', iban: '2', days: 3 } }, errors: null };
    expect(Pay.validate({ a: { card: '1', iban: '2', days: 3, admin: true } })).toEqual(expected);
    expect(post(Pay, 'a.card=1&a.iban=2&a.days=3&a.admin=on')).toEqual(expected);
  });

  it('keeps nested fields, and those that patterns declare', () => {
    const [first, second] = ['x', 'y'].map(
      (name) =>
        `{ properties: { b: { properties: { ${name}: integer } } }, patternProperties: { '^${name}': integer } }`,
    );
    const a = { b: { x: 1, y: 2 }, x1: 1, y1: 2 };
    expect(union('anyOf', first, second).validate({ a: { ...a, z: 3 } })).toEqual({ value: { a }, errors: null });
  });

  it('fills in the defaults of the first branch that fits', () => {
    const Pay = union('anyOf', '{ properties: { x: { default: 1 } } }', '{ properties: { y: { default: 2 } } }');
    expect(Pay.validate({ a: {} }).value).toEqual({ a: { x: 1 } });
  });

  it('finds no fault in a field that is dropped', () => {
    expect(post(union('anyOf', CARD, BANK), 'a.card=1&x=1&x.y=2')).toEqual({
      value: { a: { card: '1' } },
      errors: null,
    });
  });
});

describe('`true` and `false` as schemas', () => {
  it.each([
    ['{ oneOf: [true, string] }', 1, 'x'],
    ['{ anyOf: [false, string] }', 'x', 1],
    ['{ if: string, then: true, else: false }', 'x', 1],
    ['{ not: false, type: string }', 'x', 1],
    ['{ prefixItems: [true, false] }', [1], [1, 2]],
    ['{ contains: true }', [1], []],
    ['{ properties: { b: true, c: false } }', { b: 1 }, { b: 1, c: 1 }],
    ["{ patternProperties: { '^x': false } }", {}, { x: 1 }],
    ['{ dependentSchemas: { b: false } }', { c: 1 }, { b: 1 }],
  ])('%s', (text, fits, fails) => {
    const { validate } = model(`a: ${text}`);
    expect([fits, fails].map((a) => validate({ a }).errors === null)).toEqual([true, false]);
  });

  it('at the top of a fence, one is taken for a misplaced default', () => {
    expect(errorOf(() => model('open: false')).message).toContain('{ type: boolean, default: false }');
  });
});
