import { expect, test } from 'vitest';
import { md } from '../support/project.ts';
import { SHOP, serviceFor } from './support.ts';

const FAULTY = {
  ...SHOP,
  'views/calls.pug': 'p 🎉\nm.ui.crad\nm.ui.card(title="a" size="huge")',
  'views/dropped.pug': 'm.ui.badge(label="a" colour="red")',
  'views/page.pug': 'extends _layout\nblock main\n  include _part',
  'views/_layout.pug': 'block main',
  'views/_part.pug': 'm.ui.nope',
  'modules/ui/typo.md': md({
    Attributes: 'title: string',
    Template: 'h1= $.titel\nm.ui.badge(colour=1)',
    Examples: 'm.ui.typo',
  }),
  'modules/ui/broken.md': md({ Template: 'a(href=' }),
  'modules/ui/host.md': md({ Template: 'include _inner' }),
  'modules/ui/_inner.pug': 'slot\np= (',
  'modules/shop/Bad.md': md({ Model: 'a: strnig' }),
};

test('each file by itself has the diagnostics that the whole check gives it, however often they are asked for', async () => {
  const { service, engine, at, shown } = serviceFor(FAULTY);
  const first = await service.diagnoseSite(() => {});
  expect(first.map(({ severity, range }) => `${severity} ${shown(range)}`)).toEqual([
    'error modules/shop/Bad.md:3 strnig',
    'error modules/ui/_inner.pug:2',
    'error modules/ui/broken.md:3 (href=',
    'warning modules/ui/typo.md:8 titel',
    'warning modules/ui/typo.md:9 colour',
    'warning modules/ui/typo.md:14 m.ui.typo',
    'error views/_part.pug:1 m.ui.nope',
    'error views/calls.pug:2 m.ui.crad',
    'error views/calls.pug:3 "huge"',
    'warning views/dropped.pug:1 colour',
  ]);
  engine.setDrafts(new Map());
  for (const file of Object.keys(FAULTY).map(at)) {
    expect.soft(service.diagnose(file), file).toEqual(first.filter(({ range }) => range.file === file));
  }
  expect(await service.diagnoseSite(() => {})).toEqual(first);
});

test('a diagnostic has its message and its fix, without the code frame', () => {
  const { service, at } = serviceFor(FAULTY);
  expect(service.diagnose(at('views/calls.pug'))[0]).toMatchObject({
    code: 'MODULE_NOT_FOUND',
    message: expect.stringMatching(/^There is no module `ui\.crad`/),
    fix: expect.stringMatching(/^Did you mean `[m.]*ui\.card`/),
  });
});

test('a warning stays when a module further down is edited, and goes when it is mended', () => {
  const { service, at, type } = serviceFor({
    ...FAULTY,
    'modules/ui/two.md': md({ Template: 'm.ui.badge(colour=1)\nm.ui.leaf' }),
  });
  const messages = () => service.diagnose(at('modules/ui/two.md')).map(({ message }) => message);
  for (const Template of ['p one‸', 'p two‸']) {
    type('modules/ui/leaf.md', md({ Template }));
    expect(messages()).toEqual(['`m.ui.badge` does not take `colour`.']);
  }
  type('modules/ui/badge.md', md({ Template: 'b= $.colour‸' }));
  expect(messages()).toEqual([]);
});

test('a partial that cannot stand alone is judged in its page', () => {
  const { service, at } = serviceFor({
    'views/a.pug': 'mixin row\n  include _cell\n+row',
    'views/_cell.pug': 'm.ui.x',
    'views/b.pug': 'include _end\n- }',
    'views/_end.pug': '- if (true) {',
  });
  expect(service.diagnose(at('views/_end.pug'))).toEqual([]);
  expect(service.diagnose(at('views/_cell.pug'))).toMatchObject([{ code: 'MODULE_NOT_FOUND' }]);
});
