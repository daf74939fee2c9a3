import { expect, test } from 'vitest';
import { printType } from '../../src/schema/typescript.ts';
import { declare } from '../schema/support.ts';

const flat = (fields, side) => printType(fields, { side, models: 'M' }).replace(/\s+/g, ' ');
const printed = (text, side = 'given') => flat({ declaration: declare(text) }, side).slice(2, -3);

test.each([
  ['a: integer', 'a: number'],
  ['a?: string', 'a?: string | null | undefined'],
  ['a: any', 'a: any'],
  ['a: object', 'a: { [name: string]: any; }'],
  ['a: array', 'a: readonly any[]'],
  ['a: date[][]', 'a: readonly (readonly (Date | string)[])[]'],
  ['a?: function', 'a?: ((...args: any[]) => any) | null | undefined'],
  ['a: shop.Item[]', 'a: readonly M["shop.Item"][]'],
  ['a-b: { enum: [x, 1, null] }', '"a-b": "x" | 1 | null'],
  ['a: { type: [string, shop.Item] }', 'a: string | M["shop.Item"]'],
  ['a: { prefixItems: [string, number], minItems: 1, items: false }', 'a: readonly [string, number?]'],
  ['a: { additionalProperties: number }', 'a: { [name: string]: number; }'],
  ['a: { allOf: [shop.Item, { properties: { b: string } }] }', 'a: M["shop.Item"] & { b: string; }'],
  ['a: { type: string, anyOf: [{ minLength: 2 }, { const: x }] }', 'a: string & (string | "x")'],
  ['a: string\nanyOf: [{ required: [b] }, { required: [c] }]', 'a: string'],
])('%j is given as %s', (text, type) => {
  expect(printed(text)).toBe(type);
});

test('a default may be left out by a caller, and is there for a template and in a value', () => {
  const text = 'a: { type: date, default: "2020-01-01" }';
  expect(['given', 'seen', 'value'].map((side) => printed(text, side).split('*/ ')[1])).toEqual([
    'a?: Date | string | null | undefined',
    'a: Date | string',
    'a: Date | null',
  ]);
});

test('Defaults give the types of their values, and make declared names optional', () => {
  const fields = { declaration: declare('a: { enum: [x, y] }'), defaults: { a: 'x', b: [], c: null, d: [{ e: 1 }] } };
  expect(flat(fields, 'seen').replace(/\/\*\*.*?\*\/ /g, '')).toBe(
    '{ a: "x" | "y"; b: any[]; c: any; d: { e: number; [name: string]: any; }[]; }',
  );
  expect(flat(fields, 'given')).toContain('a?: "x" | "y" | null | undefined');
});

test('a description is a doc comment, which its text cannot end', () => {
  expect(printed('a: { type: string, description: "As in */ or\\nso", deprecated: true }')).toBe(
    '/** * As in *\\/ or * so * @deprecated */ a: string',
  );
});
