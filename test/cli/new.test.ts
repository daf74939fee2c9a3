import fs from 'node:fs';
import { expect, test } from 'vitest';
import { disk } from '../../src/files/disk.ts';
import vengeance from '../../src/index.ts';
import { readModule } from '../../src/modules/read.ts';
import { homeRoot } from '../../src/modules/roots.ts';
import { starterModule } from '../../src/modules/starter.ts';
import { md, project, thrownBy } from '../support/project.ts';
import { inProcessProject } from './in-process.ts';

const CARD = md({ Template: 'p mine' });

test('a starter module and model work at once, in an empty folder, and pass the check', async () => {
  const { run, at, list, write } = inProcessProject();
  expect(await run('new', 'shop.card')).toMatchObject({
    code: 0,
    stdout: 'Created modules/shop/card.md\nCall it in a view with m.shop.card(title="Hello")\n',
  });
  expect((await run('new', 'shop.Product', '--model')).code).toBe(0);
  expect(list()).toEqual(['modules/shop/Product.md', 'modules/shop/card.md']);

  write('views/index.pug', readModule(at('modules/shop/card.md'), disk).examples[0].text);
  const views = vengeance({ views: at('views') });
  expect(views.renderFile('index')).toMatch(
    />Hello<\/h2><p>Children go where the slot is.<\/p><\/section><style>section/,
  );
  expect(views.model('shop.Product').validate({ name: 'Tea' })).toEqual({ value: { name: 'Tea' }, errors: null });
  expect((await run('check')).stdout).toBe('Checked 1 view, 1 module and 1 model: no problems.\n');
});

test.each(['ui.template', '1a.2b', 'head.meta', '_x.-y', 'ui.readme', 'm.card'])('the starter %s renders', (name) => {
  const { at } = project({ [`modules/${name.replace('.', '/')}.md`]: starterModule(name), 'views/a.pug': `m.${name}` });
  expect(vengeance({ views: at('views') }).renderFile('a')).toContain(`>${name}</h2>`);
});

test('the home of a new module is the first root that exists, and never a package', () => {
  const { at, write } = project({ 'node_modules/acme/modules/ui/a.md': CARD });
  const home = (option) => homeRoot(option, [at('views')], disk);
  expect(home(undefined)).toBe(at('modules'));
  expect(home(['pkg:acme', at('theme'), at('base')])).toBe(at('theme'));
  write('views/modules/ui/b.md', CARD);
  write('base/ui/b.md', CARD);
  expect(home(undefined)).toBe(at('views/modules'));
  expect(home(['pkg:acme', at('theme'), at('base')])).toBe(at('base'));
  expect(thrownBy(() => home(['pkg:acme'])).code).toBe('ROOT_NOT_FOUND');
});

test('nothing is overwritten or hidden, nor written through a link', async () => {
  const { run, list, read, at } = inProcessProject({
    'modules/ui/card.md': CARD,
    'node_modules/acme/modules/ui/grid.md': CARD,
  });
  fs.symlinkSync(at('elsewhere.md'), at('modules/ui/link.md'));
  const before = list();
  const results = await Promise.all([
    run('new', 'ui.card', '--model'),
    run('new', 'ui.grid', '--modules', 'modules', '--modules', 'pkg:acme'),
    run('new', 'ui.link'),
  ]);
  for (const result of results)
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('NAME_TAKEN') });
  expect(results[1].stderr).toContain(at('node_modules/acme/modules/ui/grid.md'));
  expect(list()).toEqual(before);
  expect(read('modules/ui/card.md')).toBe(CARD);
});

test.each([
  ['card', 'Did you mean `ui.card`?'],
  ['m.shop.card', 'Did you mean `shop.card`?'],
  ['modules/shop/card.md', 'Did you mean `shop.card`?'],
  ['../up.x', 'A name has two parts'],
])('%s is no name', async (name, fix) => {
  const { run, list } = inProcessProject();
  expect(await run('new', name)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(fix) });
  expect(list()).toEqual([]);
});
