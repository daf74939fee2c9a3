import { expect, test } from 'vitest';
import { md, thrownBy } from '../support/project.ts';
import { site, warnings } from '../support/site.ts';

const MODULES = {
  'modules/ui/counter.md': md({ Template: 'button(on:click=$.n++)= $.n' }),
  'modules/ui/panel.md': md({ Template: 'm.frame#panel: slot' }),
  'modules/ui/page.md': md({ Template: 'm.ui.panel: slot' }),
  'modules/ui/fold.md': md({ Template: 'button(on:click=$.open = true)\nif $.open\n  slot' }),
};

test.each([
  ['p\nm.frame(history)', 2, 'has no `id`'],
  ['m.frame#none', 1, 'cannot be called "none"'],
  ['m.frame#a(tag=name)', 1, '`tag` must be written out'],
  ['m.frame#a(tag="img")', 1, '`tag` must be written out'],
  ['m.frame#a(refresh="30s")', 1, 'not a number of seconds'],
  ['m.frame#a\nm.frame#a', 2, 'a frame with the id "a" already'],
  ['each n in [1, 2]\n  m.frame#a', 2, 'a frame with the id "a" already'],
  ['p\nm.frame(id=missing)', 2, 'is empty'],
  ['p\nm.frame(id="a" + " b")', 2, 'holds white space'],
  ['m.ui.fold\n  m.frame#a', 2, 'cannot stand under a live `if`'],
])('the view %j is refused at line %d', (source, line, message) => {
  const error = thrownBy(() => site(MODULES).views.render(source));
  expect(error).toMatchObject({ code: 'FRAME_INVALID', line, message: expect.stringContaining(message) });
});

/** Its lines start at line 4 of the file, under a handler that makes `$.n` live. */
const inModule = (template) => () =>
  site({ ...MODULES, 'modules/ui/a.md': md({ Template: `i(on:click=$.n++)\n${template}` }) }).views.render(
    'm.ui.a(n=1)',
  );

test.each([
  ['if $.n\n  m.frame#a', 5, 'cannot stand under a live `if`'],
  ['if $.n\n  m.ui.panel', 5, 'cannot stand under a live `if`'],
  ['m.frame#a\n  button(on:click=go())', 5, 'a module of its own'],
  ['m.frame#a\n  input(bind:value=$.n)', 5, 'a module of its own'],
  ['m.frame#a\n  p(ref="p")', 5, 'a module of its own'],
  ['m.frame#a= $.n', 4, 'a module of its own'],
  ['m.frame(id="a" + $.n)', 4, 'a module of its own'],
  ['m.frame#a\n  if $.n\n    p', 5, 'a module of its own'],
  ['m.frame#a\n  m.ui.counter(n=$.n)', 5, 'a module of its own'],
  ['m.ui.page\n  p= $.n', 5, 'inside a frame of `m.ui.page`'],
  ['mixin b\n  b(on:click=go())\nm.frame#a\n  +b', 6, 'a module of its own'],
])('a module with %j is refused at line %d', (template, line, message) => {
  expect(thrownBy(inModule(template))).toMatchObject({
    code: 'FRAME_INVALID',
    line,
    message: expect.stringContaining(message),
  });
});

test.each([
  'm.frame#a(on:frame:load=$.n++ class={ seen: $.n }): m.ui.counter(n=1)',
  'm.ui.page: m.ui.counter(n=1)',
  'if flag\n  m.frame#a\nelse\n  m.frame#a',
])('a live module may have %j', (template) => {
  expect(inModule(template)()).toContain('data-vg-frame');
});

test('a `data-frame` that names no frame of the site is warned of, at its position', async () => {
  const logged = warnings();
  const { views, at, write } = site({
    'views/form.pug': 'a(data-frame="list row-7")\na(data-frame="none")\na(data-frame="lsit")',
  });
  await views.prepare();
  expect(logged).toEqual([]);
  write('views/index.pug', 'm.frame#list\nm.frame(id=`row-${n}`)');
  await views.prepare();
  expect(logged).toEqual([
    expect.stringContaining(`${at('views/form.pug')}:3:14: No view or module has a frame with the id "lsit".`),
  ]);
  expect(logged[0]).toContain('Did you mean `list`?');
});
