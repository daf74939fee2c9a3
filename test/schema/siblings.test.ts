import { describe, expect, it } from 'vitest';
import { checker, errorOf, model } from './support.ts';

const errorsOf = (text, query) => model(text).validateForm(new URLSearchParams(query)).errors;

describe('a field that must equal another', () => {
  const SIGN_UP = 'password: { format: password, title: Password }\nagain: { const: { field: password } }';

  it('names the other by its title', () => {
    expect(errorsOf(SIGN_UP, 'password=a&again=a')).toBeNull();
    expect(errorsOf(SIGN_UP, 'password=a&again=b')).toEqual({ again: 'This must match Password.' });
    expect(errorsOf(SIGN_UP, 'password=a&again=')).toEqual({ again: 'This field is required.' });
  });

  it("keeps a repeated password's spaces, and hides it as it is typed", () => {
    expect(errorsOf(SIGN_UP, 'password=+a+&again=+a+')).toBeNull();
    expect(errorsOf(SIGN_UP, 'password=a&again=a+')).toEqual({ again: 'This must match Password.' });
    expect(model(SIGN_UP).field('again')).toEqual({ type: 'password', required: true });
  });

  it('may be left empty only if the other is', () => {
    const text = 'next?: string\nagain?: { const: { field: next }, message: Type it twice. }';
    const errors = ['', 'next=a', 'again=a'].map((query) => errorsOf(text, query));
    expect(errors).toEqual([null, { again: 'Type it twice.' }, { again: 'Type it twice.' }]);
  });

  it('compares dates by their time', () => {
    const { validate } = model('a: date\nb: { const: { field: a } }');
    expect(validate({ a: new Date('2026-01-01'), b: '2026-01-01' }).errors).toBeNull();
  });
});

describe('a bound that is another field', () => {
  it.each([
    ['minimum', [2, 3], 'Enter at least as much as Start.', 'Enter a date on or after Start.'],
    ['maximum', [1, 2], 'Enter no more than Start.', 'Enter a date on or before Start.'],
    ['exclusiveMinimum', [3], 'Enter more than Start.', 'Enter a date after Start.'],
    ['exclusiveMaximum', [1], 'Enter less than Start.', 'Enter a date before Start.'],
  ])('%s holds for numbers and dates', (keyword, fitting, ofNumbers, ofDates) => {
    for (const [type, prefix, sentence] of [
      ['integer', '', ofNumbers],
      ['date', '2026-01-0', ofDates],
    ]) {
      const text = `end: { ${keyword}: { field: start } }\nstart: { type: ${type}, title: Start }`;
      const errors = [1, 2, 3].map((end) => errorsOf(text, `start=${prefix}2&end=${prefix}${end}`));
      expect(errors).toEqual([1, 2, 3].map((end) => (fitting.includes(end) ? null : { end: sentence })));
    }
  });

  it('says nothing where the other is missing or wrong', () => {
    const text = 'start?: date\nend: { type: date, minimum: { field: start } }';
    expect(errorsOf(text, 'end=2026-01-01')).toBeNull();
    expect(Object.keys(errorsOf(text, 'start=soon&end=2026-01-01'))).toEqual(['start']);
  });

  it("holds beside a fixed bound, in each row of a list, and for the other's default", () => {
    const text = `rows:
  items:
    properties:
      low: { type: integer, default: 2 }
      high: { type: integer, minimum: { field: low }, maximum: 9 }`;
    expect(errorsOf(text, 'rows.0.high=1&rows.1.low=0&rows.1.high=1&rows.2.high=10')).toEqual({
      'rows.0.high': 'Enter at least as much as low.',
      'rows.2.high': 'Enter 9 or less.',
    });
    expect(model(text).field('rows.0.high')).toEqual({ type: 'number', max: 9, step: 1 });
  });

  it('may stand in a branch, and name a field of the object around it', () => {
    const text = `strict: boolean\nlow: number\nhigh: number
dependentSchemas:
  strict: { properties: { high: { exclusiveMinimum: { field: low } } } }`;
    expect(errorsOf(text, 'low=1&high=1')).toBeNull();
    expect(errorsOf(text, 'low=1&high=1&strict=on')).toEqual({ high: 'Enter more than low.' });
  });

  it("holds for a module's arguments", () => {
    const { check } = checker('from: date\nto: { minimum: { field: from } }');
    expect(check({ from: '2026-01-02', to: new Date('2026-01-02') })).toBeUndefined();
    expect(check({ from: '2026-01-02', to: '2026-01-01' }).message).toBe('`to` must be at least `from`.');
  });
});

it.each([
  ['start: date\nend: { minimum: { field: strat } }', 'Did you mean `start`?'],
  ['a: { type: string, const: { field: a } }', '`a` is not a field beside `a`'],
  ['a: number\nb: { properties: { c: { minimum: { field: a } } } }', '`a` is not a field beside `c`'],
  ['a: number\nb: { items: { minimum: { field: a } } }', 'has no fields beside it'],
  ['a: string\nb: { minimum: { field: a } }', '`b` cannot be compared with `a`'],
  ['a: date\nb: { type: number, minimum: { field: a } }', '`b` cannot be compared with `a`'],
  ['a: object\nb: { const: { field: a } }', '`b` cannot be compared with `a`'],
  ['a: string\nb: { const: { feild: a } }', 'write `const: { field: name }`'],
])('%j is refused', (text, words) => {
  const error = errorOf(() => model(text));
  expect([error.code, error.line]).toEqual(['KEYWORD_INVALID', 2 + text.split('\n').length]);
  expect(error.message).toContain(words);
});
