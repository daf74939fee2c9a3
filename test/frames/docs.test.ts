import { createRequire } from 'node:module';
import express from 'express';
import { expect, test } from 'vitest';
import { pages } from '../docs/pages.ts';
import { fencesOf } from '../docs/read-page.ts';
import { describeInBothBrowsers, describeInBrowser } from '../support/browser.ts';
import { framed } from './support.ts';

const axe = createRequire(new URL('../package/tools/', import.meta.url))('axe-core');
const FENCES = fencesOf(pages.get('docs/frames.md'));
const FILES = Object.fromEntries(FENCES.flatMap(({ file, code }) => (file ? [[file, code]] : [])));
const CODE = FENCES.flatMap(({ language, code }) => (language === 'js' ? code : [])).join('\n');
const SETTINGS = { url: '/issues', routes: (app) => new Function('app', 'express', CODE)(app, express) };

describeInBothBrowsers('the table in the docs', (open) => {
  test('is searched, paged and edited by keyboard alone, and axe-core finds nothing', async () => {
    const t = await framed(open, FILES, { ...SETTINGS, options: { dev: false } });
    const { keyboard } = t.page;
    const tab = async (count) => {
      for (let step = 0; step < count; step++) await keyboard.press('Tab');
    };
    const hasFocus = (name) => t.sees('document.activeElement.name || document.activeElement.textContent', name);
    await t.page.evaluate(axe.source);
    const violations = () => t.page.evaluate(async () => (await window.axe.run()).violations.map(({ id }) => id));

    await tab(12);
    await keyboard.press('Enter');
    await t.shows('#issue-11 td, nav a', 'Issue 11|Edit|Previous|Next');
    await hasFocus('Next');
    expect(await violations()).toEqual([]);

    for (let step = 0; step < 12; step++) await keyboard.press('Shift+Tab');
    await keyboard.type('e 45');
    await t.shows('td', 'Issue 45|Edit');
    await tab(1);
    await keyboard.press('Enter');
    await hasFocus('title');
    await keyboard.press('Control+a');
    await keyboard.type(' ');
    await tab(1);
    await keyboard.press('Enter');
    await t.shows('#error', 'Give it a title.');
    await hasFocus('title');
    expect(await violations()).toEqual([]);

    await keyboard.type('Done 45');
    await keyboard.press('Enter');
    await t.shows('td', 'Done 45|Edit');
    await hasFocus('Edit');
    await t.sees('[location.search, document.querySelector("dialog").open]', ['?q=e+45&page=1', false]);
    expect(await violations()).toEqual([]);
    expect(t.sent().filter((line) => !line.endsWith(']'))).toEqual(['GET /issues']);
  });
});

describeInBrowser('the examples in the docs', (open) => {
  test('the table works without JavaScript', async () => {
    const { page } = await framed(open, FILES, { ...SETTINGS, javaScriptEnabled: false });
    await page.getByText('Next').click();
    await page.click('#issue-12 a');
    await page.getByLabel('Title').fill('Changed');
    await page.getByText('Save').click();
    await page.getByText('Changed').waitFor();
    expect(await page.locator('dialog').isVisible()).toBe(false);
  });

  test('a server-sent event loads a frame', async () => {
    const files = { ...FILES, 'views/issues.pug': `${FILES['views/issues.pug']}    m.issues.count(count=count)` };
    const t = await framed(open, files, SETTINGS);
    await t.eventually(t.sent).toContain('GET /issues/events');
    await fetch(`${t.origin}/issues/new`, { method: 'POST' });
    await t.shows('#count', '46 found');
  });
});
