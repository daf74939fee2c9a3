import express from 'express';
import supertest from 'supertest';
import { describe, expect, it } from 'vitest';
import { model } from './support.ts';

const REQUIRED = 'This field is required.';
const LOST = expect.stringContaining('The body parser dropped the numbers');
const COLUMNS = 'name: string[]\nqty: integer[]';
const ROWS = 'rows: { items: { properties: { name: string, ok: boolean } } }';
const QTY = 'qty: { additionalProperties: integer }';

/** Posts a query through `express.urlencoded`, and gives the body that it makes. */
const parsedBy = (extended) => async (query) => {
  let body: unknown;
  const app = express().post('/', express.urlencoded({ extended }), (req, res) => {
    body = req.body;
    res.end();
  });
  await supertest(app).post('/').type('form').send(query);
  return body;
};

// The fields, the body, the value, and the errors. Every parser keeps what these need.
const ALWAYS = [
  ['d: boolean[]', 'd.1=on&d.3=on', { d: [false, true, false, true] }],
  ['d: boolean[]', 'd[0]=0&d[1]=0&d[1]=on&d[2]=0', { d: [false, true, false] }],
  ['d: { items: boolean, minItems: 3, maxItems: 3 }', 'd.1=on', { d: [false, true, false] }],
  ['d: boolean[][]', 'd.0.1=on&d.2.0=on', { d: [[false, true], [], [true]] }],
  ['d: boolean[]', 'd.1000=on', { d: [...Array(1000).fill(false), true] }],
  ['d: boolean[]', 'd[1001]=on', { d: [] }, { d: 'This list is read by position, up to the limit of 1000.' }],
  [ROWS, 'rows[0][name]=&rows[0][ok]=0&rows[1][name]=a&rows[1][ok]=0', { rows: [{ name: 'a', ok: false }] }],
  [ROWS, 'rows[0][name]=&rows[0][ok]=0&rows[0][ok]=1', { rows: [{ ok: true }] }, { 'rows.0.name': REQUIRED }],
  ['r: { items: { properties: { ok: boolean } } }', 'r[0][ok]=0&r[1][ok]=1', { r: [{ ok: false }, { ok: true }] }],
  [COLUMNS, 'name=a&qty=1&name=&qty=&name=c&qty=3', { name: ['a', 'c'], qty: [1, 3] }],
  [COLUMNS, 'name[]=&qty[]=1&name[]=b&qty[]=2', { name: [null, 'b'], qty: [1, 2] }, { 'name.0': REQUIRED }],
  [COLUMNS, 'name=a&qty=1&name=&qty=2', { name: ['a'], qty: [1, 2] }],
  [COLUMNS, 'name=&name=b&qty=1&qty=2&qty=3', { name: ['b'], qty: [1, 2, 3] }],
  [COLUMNS, 'name.5=a&qty.5=1&name.90000=b&qty.90000=2', { name: ['a', 'b'], qty: [1, 2] }],
  ['a: string[]\nb: { items: { type: [string, null] } }', 'a=x&b=&a=y&b=z', { a: ['x', 'y'], b: [null, 'z'] }],
  [
    'a: string[]\nok: boolean[]',
    'a.0=&a.1=x&a.2=y&ok.1=on',
    { a: [null, 'x', 'y'], ok: [false, true] },
    { 'a.0': REQUIRED },
  ],
  ['a: { items: { enum: [x] } }\nb: string[]', 'a=&a=x&b=y&b=z', { a: ['x'], b: ['y', 'z'] }],
  [QTY, 'qty.7=2&qty.12=5', { qty: { 7: 2, 12: 5 } }],
  [QTY, 'qty[4711]=2', { qty: { 4711: 2 } }],
];

// `extended: true` closes the gaps in these, so there the model can only say so.
const WITH_INDEXES = [
  ['d: boolean[]', 'd[1]=on&d[3]=on', { d: [false, true, false, true] }],
  ['d: { prefixItems: [boolean, boolean] }', 'd[1]=on', { d: [false, true] }],
  [QTY, 'qty[7]=2&qty[12]=5', { qty: { 7: 2, 12: 5 } }],
  ['r: { additionalProperties: { properties: { n: integer } } }', 'r[7][n]=2', { r: { 7: { n: 2 } } }],
];

describe.each([
  ['URLSearchParams', (query) => new URLSearchParams(query), true],
  ['the simple parser', parsedBy(false), true],
  ['the extended parser', parsedBy(true), false],
])('a form by %s', (_way, bodyOf, keepsIndexes) => {
  it.each(ALWAYS.map(([text, query, value, errors = null]) => [text, query, { value, errors }]))(
    'keeps its positions: %j, %j',
    async (text, query, expected) => expect(model(text).validateForm(await bodyOf(query))).toEqual(expected),
  );

  it.each(WITH_INDEXES)('keeps its indexes, or names the cause: %j, %j', async (text, query, value) => {
    const result = model(text).validateForm(await bodyOf(query));
    if (keepsIndexes) expect(result).toEqual({ value, errors: null });
    else expect(result.errors).toEqual({ [Object.keys(value)[0]]: LOST });
  });
});

it('a list with holes keeps its indexes', () => {
  const body = { qty: Object.assign([], { 7: '2' }), d: Object.assign([], { 1: 'on' }) };
  expect(model(`${QTY}\nd: boolean[]`).validateForm(body).value).toEqual({ qty: { 7: 2 }, d: [false, true] });
});
