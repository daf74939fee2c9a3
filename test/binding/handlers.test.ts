import { expect, test } from 'vitest';
import { describeInBothBrowsers } from '../support/browser.ts';
import { afterClick } from './after-click.ts';

describeInBothBrowsers('a handler', (open) => {
  test('a handler may assign to the globals of the page', async () => {
    const plain = 'Object.assign(window, { count: 1, lib: { set: {}, old: 1 }, first: 0, last: 0 });';
    const steps = [
      'count++',
      'lib.set[key] = 5',
      'delete lib.old',
      '[first] = [7]',
      '(() => { for (last of [8, 9]); })()',
      '$.out = JSON.stringify([count, lib, first, last])',
    ];
    expect(await afterClick(open, `(${steps.join(', ')})`, 'p= $.out', { plain }, { key: 'k' })).toBe(
      '[2,{"set":{"k":5}},7,9]',
    );
  });

  test("a handler writes to the browser's copy of a shared variable", async () => {
    const shared = 'const tally = { k: { n: 1 } };';
    const handler = '(tally[key].n++, tally[key] = { n: tally.k.n * 10 }, $.out = tally.k.n)';
    expect(await afterClick(open, handler, 'p= $.out', { shared }, { key: 'k' })).toBe('20');
  });

  test('a handler and the template reach the fences that a `ts` setup fence does not use', async () => {
    const fences = {
      plain: 'const next = () => 2;',
      shared: 'const twice = (n) => n * 2;',
      setup: ['ts', 'const unused: number = 1;'],
    };
    expect(await afterClick(open, '$.n = next()', 'p= twice($.n)', fences)).toBe('4');
  });

  test('a handler of several lines needs no semicolons', async () => {
    const plain = 'window.mark = (list) => list.push("b"); window.lib = { mark };';
    const handler = '() => {\n  const list = [key]\n  mark(list)\n  lib.mark(list)\n  $.out = list.join()\n}';
    expect(await afterClick(open, handler, 'p= $.out', { plain }, { key: 'a' })).toBe('a,b,b');
  });

  test('a local that the render lacks is undefined in a handler too', async () => {
    const handler =
      '$.out = [user ? "in" : "out", user?.name ?? "guest", typeof user, String({ user }.user), onSave?.()].join()';
    expect(await afterClick(open, handler, 'p= $.out')).toBe('out,guest,undefined,undefined,');
  });
});
