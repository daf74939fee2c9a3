import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { visit } from './support.ts';

const Template = [
  'button(id=$id() class=$.node.name on:click=$.open = !$.open) #{$.node.name} #{$.count}',
  'i(on:click=$.count++) +',
  'if $.open',
  '  each kid in $.node.kids',
  '    m.ui.a(node=kid bind:count=$.count)',
].join('\n');

describeInBrowser('a tree whose prototypes share their inner calls', (open) => {
  test('folds and unfolds at every level, with ids of its own and a value from the top', async () => {
    const fork = (name, ...kids) => ({ name, kids });
    const node = fork('a', fork('b', fork('c', fork('d', fork('e'), fork('f')), fork('g'))));
    const modules = { a: { Defaults: { open: true, count: 0 }, Template } };
    const { page, click, errors } = await visit(open, modules, { body: 'm.ui.a(node=node)', locals: { node } });
    const buttons = () => page.$$eval('button', (all) => all.map(({ id, textContent }) => [id, textContent]));

    for (const [step, name] of [...'dcba'].entries()) {
      await click(`.${name}`);
      expect(await page.locator('.e').count()).toBe(0);
      await click(`.${name}`);
      await click('.e + i');
      const shown = await buttons();
      expect(shown.map(([, text]) => text)).toEqual([...'abcdefg'].map((it) => `${it} ${step + 1}`));
      expect(new Set(shown.map(([id]) => id)).size).toBe(7);
    }
    expect(errors).toEqual([]);
  });
});
