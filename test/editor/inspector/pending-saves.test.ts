import { test } from 'vitest';
import { cliProject } from '../../cli/support.ts';
import { describeInBrowser } from '../../support/browser.ts';
import { md } from '../../support/project.ts';
import { holdEdits } from '../shell/support.ts';
import { eventually } from '../support.ts';
import { editing } from './support.ts';

const CARD = 'modules/ui/card.md';
const card = (Template) => md({ Template });

describeInBrowser('changes that are made before the last one is saved', (open) => {
  const inspecting = (text, files = {}) => editing(open, cliProject({ ...files, [CARD]: text }), CARD);

  test('a new handler gets each modifier', async () => {
    const { page, select, button, control, retype, saved } = await inspecting(card('form'));
    await select('form');
    await button('Add handler').click();
    const release = await holdEdits(page);
    await retype(control('Handler'), 'alert(1)');
    await button('.prevent').click();
    await button('.stop').click();
    release();
    await saved(card('form(on:submit.prevent.stop=alert(1))'));
  });

  test('a value goes to its attribute’s new name', async () => {
    const { page, select, control, retype, saved } = await inspecting(card('p(title="a" lang="en")'));
    await select('p');
    const release = await holdEdits(page);
    await retype(control('Name of title'), 'data-tip', 'Enter');
    await retype(control('title'), 'b', 'Enter');
    release();
    await saved(card('p(data-tip="b" lang="en")'));
  });

  test('an argument of a call is bound to new state, and the picker follows the sample', async () => {
    const field = md({ Attributes: 'text: string', Template: 'input(bind:value=$.text)' });
    const { editor, page, panel, select, control, retype } = await inspecting(
      card('m.ui.field(text="")\np= user.name'),
      {
        'modules/ui/field.md': field,
      },
    );
    await select('ui.field');
    await panel.getByText('Binding', { exact: true }).click();
    await retype(control('bind:text'), 'draft', 'Enter');
    await eventually(() => editor.read(CARD)).toContain('m.ui.field(bind:text=$.draft)\n');

    await select('user.name');
    const offered = async () => {
      await control('Text').click();
      return page.getByRole('listbox', { name: 'Suggestions' }).textContent();
    };
    await eventually(offered).toContain('user.name "Maya Okafor"');
    editor.write('modules/ui/card.sample.json', '{ "user": { "name": "Ada" } }');
    await eventually(offered).toContain('user.name "Ada"');
  });
});
