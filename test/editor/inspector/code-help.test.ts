import { expect, test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { connect } from '../../language/client.ts';
import { SHOP } from '../../language/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { md } from '../../support/project.ts';
import { install } from '../../typecheck/support.ts';
import { eventually } from '../support.ts';
import { editing } from './support.ts';

const ROW = 'modules/shop/row.md';
const row = (...lines) => md({ Attributes: 'order: shop.Order', Template: ['h2 Row', ...lines].join('\n') });

describeInBrowser('the code panes and the language server', (open) => {
  test('give the same diagnostics and completions', async () => {
    const faulty = ['p= $.ordre', 'p= $.order.id.trim()', 'm.ui.badge(colour=1)', 'hr'];
    const made = cliProject({ ...SHOP, [ROW]: row(...faulty) });
    install(made.root);
    const [client, { page, panel, saved, errors }] = await Promise.all([connect(made), editing(open, made, ROW)]);
    await panel.getByTitle('Show in the code').click();
    const code = page.getByRole('region', { name: 'Code' });
    await code.getByRole('tab', { name: 'Template', exact: true }).click();
    const keys = page.keyboard;

    const notes = () =>
      code.locator('.cm-note').evaluateAll((all) => all.map((one) => `${one.className} ${one.textContent}`));
    async function expectSameDiagnostics(...words) {
      await client.type(ROW, made.read(ROW));
      await client.diagnostics(ROW).toEqual(words.map((word) => expect.stringContaining(word)));
      const asNote = ({ severity, message }) =>
        `cm-note cm-note-${severity === 1 ? 'error' : 'warning'} ${message.replaceAll('`', '')}`;
      await eventually(notes).toEqual(client.published.get(client.uri(ROW)).diagnostics.map(asNote));
    }
    await expectSameDiagnostics('ordre', 'trim', 'colour');

    const offered = () => code.locator('.cm-completionLabel').allTextContents();
    /** `line` is the template's last, as it stands once `typed` is typed. The caret is at `‸`. */
    async function expectSameCompletions(typed, line, first) {
      await keys.type(typed);
      await client.type(ROW, row(...faulty, line.replace('‸', '')));
      const { items } = await client.ask('completion', ROW, 12, line.indexOf('‸'));
      expect(items[0].label).toBe(first);
      await eventually(offered).toEqual(items.map(({ label }) => label));
    }
    await code.locator('.cm-line').last().click();
    await keys.press('End');
    await expectSameCompletions('\nm.ui.', 'm.ui.‸', 'ui.badge');
    await expectSameCompletions('card(', 'm.ui.card(‸)', 'title');
    await code.getByText('The heading.').waitFor();
    await expectSameCompletions('title="🎉" + $.order.', 'm.ui.card(title="🎉" + $.order.‸)', 'id');
    await expectSameCompletions('id size="', 'm.ui.card(title="🎉" + $.order.id size="‸")', 'small');
    await code.getByRole('option', { name: 'large' }).click();
    const call = 'm.ui.card(title="🎉" + $.order.id size="large")';
    await saved(row(...faulty, call));

    await code.locator('.cm-line', { hasText: 'trim' }).click();
    await keys.press('End');
    for (const _letter of 'trim()') await keys.press('Backspace');
    await keys.insertText('toFixed()');
    await saved(row(...faulty.with(1, 'p= $.order.id.toFixed()'), call));
    await expectSameDiagnostics('ordre', 'colour');
    expect(errors).toEqual([]);
  }, 120_000);
});
