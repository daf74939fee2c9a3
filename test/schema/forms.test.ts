import { once } from 'node:events';
import express5 from 'express';
import express4 from 'express4';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { formsAndValues } from './arbitrary-forms.ts';
import { model } from './support.ts';

const REQUIRED = 'This field is required.';
const SEVERAL = 'Several values were sent for this field, which takes only one.';

let server: import('node:http').Server;
let received: unknown;

beforeAll(async () => {
  const app = express5();
  for (const [version, express] of Object.entries({ 4: express4, 5: express5 })) {
    for (const extended of [true, false]) {
      app.post(`/${version}/${extended}`, express.urlencoded({ extended }), (req, res) => {
        received = req.body;
        res.end();
      });
    }
  }
  server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
});

afterAll(() => {
  server.closeAllConnections();
  server.close();
});

const parsedAt = (route) => async (pairs) => {
  const url = `http://127.0.0.1:${server.address().port}${route}`;
  expect((await fetch(url, { method: 'POST', body: new URLSearchParams(pairs) })).status).toBe(200);
  return received;
};

/** Encoded as multipart and parsed again, as it would arrive. */
function multipart(pairs) {
  const form = new FormData();
  for (const [name, value] of pairs) form.append(name, value);
  return pairs.length > 0 ? new Response(form).formData() : form;
}

const WAYS = [
  ['Express 5, extended', parsedAt('/5/true')],
  ['Express 5, simple', parsedAt('/5/false')],
  ['Express 4, extended', parsedAt('/4/true')],
  ['Express 4, simple', parsedAt('/4/false')],
  ['URLSearchParams', (pairs) => new URLSearchParams(pairs)],
  ['FormData', multipart],
];

const GROUP = 'a: { properties: { b: integer, c?: boolean } }';
const ROWS = 'a: { items: { properties: { n: integer, on: boolean } } }';
const many = Array.from({ length: 150 }, (_, index) => index);

// The fields, the body, and the value.
const READ = [
  ['a: string\nb: number\nc: date', 'a=+Ada+&b=%091.5+&c=+2026-03-04', { a: 'Ada', b: 1.5, c: new Date('2026-03-04') }],
  ['a: string\nb: { enum: [1, 2] }\nc: integer', 'a=007&b=2&c=-0', { a: '007', b: 2, c: 0 }],
  ['a: date', 'a=2026-03-04T10:30', { a: new Date('2026-03-04T10:30Z') }],
  ['a: { format: password }', 'a=+x+', { a: ' x ' }],
  ['a: { maxLength: 3 }', 'a=x%0D%0Ay%0D%0A', { a: 'x\ny' }],
  ['a?: string\nb?: number\nc: { default: 3 }', 'a=&b=+&c=&other=1', { c: 3 }],
  ['a: boolean\nb?: boolean\nc: { type: boolean, default: true }', '', { a: false, b: false, c: false }],
  [
    'a: boolean\nb: boolean\nc: boolean\nd: boolean',
    'a=on&b=TRUE&c=False&d=0',
    { a: true, b: true, c: false, d: false },
  ],
  ['a: boolean\nb: boolean\nc: boolean', 'a=false&a=true&b=1&b=0&c=&c=on', { a: true, b: false, c: true }],
  ['a: { enum: [x, y] }', 'a=&a=y', { a: 'y' }],
  [
    'a: integer[]\nb: integer[]\nc: integer[]\nd: integer[]',
    'a=1&b=1&b=&b=2&c[]=3',
    { a: [1], b: [1, 2], c: [3], d: [] },
  ],
  ["a: { type: 'string[]', default: [x] }\nb: { type: 'string[]', default: [x] }", 'a=', { a: [], b: ['x'] }],
  ['a: integer[]', many.map((n) => `a=${n}`).join('&'), { a: many }],
  ['a: integer[]', many.map((n) => `a[${149 - n}]=${149 - n}`).join('&'), { a: many }],
  [GROUP, 'a[b]=1&a[c]=on', { a: { b: 1, c: true } }],
  [GROUP, 'a.b=1', { a: { b: 1, c: false } }],
  [GROUP, 'a.b=1&a[c]=0&a[c]=1', { a: { b: 1, c: true } }],
  ['a?: { properties: { b: integer } }', 'a[b]=', {}],
  [
    ROWS,
    'a[10][n]=3&a[2][n]=1&a[2][on]=0&a[2][on]=1&a[5][n]=',
    {
      a: [
        { n: 1, on: true },
        { n: 3, on: false },
      ],
    },
  ],
  [ROWS, 'a.0.n=1', { a: [{ n: 1, on: false }] }],
  [
    ROWS,
    'a[999999999][n]=2&a[0][n]=1',
    {
      a: [
        { n: 1, on: false },
        { n: 2, on: false },
      ],
    },
  ],
  ['a: { prefixItems: [boolean, integer] }', 'a.1=5', { a: [false, 5] }],
  ['a: { anyOf: [integer, { const: all }] }\nb: { anyOf: [integer, string] }', 'a=all&b=2', { a: 'all', b: 2 }],
  ['constructor: string\ntoString?: string', 'constructor=Lotus', { constructor: 'Lotus' }],
  ['entries: integer', 'entries=1', { entries: 1 }],
];

