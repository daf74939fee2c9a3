import { expect, it } from 'vitest';
import { pages } from '../docs/pages.ts';
import { SENTENCES } from './samples.ts';
import { model } from './support.ts';

function issuesOf(validate, data) {
  const issues = [];
  validate(data, { message: (issue) => void issues.push(issue) });
  return issues;
}

it.each([
  ['string', undefined, 'required', undefined],
  ['string', null, 'required', undefined],
  ['integer', 'x', 'type', 'integer'],
  ['{ enum: [s, m] }', 1, 'enum', ['s', 'm']],
  ['{ const: true }', false, 'const', true],
  ['{ minLength: 3 }', 'x', 'minLength', 3],
  ["{ pattern: '^a' }", 'x', 'pattern', '^a'],
  ['{ format: email }', 'x', 'format', 'email'],
  ['{ type: date, minimum: 2026-01-01 }', '2025-01-01', 'minimum', '2026-01-01'],
  ['{ prefixItems: [string], items: false }', ['a', 'b'], 'maxItems', 1],
  ['{ const: { field: b } }', 'x', 'const', 'The other'],
  ['{ type: file, maxBytes: 1 }', new File(['ab'], 'a'), 'maxBytes', 1],
  ['{ type: file, accept: .pdf }', new File(['ab'], 'a'), 'accept', '.pdf'],
])('%s, given %j, breaks the rule %s', (field, a, rule, limit) => {
  const { validate } = model(`a: ${field}\nb: { type: string, title: The other }`);
  const data = { a, b: 'secret' };
  expect(issuesOf(validate, data)).toEqual([{ path: 'a', rule, limit, title: 'a', message: validate(data).errors.a }]);
});

it('every rule that can be broken is in the docs', () => {
  const { validate } = model(SENTENCES.map(([field], index) => `f${index}: ${field}`).join('\n'));
  const issues = issuesOf(validate, Object.fromEntries(SENTENCES.map((row, index) => [`f${index}`, row[2]])));
  expect(issues.length).toBe(SENTENCES.length);
  expect(issues.filter(({ rule }) => !pages.get('docs/models.md').includes(`\`${rule}\``))).toEqual([]);
});

it("replaces a field's own sentence too, unless it gives nothing", () => {
  const { validateForm } = model('a: { type: string, title: Name, message: Own. }\nb: string');
  const message = ({ path, title, message }) => (path === 'a' ? `${title}: ${message}` : undefined);
  expect(validateForm({}, { message }).errors).toEqual({ a: 'Name: Own.', b: 'This field is required.' });
});

it('hears of ambiguous input, of needs between fields, and of items by the title of their list', () => {
  const text =
    'n: { type: array, items: number, title: Sizes }\ngift: boolean\nto?: string\ndependentRequired: { gift: [to] }';
  expect(issuesOf(model(text).validateForm, new URLSearchParams('n=1,5&gift=on'))).toMatchObject([
    { path: 'n.0', rule: 'ambiguous', title: 'Sizes' },
    { path: 'to', rule: 'dependentRequired', limit: 'gift' },
  ]);
});

it('hears of data that is nested too deeply', () => {
  const a = [];
  a.push(a);
  expect(issuesOf(model('a: any').validate, { a })).toMatchObject([{ path: '', rule: 'depth', limit: 100 }]);
});

it('a model can still be given to `map`', () => {
  expect([{}].map(model('a: string').validateForm)[0].errors).toEqual({ a: 'This field is required.' });
});
