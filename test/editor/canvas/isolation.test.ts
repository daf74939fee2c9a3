import { expect, test } from 'vitest';
import { describeInBrowser } from '../../support/browser.ts';
import { md } from '../../support/project.ts';
import { PATIENCE, startEditor } from '../support.ts';
import { canvasOf, onCanvas } from './support.ts';

const FILES = {
  'views/page.pug': 'h1 Title\nm.ui.card\ninput\n',
  'modules/ui/card.md': md({ Template: 'section: slot' }),
};

describeInBrowser('a previewed page', (open) => {
  test('reaches neither the token nor the API', async () => {
    const editor = await startEditor(FILES);
    const { preview } = await onCanvas(editor, open, 'page');
    const { file, version } = await editor.open('page');
    const body = JSON.stringify({ file: file.id, version, edits: [{ type: 'setSource', text: 'p Written' }] });

    const seen = await preview.locator('body').evaluate(
      async (_body, { origin, body, token }) => {
        const outcome = async (action) =>
          Promise.resolve()
            .then(action)
            .then(String, ({ name }) => name);
        const post = (options) => fetch(`${origin}/api/edit`, { method: 'POST', body, ...options });
        // This one is sent, though its answer cannot be read. The file shows that it did nothing.
        await outcome(() => post({ mode: 'no-cors' }));
        return {
          address: await outcome(() => parent.location.href),
          document: await outcome(() => parent.document),
          referrer: document.referrer,
          page: await outcome(() => fetch(`${origin}/`)),
          // Even the token would be of no use from here.
          withToken: await outcome(() => post({ headers: { Authorization: `Bearer ${token}` } })),
        };
      },
      { origin: editor.origin, body, token: editor.token },
    );
    const refused = { address: 'SecurityError', document: 'SecurityError', page: 'TypeError', withToken: 'TypeError' };
    expect(seen).toEqual({ ...refused, referrer: '' });
    expect(await preview.locator('html').evaluate((html) => html.outerHTML + location.href)).not.toContain(
      editor.token,
    );
    expect(editor.read('views/page.pug')).toBe(FILES['views/page.pug']);
  });

  test('writes nothing by the messages that it makes up, and supplies no text or name', async () => {
    const editor = await startEditor(FILES);
    const { page, errors, preview, pointIn, expectSelected, pickUp, dropPlace } = await onCanvas(editor, open, 'page');
    await page.mouse.click(...(await pointIn('h1', 0.9)));
    await expectSelected('h1 line 1');

    const { file, version } = await editor.open('page');
    const forge = (messages) =>
      preview.locator('body').evaluate((_body, all) => {
        const load = new URLSearchParams(location.search).get('load');
        for (const message of all) parent.postMessage(message && { ...message, load }, '*');
      }, messages);
    await preview.locator('h1').evaluate((h1) => h1.replaceChildren('Made up'));
    await forge([
      null,
      { type: 'edit', edits: [{ type: 'remove', node: '0' }] },
      { type: 'answer', id: 1, answer: { text: 'Made up' } },
      {
        type: 'layout',
        version,
        spots: [null, 7, { id: 1, parent: 1, mark: { file: file.id }, box: { left: '0;x:y' } }],
      },
    ]);
    await expectSelected('');

    // The page renames its slot in the marks, and the agent passes that on.
    await preview.locator('section').evaluate((section) => {
      section.firstChild.data = section.firstChild.data.replace('default', 'madeUp');
    });
    await expectSelected('h1 line 1');
    await page.keyboard.press('Enter');
    const field = page.getByRole('textbox', { name: 'Text on the canvas' });
    expect(await field.inputValue()).toBe('Title');
    await page.keyboard.press('Enter');

    await pickUp(await pointIn('h1', 0.9));
    await page.mouse.move(...(await pointIn('section', 0.1, 0.4)));
    await expect.poll(() => dropPlace.textContent(), PATIENCE).toBe('Before ui.card');
    await page.keyboard.press('Escape');
    await page.mouse.up();
    expect([(await editor.call('project')).history, errors]).toEqual([{}, []]);
  });

  test('does not take the keys of whoever is typing', async () => {
    const editor = await startEditor(FILES);
    const { page, preview } = await onCanvas(editor, open, 'page');
    const search = page.getByPlaceholder('Search the palette');
    await search.click();
    editor.write('views/page.pug', 'input#new\nscript document.querySelector("input").focus()\n');
    await preview.locator('#new').waitFor();
    await page.keyboard.type('card');
    expect(await search.inputValue()).toBe('card');
  });

  test('that leaves, or loops without end, is shown again once it is mended', { timeout: 180_000 }, async () => {
    const editor = await startEditor(FILES);
    const { page } = await onCanvas(editor, open, 'page');
    const banner = page.getByRole('region', { name: 'Preview' }).getByRole('alert');
    // A page may hang before it can say that it has started, and is then given as long as a request. That is cut short.
    await page.evaluate(() => {
      const wait = setTimeout;
      window.setTimeout = (action, ms, ...rest) => wait(action, window.isHurried ? Math.min(ms, 3000) : ms, ...rest);
    });
    for (const script of ['onload = () => { location = "about:blank" }', 'for (;;);']) {
      await page.evaluate('window.isHurried = true');
      editor.write('views/page.pug', `script ${script}\n`);
      await banner.waitFor({ timeout: 90_000 });
      await page.evaluate('window.isHurried = false');
      editor.write('views/page.pug', `h1 Mended ${script.length}\n`);
      await banner.waitFor({ state: 'detached' });
      await canvasOf(page).preview.getByText(`Mended ${script.length}`).waitFor();
    }
  });
});
