import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import express from 'express';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { pages } from '../docs/pages.ts';
import { fencesOf } from '../docs/read-page.ts';
import { model } from '../schema/support.ts';
import { describeInBrowser } from '../support/browser.ts';
import { project } from '../support/project.ts';
import { lend, REPOSITORY, TOOLS } from './install.ts';
import { start } from './site.ts';

const multer = createRequire(path.join(TOOLS, 'package.json'))('multer');

describe('through multer', () => {
  /** Posts pairs as a browser would. A value that is a list is a file's name and content. */
  async function post(text, middleware, pairs) {
    let result: unknown;
    const app = express().post('/', middleware, (req, res) => {
      result = model(text).validateForm(req.body, { files: req.files ?? req.file });
      res.end();
    });
    const request = supertest(app).post('/');
    for (const [name, value] of pairs) {
      if (Array.isArray(value)) request.attach(name, Buffer.from(value[1]), value[0]);
      else request.field(name, value);
    }
    await request.expect(200);
    return result;
  }

  test.each([
    ['single', (upload) => upload.single('cv')],
    ['array', (upload) => upload.array('cv')],
    ['fields', (upload) => upload.fields([{ name: 'cv' }])],
    ['any', (upload) => upload.any()],
  ])('%s() gives a file', async (_name, choose) => {
    const text = 'cv: { accept: application/pdf, maxBytes: 3 }';
    const { value, errors } = await post(text, choose(multer()), [['cv', ['a.pdf', 'abc']]]);
    expect([String(value.cv.buffer), errors]).toEqual(['abc', null]);
    expect(model(text).validate(value).errors).toBeNull();
    const refused = await post(text, choose(multer()), [['cv', ['a.txt', 'abc']]]);
    expect(refused.errors).toEqual({ cv: 'Choose a file of the type application/pdf.' });
  });

  test('files on disk join their rows, and one with no content is still a file', async () => {
    const { value, errors } = await post(
      'rows: { items: { properties: { note: string, scan?: file } } }',
      multer({ dest: project().root }).any(),
      [
        ['rows[0][note]', 'a'],
        ['rows[4][note]', 'b'],
        ['rows[4][scan]', ['b.txt', '']],
        ['other', ['c.txt', 'c']],
      ],
    );
    expect(errors).toBeNull();
    expect(value).toEqual({ rows: [{ note: 'a' }, { note: 'b', scan: expect.objectContaining({ size: 0 }) }] });
    expect(fs.existsSync(value.rows[1].scan.path)).toBe(true);
  });

  test('fields that pose as a file are refused', async () => {
    const pairs = Object.entries({ fieldname: 'cv', mimetype: 'a/b', size: '1', path: 'app.js' });
    const posed = pairs.map(([name, value]) => [`cv[${name}]`, value]);
    expect(await post('cv: file', multer().any(), posed)).toEqual({
      value: { cv: {} },
      errors: { cv: 'Choose a file.' },
    });
  });

  test.each([
    ['days[1]=on&days[3]=on&qty[7]=2', { days: [false, true, false, true], qty: { 7: 2 } }],
    ['days[0]=on&days[1]=on&qty[0]=2', { days: [true, true], qty: { 0: 2 } }],
  ])('%s keeps its indexes', async (query, value) => {
    const text = 'days: boolean[]\nqty: { additionalProperties: integer }';
    expect(await post(text, multer().none(), new URLSearchParams(query))).toEqual({ value, errors: null });
  });
});

describeInBrowser('the recipe for a sign-up form', (open) => {
  test('answers in German, and takes a photo', async () => {
    const files = fencesOf(pages.get('docs/sign-up-form.md')).map(({ file, code }) => [file, code]);
    const { root, at } = project(Object.fromEntries(files));
    lend('express', root);
    lend('multer', root, TOOLS);
    fs.symlinkSync(REPOSITORY, at('node_modules/vengeance'), 'junction');
    const { origin, complaints } = await start(root, 'app.mjs', { NODE_ENV: 'development' });
    const { page } = await open();
    await page.goto(origin);
    await page.getByLabel('E-Mail').fill('ada@example.com');

    async function submit(again, size) {
      await page.getByLabel('Passwort').fill(' long enough ');
      await page.getByLabel('Wiederholung').fill(again);
      const photo = { name: 'a.png', mimeType: 'image/png', buffer: Buffer.alloc(size) };
      if (size) await page.getByLabel('Foto').setInputFiles(photo);
      await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Registrieren' }).click()]);
      return page.getByRole('alert').allInnerTexts();
    }
    const mismatch = '„Wiederholung“ muss mit „Passwort“ übereinstimmen.';
    expect(await submit('long enough', 0)).toEqual([mismatch]);
    expect(await submit(' long enough ', 100_001)).toEqual(['Die Datei darf höchstens 100 kB groß sein.']);
    await submit(' long enough ', 5);
    expect(await page.innerText('body')).toBe('Willkommen, ada@example.com! Foto: 5 Bytes.');
    expect(complaints()).toBe('');
  });
});
