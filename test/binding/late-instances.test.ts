import { expect, test } from 'vitest';
import { describeInBothBrowsers } from '../support/browser.ts';
import { people, WITH_DEFAULT, withEditor } from './row-editors.ts';
import { DELIVERIES, visit } from './support.ts';

describeInBothBrowsers('an instance that starts after the page', (open) => {
  test('instances made from one prototype each have their own defaults', async () => {
    const modules = withEditor(WITH_DEFAULT);
    // A second kind of record that names the same default.
    modules.a.Template += '\nif $.people.length < 2\n  m.ui.editor(name="last")';
    const { page, errors } = await visit(open, modules, {
      body: 'm.ui.a(people=people)',
      locals: { people: people(2) },
    });
    for (const row of await page.locator('p').all()) await row.click();
    for (const button of await page.locator('button').all()) await button.click();
    expect(await page.locator('button').allTextContents()).toEqual(['P0', 'P1']);
    await page.locator('b').dispatchEvent('click');
    await page.locator('button').last().click();
    expect(await page.locator('button').allTextContents()).toEqual(['P0', 'last']);
    expect(errors).toEqual([]);
  });

  test("an inlined page starts a fetched module that it calls itself, without the fragment's script", async () => {
    const modules = {
      a: {
        Defaults: { names: ['Own'] },
        Template: 'each name in $.names\n  m.ui.row(name=name)\nb(on:click=$.names.pop())',
      },
      row: { Template: 'button(on:click=$.open = true)= $.open ? `${$.name} is open` : $.name' },
    };
    const { page, errors } = await visit(open, modules, {
      delivery: DELIVERIES.inlined,
      routes: (app) => app.get('/row', (_req, res) => res.renderModule('ui.row', { name: 'Fetched' })),
    });
    await page.evaluate(async () => document.body.insertAdjacentHTML('beforeend', await (await fetch('/row')).text()));
    await page.getByText('Fetched').click();
    expect(await page.locator('button').allTextContents()).toEqual(['Own', 'Fetched is open']);
    expect(errors).toEqual([]);
  });
});
