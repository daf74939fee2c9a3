import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { formatLock, parseLock } from '../../src/sharing/lockfile.ts';
import { cliProject } from '../cli/support.ts';

// What users have stored must open in every later release. A folder in `formats` is never edited: a new format gets a new one.
describe('format 1', () => {
  const folder = path.join(import.meta.dirname, 'formats/1');
  const views = vengeance({ views: path.join(folder, 'views'), dev: true });

  test('a module opens with every section', () => {
    const html = views.renderFile('index', { product: { name: 'Tea', tags: [], price: 4 } });
    const body = html.slice(html.indexOf('<body>')).replace(/<!--.*?-->|<script.*<\/script>| data-v[\w-]+/gs, '');
    expect(body).toBe(
      '<body><article class="card compact"><h2>Tea</h2><b class="badge">4.00</b><i>Tea</i>' +
        '<button>0 added</button></article></body></html>',
    );
    for (const part of ['color: teal', 'top: 0', 'once for the page', '.count++']) expect(html).toContain(part);
    expect(views.css().code).toMatch(/\.card\S* h2\[data-/);
    expect(views.inspect('shop.card')).toMatchObject({
      description: '# Card\n\nA module with every section.',
      slots: ['note'],
      live: ['count'],
    });
  });

  test('a model opens with every kind of field', () => {
    const { validate, validateForm } = views.model('shop.Product');
    expect(
      validateForm({ name: 'Tea', tags: 'green', price: '4', maker: { name: 'A', founded: '1990-01-02' } }),
    ).toEqual({
      value: {
        name: 'Tea',
        tags: ['green'],
        price: 4,
        size: 'm',
        maker: { name: 'A', founded: new Date('1990-01-02') },
      },
      errors: null,
    });
    const part = { name: 'Leaf', tags: [], price: -1 };
    expect(validate({ ...part, price: 1, parts: [part] }).errors).toEqual({ 'parts.0.price': 'Enter a price.' });
  });

  test('a lockfile restores its modules, and is left as it was', async () => {
    const { root, read, remove, run } = cliProject();
    fs.cpSync(folder, root, { recursive: true });
    fs.cpSync(path.join(folder, 'acme-modules'), path.join(root, 'node_modules/acme-modules'), { recursive: true });
    const names = ['vengeance.lock.json', 'modules/ui/badge.md', 'modules/ui/_ink.scss'];
    const before = names.map(read);
    remove('modules/ui');
    expect(await run('install')).toMatchObject({ code: 0 });
    expect(names.map(read)).toEqual(before);
  });

  test('a lockfile with every field is written back whole', () => {
    const file = path.join(folder, 'every-field.lock.json');
    expect(formatLock(parseLock(file, fs.readFileSync(file)))).toBe(fs.readFileSync(file, 'utf8'));
  });
});
