import { expect, test } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { describeInBrowser } from '../support/browser.ts';
import { BACK_FORWARD_CACHE } from '../support/history.ts';
import { button, eventually, field, focusIn, hasFocus, link, press, visitor } from './support.ts';

/** Each todo's text, after a `+` if it is done. */
const todosIn = (page) =>
  page.$$eval('li:has(.text)', (items) =>
    items.map((item) => (item.querySelector('input').checked ? '+' : '') + item.querySelector('.text').textContent),
  );
const leftIn = (page) => page.locator('footer').getByRole('status').textContent();
const tick = (page, text) => page.getByLabel(`Done: ${text}`);
const markAll = (page) => page.getByLabel('Mark all as complete');

async function add(page, ...texts) {
  for (const text of texts) {
    await field(page, 'New todo').fill(text);
    await page.keyboard.press('Enter');
  }
}

/** The page follows the hash in a task of its own. */
async function showOnly(page, name) {
  await link(page, name).click();
  await page.locator('footer [aria-current=true]', { hasText: name }).waitFor();
}

describeInBrowser('the todos page', (open) => {
  const app = createApp();

  async function withTodos(...texts) {
    const visited = await visitor(open)('/todos', { app });
    await add(visited.page, ...texts);
    return visited;
  }

  test.each(['bundle', 'split', 'inline'])(
    'adds, toggles, counts, clears and deletes, with assets: %s',
    async (assets) => {
      const { page, errors } = await visitor(open)('/todos', {
        app: assets === 'bundle' ? app : createApp({ assets }),
      });
      await add(page, ' One ', '   ', '<b>Two</b>', 'Three');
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
    },
  );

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

  test("two tabs keep each other's todos", async () => {
    const { page, errors } = await withTodos('One');
    const other = await page.context().newPage();
    await other.goto('/todos');
    await add(other, 'Two');
    await eventually(() => todosIn(page)).toEqual(['One', 'Two']);
    await add(page, 'Three');
    await tick(page, 'Two').check();
    await eventually(() => todosIn(other)).toEqual(['One', '+Two', 'Three']);
    await page.reload();
    expect([await todosIn(page), errors]).toEqual([['One', '+Two', 'Three'], []]);
  });

  test.each(BACK_FORWARD_CACHE)(
    'one added after Back keeps those added since (cache: %s)',
    async (backForwardCache) => {
      const { page } = await visitor(open)('/todos', { app, backForwardCache });
      await add(page, 'One');
      await page.goto('/todos?again');
      await add(page, 'Two');
      await page.evaluate(() => void setTimeout(() => history.back()));
      await eventually(() => page.evaluate(() => [location.search, document.readyState])).toEqual(['', 'complete']);
      await add(page, 'Three');
      await page.goto('/todos?later');
      expect(await todosIn(page)).toEqual(['One', 'Two', 'Three']);
    },
  );

  test('a double click on a bin deletes one todo', async () => {
    const { page } = await withTodos('One', 'Two', 'Three');
    await button(page, 'Delete One').dblclick();
    expect(await todosIn(page)).toEqual(['Two', 'Three']);
  });

  test('when the focused element goes, the focus stays in the list', async () => {
    const { page, errors } = await withTodos('One', 'Two', 'Three', 'Four');
    for (const key of ['Enter', 'Escape']) {
      await button(page, 'Edit Two').press('Enter');
      await press(page, key);
      expect(await focusIn(page)).toBe('Done: Two');
    }
    await page.getByText('Two').dblclick();
    await field(page, 'New todo').click();
    expect(await focusIn(page)).toBe('New todo');

    await button(page, 'Delete Two').press('Enter');
    expect(await focusIn(page)).toBe('Done: Three');
    await showOnly(page, 'Active');
    await tick(page, 'Four').press('Space');
    expect(await focusIn(page)).toBe('Done: Three');
    await button(page, 'Clear completed').press('Enter');
    expect(await focusIn(page)).toBe('Done: Three');
    for (const text of ['One', 'Three']) await button(page, `Delete ${text}`).press('Enter');
    expect([await focusIn(page), errors]).toEqual(['New todo', []]);
  });
});
