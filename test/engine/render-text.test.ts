import { expect, test } from 'vitest';
import { md, thrownBy } from '../support/project.ts';
import { site } from '../support/site.ts';

const PANEL = { 'modules/ui/panel.md': md({ Template: 'section\n  slot(name="top")\n  slot' }) };

test("Pug text fills a module's slots, with locals", () => {
  const source = 'm.ui.panel\r\n  b(slot="top")= word\r\n  i two';
  expect(site(PANEL).views.render(source, { word: '<a>' })).toBe('<section><b>&lt;a&gt;</b><i>two</i></section>');
});

test('it includes and extends from the first views folder, and follows edits', () => {
  const { views, write } = site({ ...PANEL, 'views/layout.pug': 'main: block text', 'views/part.pug': 'p one' });
  const source = 'extends layout\nblock text\n  m.ui.panel: include /part';
  expect(views.render(source)).toBe('<main><section><p>one</p></section></main>');
  write('views/part.pug', 'p two');
  write('modules/ui/panel.md', md({ Template: 'aside: slot' }));
  expect(views.render(source)).toBe('<main><aside><p>two</p></aside></main>');
});

test("its modules' styles come along, and never join the bundle", () => {
  const { views } = site({ 'modules/ui/note.md': md({ Template: 'p', Style: 'p { top: 0 }' }) }, { assetBase: '/a' });
  expect(views.render('m.ui.note')).toMatch(/^<p><\/p><style>p/);
  expect(views.css().code).toBe('');
});

test('an error has its line in the text', () => {
  const error = thrownBy(() => site(PANEL).views.render('p\nm.ui.panl'));
  expect(error).toMatchObject({
    code: 'MODULE_NOT_FOUND',
    line: 2,
    message: expect.stringContaining('> 2 | m.ui.panl'),
  });
});

test('empty text gives nothing, and other values and callbacks are refused', () => {
  const { views } = site({});
  expect(views.render('')).toBe('');
  expect(thrownBy(() => views.render(Buffer.from('p'))).message).toContain('Give Pug text, as a string.');
  expect(thrownBy(() => views.render('p', {}, () => {})).message).toContain('`render` takes no callback.');
});
