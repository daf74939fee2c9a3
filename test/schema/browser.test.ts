import vm from 'node:vm';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { modelModuleSource } from '../../src/schema/browser.ts';
import { describeInBrowser } from '../support/browser.ts';
import { SENTENCES } from './samples.ts';
import { declare, declareAll, model } from './support.ts';

const OTHERS = {
  't.Card': 'kind: { const: card }\nnumber: { minLength: 4, message: Too short. }',
  't.Bank': 'kind: { const: bank }\ndays: { type: integer, default: 30 }',
};
const ORDER = `note: { default: 'require("x") </script>' }
on?: { type: date, minimum: 2026-01-01 }
gift?: boolean
to?: string
constructor?: string
pay?: { oneOf: [t.Card, t.Bank] }
parts?: t.Thing[]
dependentRequired: { gift: [to] }
allOf:
  - if: { properties: { note: { const: rush } } }
    then: { properties: { hours: integer } }`;

async function bundle(text) {
  const contents = modelModuleSource('t.Thing', declare(text), declareAll(OTHERS), 'browser');
  const stdin = { contents, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, globalName: 'bundled', write: false });
  return outputFiles[0].text;
}

async function withoutEval(text) {
  const context = vm.createContext({ URL }, { codeGeneration: { strings: false } });
  expect(() => vm.runInContext('new Function("")', context)).toThrow('Code generation from strings disallowed');
  return vm.runInContext(`${await bundle(text)}; bundled.default`, context);
}

describe('a model bundled for the browser, where eval is refused', () => {
  it('holds no value of a private field, and does without that field', async () => {
    const text = `
pin: { minLength: 4, private: true }
key: { enum: [PLANTED], default: PLANTED, examples: [PLANTED], private: true }
bank: { properties: { iban: { type: string, private: true } }, default: { iban: PLANTED } }`;
    expect(await bundle(text)).not.toContain('PLANTED');
    const { validate } = await withoutEval(text);
    expect(validate({})).toEqual({ value: { bank: {} }, errors: null });
    expect(Object.keys(validate({ pin: '1' }).errors)).toEqual(['pin']);
  });

  it('gives every sentence', async () => {
    const { validate } = await withoutEval(SENTENCES.map(([field], index) => `f${index}: ${field}`).join('\n'));
    const column = (place) => Object.fromEntries(SENTENCES.map((row, index) => [`f${index}`, row[place]]));
    expect(validate(column(1)).errors).toBeNull();
    expect(validate(column(2)).errors).toEqual(column(3));
  });

  it('gives what the server gives', async () => {
    const [browser, server] = [await withoutEval(ORDER), model(ORDER, OTHERS)];
    const cycle = { parts: [] };
    cycle.parts.push(cycle);
    const inputs = [
      {},
      { on: '2026-03-04', pay: { kind: 'bank', other: 1 }, parts: [{ constructor: 'x' }] },
      { on: new Date(0), gift: true, pay: { kind: 'card', number: '1' }, parts: [{ note: 'rush', pay: { kind: 1 } }] },
      cycle,
      null,
    ];
    for (const input of inputs) {
      expect(browser.validate(input)).toEqual(server.validate(input));
      expect(browser['~standard'].validate(input)).toEqual(server['~standard'].validate(input));
    }
    const form = new URLSearchParams('on=03/04/2026&gift=on&pay[kind]=bank&pay[days]=1,5&note=rush&hours=2');
    expect(Object.keys(browser.validateForm(form).errors).sort()).toEqual(['on', 'pay.days', 'to']);
    expect(browser.validateForm(form)).toEqual(server.validateForm(form));
    expect([browser.schema, browser.field('on')]).toEqual([server.schema, server.field('on')]);
    expect(() => browser.field('none')).toThrow('has no field `none`');
  });

  it('compares fields, judges files, keeps positions and takes other sentences', async () => {
    const text = 'a: date\nb: { minimum: { field: a } }\nc: { accept: .pdf }\nd: { maxBytes: 1 }\ne: boolean[]';
    const body = { a: '2026-01-02', b: '2026-01-01', c: new File([], 'c.txt'), 'e[1]': 'on' };
    const files = [{ fieldname: 'd', originalname: 'd', mimetype: 'a/b', size: 2 }];
    const message = ({ rule, limit }) => `${rule} ${limit}`;
    const { value, errors } = (await withoutEval(text)).validateForm(body, { files, message });
    expect([value.e, errors]).toEqual([[false, true], { b: 'minimum a', c: 'accept .pdf', d: 'maxBytes 1' }]);
  });

  it('holds the code for files, comparisons and lists only if it has them', async () => {
    const marks = async (text) => {
      const code = await bundle(text);
      return ['"*/*"', 'asDates:', 'read by position'].map((mark) => code.includes(mark));
    };
    expect(await marks('a: string')).toEqual([false, false, false]);
    expect(await marks('a: string\nb: { const: { field: a } }\nc: { items: { accept: .pdf } }')).toEqual([
      true,
      true,
      true,
    ]);
  });
});

describeInBrowser('a form made from field()', (open) => {
  // A field, a text that fits it, and one that does not.
  const INPUTS = [
    ["{ pattern: '^[a-z-]+$' }", 'a-b', 'a_b'],
    ["{ pattern: '[(|)]{2}' }", 'a(|b', 'a(b'],
    ["{ pattern: '^a|b$' }", 'ax', 'xa'],
    ['{ format: email }', 'ada@example.com', 'ada'],
    ['{ multipleOf: 0.01, minimum: 0.005 }', '19.99', '19.995'],
    ['{ type: integer, exclusiveMinimum: 0 }', '1', '0'],
    ['{ type: date, exclusiveMaximum: 2026-01-01 }', '2025-12-31', '2026-01-01'],
    ['{ type: date, format: date-time, minimum: 2026-01-01 }', '2026-01-01T00:00:30', '2025-12-31T23:59'],
    ['string', 'a', ''],
  ];

  it('is judged alike by Chromium and by the model', async () => {
    const { page, errors } = await open();
    await page.addScriptTag({
      content: await bundle(INPUTS.map(([field], index) => `f${index}: ${field}`).join('\n')),
    });
    const refusedAmong = (texts) => {
      const form = document.createElement('form');
      for (const [index, value] of texts.entries()) {
        const input = form.appendChild(document.createElement('input'));
        const attributes = { name: `f${index}`, ...bundled.default.field(`f${index}`) };
        for (const [name, text] of Object.entries(attributes)) input.setAttribute(name, text);
        input.value = value;
      }
      const byModel = Object.keys(bundled.default.validateForm(new FormData(form)).errors ?? {}).sort();
      return [[...form.elements].filter((input) => !input.validity.valid).map(({ name }) => name), byModel];
    };
    const refused = (place) =>
      page.evaluate(
        refusedAmong,
        INPUTS.map((row) => row[place]),
      );
    const all = INPUTS.map((_row, index) => `f${index}`);
    expect([await refused(1), await refused(2), errors]).toEqual([[[], []], [all, all], []]);
  });
});
