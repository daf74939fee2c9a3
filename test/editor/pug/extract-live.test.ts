import { expect, test } from 'vitest';
import { extractModule } from '../../../src/editor/edits/pug/index.ts';
import { visit } from '../../binding/support.ts';
import { describeInBrowser } from '../../support/browser.ts';

describeInBrowser('an extracted module', (open) => {
  test("still changes its caller's state", async () => {
    const template = [
      'output #{$.count} #{$.draft} #{$.items.length}',
      'div',
      '  input(bind:value=$.draft)',
      '  button(on:click=($.count++, $.items.push($.draft))) Add',
    ].join('\n');
    const edit = { type: 'extract', node: '1', name: 'ui.controls' };
    const { text, module } = extractModule(template, 'module', edit, { related: [] });
    const { page, errors } = await visit(
      open,
      { a: { Template: text, Defaults: { count: 0, draft: '', items: [] } } },
      { files: { 'modules/ui/controls.md': module } },
    );
    await page.fill('input', 'tea');
    await page.click('button');
    expect(await page.textContent('output')).toBe('1 tea 1');
    expect(errors).toEqual([]);
  });
});
