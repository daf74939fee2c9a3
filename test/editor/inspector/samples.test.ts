import { expect, test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { eventually } from '../support.ts';
import { editing } from './support.ts';

const SAMPLE = 'views/home.sample.json';
const json = (data) => `${JSON.stringify(data, null, 2)}\n`;

describeInBrowser('sample data', (open) => {
  async function sampling(files = {}) {
    const user = await editing(open, cliProject({ 'views/home.pug': 'h1= title\n', ...files }), 'views/home.pug');
    await user.tab('Data').click();
    return user;
  }

  test('a generated sample is kept once it is edited, until it is generated again', async () => {
    const { control, retype, saved, button, editor, page, errors } = await sampling();
    const generated = await control('title').inputValue();
    await retype(control('title'), 'Mine');
    await saved(json({ title: 'Mine' }), SAMPLE);
    await page.frameLocator('iframe.front').getByText('Mine').waitFor();
    await button('Generate again').click();
    await eventually(() => control('title').inputValue()).toBe(generated);
    expect(() => editor.read(SAMPLE)).toThrow('ENOENT');
    await button(/^Undo/).click();
    await eventually(() => control('title').inputValue()).toBe('Mine');
    expect(errors).toEqual([]);
  });

  test('keys and rows are added, renamed and removed', async () => {
    const { control, retype, saved, button } = await sampling({
      [SAMPLE]: json({ title: 'Hi', old: 1, rows: [{ n: 1 }] }),
    });
    await button('rows').click();
    await button('Add a row to rows').click();
    await retype(control('rows 2 n'), '2');
    await retype(control('Add a key to rows 2'), '__proto__', 'Enter');
    await retype(control('rows 2 __proto__'), 'text');
    await button('Remove rows 1').click();
    await retype(control('Name of old'), 'fresh', 'Enter');
    await saved(json({ title: 'Hi', fresh: 1, rows: [{ n: 2, ['__proto__']: 'text' }] }), SAMPLE);
  });

  test('JSON is saved only while it is valid', async () => {
    const { control, retype, saved, panel, editor, page } = await sampling({ [SAMPLE]: json({ title: 'Hi' }) });
    await panel.getByRole('radio', { name: 'JSON' }).click();
    await retype(control('Sample data as JSON'), '');
    await page.keyboard.insertText('{"title": "New"');
    await eventually(() => panel.getByRole('alert').textContent()).toContain('Not saved');
    expect(editor.read(SAMPLE)).toBe(json({ title: 'Hi' }));
    await page.keyboard.type('}');
    await saved(json({ title: 'New' }), SAMPLE);
    expect(await control('Sample data as JSON').textContent()).toBe('{"title": "New"}');
  });

  test('half-typed JSON outlasts a change from outside, and does not overwrite it', async () => {
    const { control, retype, panel, editor, page } = await sampling({ [SAMPLE]: json({ title: 'Hi' }) });
    const text = () => control('Sample data as JSON').textContent();
    const alert = () => panel.getByRole('alert').textContent();
    await panel.getByRole('radio', { name: 'JSON' }).click();
    await retype(control('Sample data as JSON'), '');
    await page.keyboard.insertText('{"title": "Mine"');
    await eventually(alert).toContain('Not saved');

    const reloaded = page.waitForResponse(
      async (response) => response.url().endsWith('/api/sample') && (await response.text()).includes('Theirs'),
    );
    editor.write(SAMPLE, json({ title: 'Theirs' }));
    await reloaded;
    await page.frameLocator('iframe.front').getByText('Theirs').waitFor();
    await page.keyboard.type('}');
    await eventually(alert).toContain('changed');
    expect(await text()).toBe('{"title": "Mine"}');
    expect(editor.read(SAMPLE)).toBe(json({ title: 'Theirs' }));
    await page.keyboard.press('ControlOrMeta+z');
    await eventually(text).toContain('Theirs');
  });

  test('a broken file is reported, and cannot be typed over', async () => {
    const { panel, editor, control } = await sampling({ [SAMPLE]: '{ "title": ' });
    await panel.getByRole('alert').waitFor();
    expect(await panel.getByRole('textbox').count()).toBe(0);
    editor.write(SAMPLE, json({ title: 'Mended' }));
    await eventually(() => control('title').inputValue()).toBe('Mended');
  });
});
