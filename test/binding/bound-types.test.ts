import { expect, test } from 'vitest';
import { describeInBothBrowsers } from '../support/browser.ts';
import { visit } from './support.ts';

const MOMENT = new Date('2026-03-04T05:06:07Z');

describeInBothBrowsers('bound data keeps its type', (open) => {
  test('a Date that is bound stays one', async () => {
    const inputs = ['date', 'time', 'month'].map((type) => `input#${type}(type="${type}" bind:value=$.v)`);
    const a = `${inputs.join('\n')}\np= $.v?.toISOString()`;
    const { page, html, errors } = await visit(open, { a }, { body: 'm.ui.a(v=v)', locals: { v: MOMENT } });
    expect(await page.inputValue('#date')).toBe('2026-03-04');
    const after = async (input, text) => page.fill(input, text).then(() => html('p'));
    expect(await after('#time', '10:30:15')).toBe('2026-03-04T10:30:15.000Z');
    expect(await page.inputValue('#time')).toBe('10:30:15');
    expect(await after('#date', '')).toBe('');
    expect(await after('#date', '2027-01-02')).toBe('2027-01-02T00:00:00.000Z');
    expect(await after('#month', '2027-05')).toBe('2027-05-01T00:00:00.000Z');
    expect(await page.inputValue('#date')).toBe('2027-05-01');
    expect(errors).toEqual([]);
  });

  test('choices are still numbers after the data was emptied', async () => {
    const Template = [
      'select(bind:value=$.one)\n  option(value="")\n  option(value=1)\n  option(value=2)',
      'input(type="checkbox" value="1" bind:group=$.many)',
      'p= JSON.stringify([$.one, $.many])',
    ].join('\n');
    const { page, html, click } = await visit(open, { a: { Defaults: { one: 1, many: [1] }, Template } });
    for (const value of ['', '2']) {
      await page.selectOption('select', value);
      await click('input');
    }
    expect(await html('p')).toBe('[2,[1]]');
  });
});
