import { live } from '../binding/support.ts';
import { md } from '../support/project.ts';

export const LOGO = '<svg xmlns="http://www.w3.org/2000/svg"/>';

/** A small site with one of each thing that a build must hold. */
export const SITE = {
  'views/layout.pug':
    'doctype html\nhtml\n  head\n    title= title\n  body\n    block content\n    block foot\n      footer end',
  'views/index.pug': [
    'extends layout',
    'block content',
    '  each package in packages',
    '    - var public = { package }',
    '    m.ui.card.wide(name=public.package.name)',
    '      b(slot="note") note',
    '  m.widgets(is=widget)',
    '  m.ui.counter(user=user): i kept',
    '  if true',
    '    - function later() { return 010 }',
    '  p= later()',
  ].join('\n'),
  'views/docs/index.jade': 'p plain #{name}',
  'views/mail.pug': 'html\n  head\n  body: m.ui.card(name="mail")',
  'views/throws.pug': 'p\n  m.ui.deep',
  'modules/ui/card.md': md({
    Attributes: 'name: string',
    Style: ['scss scoped', 'article { background: url(logo.svg); }'],
    Template: 'm.head: meta(name="card")\narticle(id=$id("card"))\n  h2= $.name\n  slot(name="note") none',
  }),
  'modules/ui/logo.svg': LOGO,
  'modules/ui/deep.md': md({ Template: 'p= missing.name' }),
  'modules/ui/unused.md': md({ Style: 'i { color: red; }', Scripts: 'console.log("unused");', Template: 'i= $.text' }),
  'modules/ui/counter.md': live({
    Attributes: 'user: shop.User',
    Defaults: { n: 0, rows: [{ id: 1 }] },
    shared: 'import User from "m:shop.User";\nconst twice = (n) => n * 2;',
    Template: [
      '- const labels = { a: "A" }',
      'button(on:click=($.n++, $.rows.push({ id: $.n }), console.log($.user, labels[event.type])))= twice($.n)',
      'p= User.validate({}).errors.name',
      'if $.n',
      '  slot',
      'each row in $.rows',
      '  m.ui.row(key=row.id name="#" + row.id)',
    ].join('\n'),
  }),
  'modules/ui/row.md': md({ Template: 'u= $.name' }),
  'modules/shop/User.md': md({ Model: 'name: string\nemail?: { type: string, format: email }\nboss?: shop.User' }),
  'modules/widgets/clock.md': md({ Template: 'time now' }),
  'modules/widgets/chart.md': md({ Attributes: 'points: number[]', Template: 'svg' }),
};

export const LOCALS = {
  title: 'A & B',
  packages: [{ name: 'one' }, { name: '<two>' }],
  widget: 'clock',
  user: { name: 'Ann', password: 'hunter2', boss: { name: 'Bo' } },
};
