import { describe, expect, test } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { describeInBrowser } from '../support/browser.ts';
import { button, field, hasFocus, link, visitor } from './support.ts';

/** Each todo's text, after a `+` if it is done. */
const todosIn = (page) =>
  page.$$eval('li:has(.text)', (items) =>
    items.map((item) => (item.querySelector('input').checked ? '+' : '') + item.querySelector('.text').textContent),
  );
const leftIn = (page) => page.getByRole('status').textContent();
const tick = (page, text) => page.getByLabel(`Done: ${text}`);
const markAll = (page) => page.getByLabel('Mark all as complete');

/** The page follows the hash in a task of its own. */
async function showOnly(page, name) {
  await link(page, name).click();
  await page.locator('footer [aria-current=true]', { hasText: name }).waitFor();
}

describeInBrowser('the todos page', (open) => {
  describe.each(['bundle', 'inline'])('with assets: %s', (assets) => {
    const app = createApp({ assets });

    async function withTodos(...texts) {
      const visited = await visitor(open)('/todos', { app });
      for (const text of texts) {
        await field(visited.page, 'New todo').fill(text);
        await visited.page.keyboard.press('Enter');
      }
      return visited;
    }

    test('adds, toggles, counts, clears and deletes', async () => {
      const { page, errors } = await withTodos(' One ', '   ', '<b>Two</b>', 'Three');
      expect(await todosIn(page)).toEqual(['One', '<b>Two</b>', 'Three']);
      expect(await field(page, 'New todo').inputValue()).toBe('');
      expect(await leftIn(page)).toBe('3 items left');
      expect(await button(page, 'Clear completed').count()).toBe(0);

      await markAll(page).check();
      expect(await todosIn(page)).toEqual(['+One', '+<b>Two</b>', '+Three']);
      await tick(page, 'One').uncheck();
      expect([await markAll(page).isChecked(), await leftIn(page)]).toEqual([false, '1 item left']);
      await tick(page, 'One').check();
      expect([await markAll(page).isChecked(), await leftIn(page)]).toEqual([true, '0 items left']);
      await markAll(page).uncheck();
      expect(await leftIn(page)).toBe('3 items left');

      await button(page, 'Delete <b>Two</b>').click();
      await tick(page, 'One').check();
      await button(page, 'Clear completed').click();
      expect(await todosIn(page)).toEqual(['Three']);

      await markAll(page).check();
      await button(page, 'Clear completed').click();
      expect(await page.locator('li').allTextContents()).toEqual(['Nothing to do yet.']);
      expect([await markAll(page).isChecked(), await page.locator('footer').count()]).toEqual([false, 0]);
      expect(errors).toEqual([]);
    });

    test('edits on a double click: Enter and blur save, Escape does not, and no text deletes', async () => {
      const { page, errors } = await withTodos('One', 'Two');
      const box = field(page, 'Edit todo');
      async function edit(from, to, key) {
        await page.getByText(from, { exact: true }).dblclick();
        expect([await box.inputValue(), await hasFocus(box)]).toEqual([from, true]);
        await box.fill(to);
        await (key ? box.press(key) : page.click('h1'));
        return todosIn(page);
      }
      expect(await edit('One', ' Uno ', 'Enter')).toEqual(['Uno', 'Two']);
      expect(await edit('Two', 'Dos')).toEqual(['Uno', 'Dos']);
      expect(await edit('Uno', 'Dropped', 'Escape')).toEqual(['Uno', 'Dos']);
      expect(await edit('Uno', ' ', 'Enter')).toEqual(['Dos']);

      await button(page, 'Edit Dos').press('Enter');
      expect(await hasFocus(box)).toBe(true);
      expect(errors).toEqual([]);
    });

    test('filters by the hash, through the Back button and a reload', async () => {
      const { page, errors } = await withTodos('One', 'Two', 'Three');
      await tick(page, 'Two').check();
      await showOnly(page, 'Active');
      expect(await todosIn(page)).toEqual(['One', 'Three']);
      await tick(page, 'One').click();
      expect(await todosIn(page)).toEqual(['Three']);
      await tick(page, 'Three').click();
      expect(await page.locator('li').allTextContents()).toEqual(['All done.']);

      await showOnly(page, 'Completed');
      await tick(page, 'Three').click();
      await page.reload();
      expect(new URL(page.url()).hash).toBe('#/completed');
      expect(await todosIn(page)).toEqual(['+One', '+Two']);

      await page.goBack();
      await expect.poll(() => todosIn(page)).toEqual(['Three']);
      await showOnly(page, 'All');
      expect(await todosIn(page)).toEqual(['+One', '+Two', 'Three']);
      expect(errors).toEqual([]);
    });

    test('is reached from the navigation, and passes over what it cannot read in storage', async () => {
      const { page, errors } = await visitor(open)('/', { app });
      const stored = { '{': [], '[null, {"id": 1, "text": "Kept", "done": true}, {"text": 2}]': ['+Kept'] };
      for (const [text, todos] of Object.entries(stored)) {
        await page.evaluate((value) => localStorage.setItem('kith-todos', value), text);
        await Promise.all([page.waitForEvent('load'), link(page, 'Todos').click()]);
        expect(await todosIn(page)).toEqual(todos);
      }
      expect(errors).toEqual([]);
    });
  });
});
