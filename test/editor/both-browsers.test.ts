import { expect, test } from 'vitest';
import { cliProject } from '../cli/support.ts';
import { describeInBothBrowsers } from '../support/browser.ts';
import { md } from '../support/project.ts';
import { canvasOf } from './canvas/support.ts';
import { editing } from './inspector/support.ts';
import { eventually } from './support.ts';

const HOME = 'views/home.pug';
const CARD = 'modules/ui/card.md';
const card = (color) => md({ Template: 'article.card\n  slot', Style: `.card {\n  color: ${color};\n}` });

describeInBothBrowsers('the editor', (open) => {
  test('takes the pointer and the keys on its canvas, in its inspector and in its code', async () => {
    const project = cliProject({ [HOME]: 'h1 Hello\np Body\n', [CARD]: card('red') });
    const { page, errors, control, button, tab, select, retype, saved } = await editing(open, project, HOME);
    const { preview, settled, pointIn, middleOf, pickUp, dropAt } = canvasOf(page);
    const keys = page.keyboard;
    await settled();

    await page.mouse.click(...(await pointIn('h1')));
    await keys.press('Enter');
    await page.getByRole('textbox', { name: 'Text on the canvas' }).waitFor();
    await keys.type('Welcome\n');
    await preview.getByText('Welcome').waitFor();
    await settled();
    await pickUp(await middleOf(page.locator('[data-palette]').getByText('ui.card', { exact: true })));
    await dropAt(await pointIn('p', 0.5, 0.9), 'After p');
    await retype(control('Text'), 'Inside');
    await saved('h1 Welcome\np Body\nm.ui.card Inside\n');

    await button('Code').click();
    await page.locator('.cm-line', { hasText: 'Body' }).click();
    await keys.press('End');
    await keys.type('\na(href="/" + path title=name in names) Go');
    await saved('h1 Welcome\np Body\na(href="/" + path title=name in names) Go\nm.ui.card Inside\n');
    // Each name has a colour, and so the end of each value was found.
    const colorOf = (word) =>
      page
        .locator('.cm-line')
        .getByText(word, { exact: true })
        .evaluate((token) => getComputedStyle(token).color);
    expect(await colorOf('title')).toBe(await colorOf('href'));
    expect(await colorOf('title')).not.toBe(await colorOf('"/"'));
    await button(/^Undo/).click();
    await eventually(() => project.read(HOME)).not.toContain('Go');

    await button('Hide the code').click();
    await keys.press('ControlOrMeta+k');
    await keys.type('ui.card\n');
    await select('article');
    await tab('Style').click();
    await retype(control('Text colour'), 'blue', 'Enter');
    await saved(card('blue'), CARD);
    expect(errors).toEqual([]);
  });
});
