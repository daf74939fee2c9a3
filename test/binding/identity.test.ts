import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { afterClick } from './after-click.ts';

describeInBrowser("an object that a module's own code makes", (open) => {
  test('is found again in the list that it was put into', async () => {
    const setup = `function find() {
      const [pushed, listed] = [{}, {}];
      $.rows = [listed, ...$.rows];
      $.rows.push(pushed, pushed);
      const { rows } = $;
      $.found = [rows.indexOf(listed), rows.indexOf(pushed), rows.indexOf(pushed, 3), rows.lastIndexOf(pushed),
        rows.includes(pushed), rows.includes(rows[1]), rows.includes({})];
    }`;
    const more = { setup, Defaults: { rows: [{}], found: [] } };
    expect(await afterClick(open, 'find()', 'p= $.found.join()', more)).toBe('0,2,3,3,true,true,false');
  });

  test('gets the data that its methods read through this', async () => {
    const setup = `
      function named() { return this.b; }
      const literal = { a: $.a, read() { return [0].map(() => this.a)[0]; } };
      const shorthand = { b: $.b, named };
      const assigned = { c: $.c };
      assigned.read = function () { return this.c; };
      const getter = { d: $.d, get read() { return this.d.shown; } };`;
    const handler = '$.all = [literal.read(), shorthand.named(), assigned.read(), getter.read].join()';
    const args = { a: 1, b: 2, c: 3, d: { shown: 4, hidden: 5 } };
    expect(await afterClick(open, handler, 'p= $.all', { setup }, { args })).toBe('1,2,3,4');
  });
});