// The fields, the body, and words of the error of `a`.
const REFUSED = [
  ['a: string', 'a=+', REQUIRED],
  ['a: string', 'a=x&a=y', SEVERAL],
  ['a: string', 'a[b]=x', 'Enter text.'],
  ['a: number', 'a=1,234', 'A comma can mean thousands or decimals'],
  ['a: integer', 'a=1.000', 'A dot can mean thousands or decimals'],
  ['a: number', 'a=1+234', 'without spaces or separators'],
  ['a: integer', 'a=9007199254740993', 'too many digits'],
  ['a: number', 'a=0x10', 'Enter a number.'],
  ['a: number', 'a=Infinity', 'Enter a number.'],
  ['a: date', 'a=03/04/2026', 'The day and month could be either way round'],
  ['a: { format: date }', 'a=31.12.2026', 'Write the date as year-month-day'],
  ['a: date', 'a=2026-02-30', 'Enter a real date'],
  ['a: boolean', 'a=maybe', 'Choose yes or no.'],
  ['a: { const: true }', '', 'This must be checked.'],
  ['a: { minItems: 1 }', '', 'Give at least 1 item.'],
  [GROUP, 'a=1', 'This must be a group of fields.'],
  ['a?: string\nb?: boolean\ndependentRequired: { b: [a] }', 'a=&b=on', 'required when b is given'],
];

describe.each(WAYS)('a form by %s', (_way, bodyOf) => {
  const post = async (text, query) => model(text).validateForm(await bodyOf([...new URLSearchParams(query)]));

  it.each(READ.map((row, index) => [index, ...row]))('is read: %i, %j', async (_index, text, query, value) => {
    expect(await post(text, query)).toEqual({ value, errors: null });
  });

  it.each(REFUSED)('is refused: %j, %j', async (text, query, words) => {
    expect((await post(text, query)).errors).toEqual({ a: expect.stringContaining(words) });
  });

  it('keeps what was typed, and counts rows as they are in the value', async () => {
    expect(await post(ROWS, 'a[3][n]=1&a[7][n]=+1,5')).toEqual({
      value: {
        a: [
          { n: 1, on: false },
          { n: '1,5', on: false },
        ],
      },
      errors: { 'a.1.n': expect.stringContaining('comma') },
    });
  });

  it('changes no prototype', async () => {
    const query = '__proto__[x]=1&a.__proto__.x=1&a[constructor][prototype][x]=1';
    const { value, errors } = await post('a: object', query);
    expect([errors, Object.keys(value), Object.keys(value.a).sort()]).toEqual([
      null,
      ['a'],
      ['__proto__', 'constructor'],
    ]);
    expect([value.x, value.a.x, {}.x]).toEqual([undefined, undefined, undefined]);
  });

  it('gives back any valid value that a browser posts', async () => {
    const roundTrip = fc.asyncProperty(formsAndValues, async ({ fields, value, pairs }) => {
      expect(model(JSON.stringify(fields)).validateForm(await bodyOf(pairs))).toStrictEqual({ value, errors: null });
    });
    await fc.assert(roundTrip, { seed: 20_260_304, numRuns: 120 });
  });
});

describe('other bodies', () => {
  it('are empty if no parser ran', () => {
    expect(model('a: string').validateForm(undefined).errors).toEqual({ a: REQUIRED });
  });

  it('may hold files, of which an empty input is missing', () => {
    const form = new FormData();
    form.append('photo', new File(['x'], 'a.png'));
    form.append('cv', new File([], ''));
    const { value, errors } = model('photo: object\ncv: object').validateForm(form);
    expect([value.photo.name, errors]).toEqual(['a.png', { cv: REQUIRED }]);
  });

  it('may hold a list that is nearly all holes', () => {
    const a = ['1'];
    a[999_999_999] = '2';
    expect(model('a: integer[]').validateForm({ a })).toEqual({ value: { a: [1, 2] }, errors: null });
  });

  it('may be JSON, and are not changed', () => {
    const body = Object.freeze({ a: 1.5, b: true, c: null, d: Object.freeze([' x ']) });
    const { value } = model('a: number\nb: boolean\nc?: string\nd: string[]').validateForm(body);
    expect(value).toEqual({ a: 1.5, b: true, d: ['x'] });
  });
});
