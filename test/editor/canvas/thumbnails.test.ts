import { expect, test } from 'vitest';
import { describeInBrowser } from '../../support/browser.ts';
import { md } from '../../support/project.ts';
import { PATIENCE, startEditor } from '../support.ts';

describeInBrowser('thumbnails', (open) => {
  test('one that fails says why, and none asks for what a frame refuses', async () => {
    const editor = await startEditor({
      'views/fails.pug': "- throw new Error('No <b>luck</b>')",
      'views/form.pug':
        'input(autofocus title=" autofocus ")\ntextarea(autofocus) a autofocus b\nscript alert(1)\nnoscript Off',
    });
    const { page, errors } = await editor.visit(open);
    const [fails, form] = [0, 1].map((index) => page.locator('.thumbnail').nth(index).frameLocator('iframe'));
    await fails.getByText('No <b>luck</b>').waitFor();
    expect(await form.locator('input').getAttribute('title')).toBe(' autofocus ');
    expect(await form.locator('textarea').inputValue()).toBe('a autofocus b');
    expect(await form.locator('[autofocus], script, noscript:visible').count()).toBe(0);
    expect(errors).toEqual([]);
  });

  test('only those near the screen are rendered, and they run no script', async () => {
    const Scripts = 'document.body.textContent = "Ran"';
    const modules = Array.from({ length: 24 }, (_, n) => [
      `modules/ui/m${n}.md`,
      md({ Template: `p Number ${n}`, Scripts }),
    ]);
    const editor = await startEditor({ ...Object.fromEntries(modules), 'views/page.pug': 'p' });
    const { page, errors } = await open({ viewport: { width: 800, height: 400 }, keepsPolicy: true });
    const asked = new Set();
    page.on('request', (request) => request.url().includes('thumbnail') && asked.add(request.url()));
    const textOf = (which) => page.locator('.thumbnail')[which]().frameLocator('iframe').locator('body').textContent();

    await page.goto(`${editor.url}#/modules`);
    await expect.poll(() => textOf('first'), PATIENCE).toBe('Number 0');
    await page.getByRole('link', { name: 'ui.m23', exact: true }).scrollIntoViewIfNeeded();
    await expect.poll(() => textOf('last'), PATIENCE).toBe('Number 23');
    expect(await page.locator('.thumbnail').first().locator('iframe').count()).toBe(0);
    expect(asked.size).toBeLessThan(24);
    expect(errors).toEqual([]);
  });
});
