import { expect, test } from 'vitest';
import { md, thrownBy } from '../support/project.ts';
import { served, site } from '../support/site.ts';

const FILES = {
  'views/index.pug': 'extends layout\nblock main\n  m.shop.card(item=item)',
  'views/layout.pug': 'include note.txt\nblock main',
  'views/note.txt': 'Hello',
  'views/unused.pug': 'm.ui.unused',
  'modules/_colors.scss': '$brand: teal;',
  'modules/ui/unused.md': md({ Template: 'p' }),
  'modules/ui/price.js': 'export const cents = 100;',
  'modules/ui/price.md': md({ Template: 'b= currency.sign + $.of', Scripts: "import './price.js';" }),
  'modules/shop/Item.md': md({ Model: 'price: number' }),
  'modules/shop/card.md': `# Card\n\nShows an item.\n\n${md({
    Attributes: 'item: shop.Item\nsize: string\nwide: { type: boolean, default: false }',
    Defaults: '{ "size": "m", "tags": ["new"] }',
    Style: '@use "colors";\n.card { color: colors.$brand; }',
    Template: '.card(title=$.hint)\n  m.ui.price(of=$.item.price)\n  slot(name="foot" by=user)\n  slot',
  })}`,
};
const OF_CARD = ['_colors.scss', 'shop/Item.md', 'shop/card.md', 'ui/price.js', 'ui/price.md'].map(
  (f) => `modules/${f}`,
);

test('a view gives its reads, modules and files', () => {
  const { views, at } = site(FILES);
  expect(views.inspect('index')).toStrictEqual({
    reads: ['currency.sign', 'item.price', 'user'],
    modules: ['shop.card', 'ui.price'],
    files: [...OF_CARD, 'views/index.pug', 'views/layout.pug', 'views/note.txt'].map(at),
  });
});

test('a module also gives its description, attributes and slots', () => {
  const { views, at } = site(FILES);
  expect(views.inspect('shop.card')).toStrictEqual({
    // Any caller may read anything of a slot's parameter.
    reads: ['currency.sign', 'user.*'],
    modules: ['ui.price'],
    files: OF_CARD.map(at),
    description: '# Card\n\nShows an item.',
    attributes: {
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      properties: {
        item: { $ref: '#/$defs/shop.Item' },
        size: { type: 'string', default: 'm' },
        wide: { type: ['boolean', 'null'], default: false },
        tags: { default: ['new'] },
        hint: {},
      },
      required: ['item'],
      $defs: { 'shop.Item': { type: 'object', properties: { price: { type: 'number' } }, required: ['price'] } },
    },
    slots: ['default', 'foot'],
    live: [],
    sent: [],
  });
});

test('the result is a copy, and follows edits', () => {
  const { views, write } = site(FILES);
  views.inspect('shop.card').attributes.properties.tags.default.push('changed');
  expect(views.inspect('shop.card').attributes.properties.tags.default).toEqual(['new']);
  write('modules/ui/price.md', md({ Template: 'b= rate\nslot(name=$.of)' }));
  expect(views.inspect('index').reads).toEqual(['item.price', 'rate', 'user']);
  expect(views.inspect('ui.price').slots).toEqual(['*']);
});

test('runs no code of a template', () => {
  const { views } = site({ 'views/index.pug': '- throw new Error(reason)\n- while (true);' });
  expect(views.inspect('index').reads).toEqual(['reason.*']);
});

test('follows a theme to the module that it hides', () => {
  const { at } = site({
    'theme/ui/a.md': md({ Template: 'm.ui.a(of=user.home)' }),
    'base/ui/a.md': md({ Template: 'p= $.of.city' }),
  });
  const { views } = site({}, { modules: [at('theme'), at('base')] });
  const { reads, files } = views.inspect('ui.a');
  expect(reads).toEqual(['user.home.city']);
  expect(files).toEqual([at('base/ui/a.md'), at('theme/ui/a.md')]);
});

test('leaves out a broken module that `is=` could pick', () => {
  const { views } = site({
    'views/index.pug': 'm.w(is=kind)',
    'modules/w/good.md': md({ Template: 'p= a' }),
    'modules/w/broken.md': md({ Template: 'p= b +' }),
  });
  expect(views.inspect('index')).toMatchObject({ reads: ['a', 'kind'], modules: ['w.good'] });
});

test('tells views from modules by what exists', () => {
  const { views, at } = served({
    'views/index.pug': 'p= ofIndex',
    'views/mail.welcome.pug': 'p= ofMail',
    'views/ui.both.pug': 'p= ofView',
    'modules/ui/both.md': md({ Template: 'p= ofModule' }),
  });
  const names = ['index', 'index.pug', at('views/index.pug'), 'mail.welcome', 'ui.both', 'm.ui.both', 'ui.both.pug'];
  expect(names.flatMap((name) => views.inspect(name).reads).join(' ')).toBe(
    'ofIndex ofIndex ofIndex ofMail ofModule ofModule ofView',
  );
});

test.each([
  ['indx', 'VIEW_NOT_FOUND', 'index'],
  ['indx.pug', 'VIEW_NOT_FOUND', 'index'],
  ['shop.crad', 'MODULE_NOT_FOUND', 'shop.card'],
  ['m.shop.crad', 'MODULE_NOT_FOUND', 'shop.card'],
  ['shop.Item', 'WRONG_KIND', 'views.model'],
  ['ui.calls', 'MODULE_NOT_FOUND', 'calls.md:3:1'],
  ['broken', 'PUG_SYNTAX', 'broken.pug:1'],
  [undefined, 'INVALID_OPTION', 'the name of a view or module'],
])('%j is the error %s', (name, code, text) => {
  const { views } = site({ ...FILES, 'views/broken.pug': 'p(', 'modules/ui/calls.md': md({ Template: 'm.ui.gone' }) });
  const error = thrownBy(() => views.inspect(name));
  expect(error.code).toBe(code);
  expect(error.message).toContain(text);
});

test('what fences declare and handlers are given is no local, but `$store` is one', () => {
  const { views } = site({
    'modules/ui/a.md': `${md({
      Template: "p(on:click=(save(event), $emit('x'), $.note = t('saved'))) #{money(1)} #{event} #{$store.count}",
      Scripts: ['js setup', 'function save() {}'],
    })}\n\`\`\`js shared\nconst money = String;\n\`\`\`\n`,
  });
  expect(views.inspect('ui.a').reads).toEqual(['$store.count', 'event', 't']);
});
