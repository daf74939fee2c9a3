import { expect, test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { md } from '../../support/project.ts';
import { eventually } from '../support.ts';
import { editing } from './support.ts';

const CARD = 'modules/ui/card.md';

describeInBrowser('a module in the inspector', (open) => {
  async function inspecting(text, files = {}, path = CARD) {
    const user = await editing(
      open,
      cliProject({ 'views/home.pug': 'p Hi\nm.ui.card\n', ...files, [CARD]: text }),
      path,
    );
    const style = async (name) => {
      await user.select(name);
      await user.tab('Style').click();
    };
    return { ...user, style, keys: user.page.keyboard };
  }

  test('its description and state', async () => {
    const card = (description, Defaults) => `${description}\n\n${md({ Defaults, Template: 'p(on:click=$.n++)= $.n' })}`;
    const { control, retype, saved, button, panel, keys, errors } = await inspecting(
      card('Old.', '{ "n": 1, "old": "" }'),
    );
    const row = (name) => panel.getByRole('group', { name: `${name} setting` }).textContent();
    expect(await row('$.n')).toContain('live');
    expect(await row('$.old')).toContain('constant');

    await retype(control('Description'), 'Counts clicks.');
    await retype(control('$.n'), '5');
    await button('Remove $.old').click();
    await retype(control('Add state'), 'open');
    await panel.getByRole('region', { name: 'State' }).getByLabel('Type').selectOption('boolean');
    await control('Add state').focus();
    await keys.press('Enter');
    await saved(card('Counts clicks.', '{ "n": 5, "open": false }'));
    expect(errors).toEqual([]);
  });

  test('a control is bound to state that is made on the spot, in one step', async () => {
    const before = md({ Defaults: '{ "n": 1 }', Template: 'input(type="checkbox" checked)' });
    const { control, retype, saved, select, panel, button } = await inspecting(before);
    await select('input');
    await retype(control('bind:checked'), 'agreed');
    expect(await panel.getByRole('option').allTextContents()).toEqual(['$.agreed new state']);
    await control('bind:checked').press('Enter');
    await saved(
      md({ Defaults: '{ "n": 1, "agreed": false }', Template: 'input(type="checkbox" bind:checked=$.agreed)' }),
    );
    await button(/^Undo/).click();
    await saved(before);
  });

  test('a handler is added, changed and removed', async () => {
    const card = (Template) => md({ Template, Scripts: ['js setup', 'function send() {}'] });
    const { control, retype, saved, select, button, keys, page } = await inspecting(card('form'));
    await select('form');
    await button('Add handler').click();
    await button('.prevent').click();
    await retype(control('Handler'), 'se', 'ArrowDown', 'Enter');
    await saved(card('form(on:submit.prevent=send)'));
    await retype(control('Event'), 'keydown', 'Enter');
    await button('.escape').click();
    await page.getByRole('group', { name: 'on:keydown.prevent.escape' }).waitFor();
    await button('.prevent').focus();
    await keys.press('Space');
    await saved(card('form(on:keydown.escape=send)'));
    await button('Remove on:keydown.escape').click();
    await saved(card('form'));
  });

  const styled = (rule, Template = '.card\n  p Hi') =>
    md({
      Template,
      Style: `$gap: 4px;\n:root {\n  --brand: teal;\n}\n.card {\n${rule.map((line) => `  ${line};\n`).join('')}}`,
    });

  test('style controls show and change the rule, and leave Sass as it is', async () => {
    const before = styled(['gap: $gap * 2', 'padding: 1rem 8px', 'font-size: 20px', 'width: 50%']);
    const { control, retype, saved, style, button, panel, errors } = await inspecting(before);
    await style('card');
    expect(await control('Gap').inputValue()).toBe('$gap * 2');
    await eventually(() => control('Weight').getAttribute('placeholder')).toBe('400');

    await control('Gap').press('ArrowUp');
    await control('Font size').press('Shift+ArrowUp');
    await control('Padding top').press('ArrowUp');
    await button('Clear Width').click();
    await panel.getByRole('radio', { name: 'Flex' }).click();
    await control('Text colour').click();
    await panel.getByRole('option', { name: 'var(--brand)' }).click();
    await control('Pick Background').fill('#112233');
    await control('Weight').press('ArrowUp');
    await retype(control('Margin left'), '$gap', 'Enter');
    await saved(
      styled([
        ...['gap: $gap * 2', 'padding: 1.1rem 8px 1rem', 'font-size: 30px', 'display: flex', 'color: var(--brand)'],
        ...['background-color: #112233', 'font-weight: 500', 'margin-left: $gap'],
      ]),
    );
    await eventually(() => control('Pick Text colour').inputValue()).toBe('#008080');

    await retype(control('Height'), '$nothing', 'Enter');
    await eventually(() => panel.getByRole('alert').textContent()).toContain('Undefined variable');
    expect(errors.filter((error) => !error.includes('422'))).toEqual([]);
  });

  test('an element with no rule gets a class, in the same step of undo', async () => {
    const card = (Template, Style) => md({ Template, Style: ['scss scoped', Style] });
    const before = card('div\n  p Hi', 'div {\n  margin: 0;\n}');
    const { control, retype, saved, style, button } = await inspecting(before);
    await style('Hi');
    await retype(control('Font size'), '2rem', 'Enter');
    const rules = 'div {\n  margin: 0;\n}\n\n.card-p {\n  font-size: 2rem;\n';
    await saved(card('div\n  p.card-p Hi', `${rules}}`));
    await control('Selector').selectOption('.card-p:hover');
    await retype(control('Text colour'), 'red', 'Enter');
    await saved(card('div\n  p.card-p Hi', `${rules}\n  &:hover {\n    color: red;\n  }\n}`));
    await button(/^Undo/).click();
    await button(/^Undo/).click();
    await saved(before);
  });

  test('in a view, styles lead to a module', async () => {
    const { page, style, button, panel, keys } = await inspecting(md({ Template: 'p' }), {}, 'views/home.pug');
    await style('Hi');
    await button('Extract a module').click();
    await page.getByRole('dialog').waitFor();
    await keys.press('Escape');
    await style('ui.card');
    await button('Edit ui.card').click();
    await panel.getByText(CARD).waitFor();
  });
});
