import fs from 'node:fs';
import { originalPositionFor, sourceContentFor, TraceMap } from '@jridgewell/trace-mapping';
import { describe, expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { gzippedScripts, PAGES } from '../bench/page-size.mjs';
import { describeInBrowser } from '../support/browser.ts';
import { rendered, visit } from './support.ts';

const COUNTER = 'button(on:click=$.n++)= $.n';
const Defaults = { n: 0, list: [] };

/** The production bundle of a counter, with more lines in its template and maybe a setup fence. */
function bundleOf({ lines = '', setup = undefined } = {}) {
  return rendered({ a: { Defaults, Template: `${COUNTER}\n${lines}`, setup } }, 'm.ui.a', { dev: false }).views.js()
    .code;
}

describe('gzipped JavaScript', () => {
  test.each(PAGES.filter(({ atMost }) => atMost > 0))('$title takes at most $atMost bytes', ({ name, atMost }) => {
    const bytes = gzippedScripts(vengeance, name);
    expect(bytes).toBeGreaterThan(0);
    expect(bytes).toBeLessThanOrEqual(atMost);
  });

  test('a static page has none', () => {
    expect(gzippedScripts(vengeance, 'notice')).toBe(0);
  });
});

// Each feature is known by a name of the DOM's that only its code uses, and that minifying keeps.
const EACH = 'each item in Array($.n)';
test.each([
  ['lists', 'moveBefore', { lines: `${EACH}\n  p` }, { lines: 'if $.n\n  p' }],
  ['branches', 'importNode', { lines: 'if $.n\n  p' }, {}],
  ['raw HTML', 'isEqualNode', { lines: 'p\n  != $.n' }, { lines: 'p\n  = $.n' }],
  ['text inputs', 'compositionend', { lines: 'input(bind:value=$.n)' }, { lines: 'input(value=$.n)' }],
  ['selects', 'selectedOptions', { lines: 'select(bind:value=$.n)' }, { lines: 'input(bind:value=$.n)' }],
  ['namespaced attributes', 'setAttributeNS', { lines: 'svg: use(xlink:href=$.n)' }, { lines: 'a(href=$.n)' }],
  ['.outside', 'composedPath', { lines: 'p(on:click.outside=$.n--)' }, { lines: 'p(on:click.window=$.n--)' }],
  ['bare table rows', '"tbody"', { lines: `${EACH}\n  tr` }, { lines: `table: tbody\n  ${EACH}\n    tr` }],
  ['Sets, Maps and Dates', 'setPrototypeOf', { setup: '$.seen = new Set();' }, { setup: '$el.classList.add("on");' }],
  ['bound dates', 'valueAsNumber', { lines: 'input(type="date" bind:value=$.n)' }, { lines: 'input(bind:value=$.n)' }],
  ['styles', 'cssText', { lines: 'p(style={ top: $.n })' }, { lines: 'p(class=$.n)&attributes({})' }],
  ['dialogs', ':modal', { lines: 'dialog(open=$.n)' }, { lines: 'details(open=$.n)' }],
  ['properties', 'whenDefined', { lines: 'p(prop:title=$.n)' }, { lines: 'input(value=$.n)' }],
  ['restored controls', 'pageshow', { lines: 'input(bind:value=$.n)' }, { lines: 'input(value=$.n)' }],
  ['editable content', 'innerText', { lines: 'p(contenteditable)= $.n' }, { lines: 'p= $.n' }],
  ['$emit', 'CustomEvent', { setup: '$emit("ready");' }, { setup: '$.n++;' }],
  ['$expose', 'defineProperties', { setup: '$expose({});' }, { setup: '$.n++;' }],
  ['$el', 'firstElementChild', { setup: '$el.focus();' }, { setup: '$.n++;' }],
])('the code for %s is bundled only where it is used', (_feature, sign, used, unused) => {
  expect(bundleOf(used)).toContain(sign);
  expect(bundleOf(unused)).not.toContain(sign);
});

test("minifying renames the signal graph's members, and none of the user's", () => {
  expect(bundleOf()).not.toContain('depsTail');
  expect(bundleOf({ setup: 'console.log(window.graph.depsTail);' })).toContain('window.graph.depsTail');
});

test('a bundle that is minified twice still maps to the lines of its module', () => {
  const a = { Defaults, Template: COUNTER, setup: 'console.log("started");' };
  const { views, at } = rendered({ a }, 'm.ui.a', { dev: false, sourceMaps: true });
  const { code, map } = views.js();
  const { source, line } = originalPositionFor(new TraceMap(map), { line: 1, column: code.indexOf('"started"') });
  expect(source).toMatch(/ui\/a\.md$/);
  expect(fs.readFileSync(at('modules/ui/a.md'), 'utf8').split('\n')[line - 1]).toBe(a.setup);
  expect(sourceContentFor(new TraceMap(map), source)).toContain(a.setup);
  expect(map).not.toContain(COUNTER);
});

test('syntax that browsers know, and this Node may not, is kept', () => {
  const a = { Defaults, Template: COUNTER, plain: 'import "./new.js";' };
  const { views, write } = rendered({ a }, 'm.ui.a', { dev: false });
  write('modules/ui/new.js', 'window.pattern = /(?i:a)b/;');
  expect(views.js().code).toContain('/(?i:a)b/');
});

describeInBrowser('a list that is emptied at once', (open) => {
  test('still lets HTML start that is inserted in the same turn, or later', async () => {
    const Template = 'ul\n  each item in $.list\n    li= item\nb(on:click=$.list = []) Clear';
    const modules = { a: { Defaults: { list: [1, 2] }, Template }, b: { Defaults, Template: COUNTER } };
    const { page, views } = await visit(open, modules, { files: { 'views/other.pug': 'm.ui.b' } });
    await page.evaluate(async (html) => {
      const insert = () => document.body.insertAdjacentHTML('beforeend', html);
      document.querySelector('b').click();
      queueMicrotask(insert);
      await new Promise((resolve) => setTimeout(resolve));
      document.querySelector('button').click();
      insert();
    }, views.renderModule('ui.b'));
    await page.locator('button').last().click();
    expect(await page.locator('li, button').allTextContents()).toEqual(['1', '1']);
  });
});

describeInBrowser('a minified bundle beside one that is not', (open) => {
  const derivedList = {
    Defaults,
    Template: `- const twice = $store.n * 2\neach item in [twice]\n  i= item\nb(on:click=$store.n++) More`,
  };

  test.each([true, false])('shares one core and one store, where the page has dev: %s', async (dev) => {
    const locals = { $store: { n: 1 } };
    const delivery = { options: { dev }, locals: {}, policy: '' };
    const { page, errors } = await visit(open, { a: 'p(on:click=$store.n++)= $store.n' }, { locals, delivery });
    const other = rendered({ b: derivedList }, 'm.ui.b', { dev: !dev, assets: 'inline' });
    await page.evaluate(
      (html) => document.body.append(new Range().createContextualFragment(html)),
      other.views.renderModule('ui.b', {}, locals),
    );
    await page.click('p');
    await page.click('b');
    expect(await page.locator('p, i').allTextContents()).toEqual(['3', '6']);
    expect(errors).toEqual([]);
  });
});
