import { expect, test } from 'vitest';
import { createApp } from '../../example-app/app.js';
import { sampleContacts } from '../../example-app/sample-contacts.js';
import vengeance from '../../src/index.ts';
import { describeInBrowser } from '../support/browser.ts';
import { listen } from '../support/site.ts';
import { canvasOf } from './canvas/support.ts';
import { exampleProject, PATIENCE, runEditor } from './support.ts';

const PAGE = 'views/contacts/show.pug';
const BADGE = 'modules/ui/badge.md';
const MODEL = 'modules/team/Member.md';

describeInBrowser('the editor, from nothing to a page', (open) => {
  test('a layout, three modules, a slot, data, a style and a model', { timeout: 300_000 }, async () => {
    // The app keeps its route for the page.
    const project = exampleProject();
    project.remove(PAGE);
    const editor = await runEditor(project, '--public', 'public');
    const filesBefore = new Map(editor.list().map((name) => [name, editor.read(name)]));
    const { page, errors } = await editor.visit(open);
    const { preview, settled, pointIn, middleOf, pickUp, dropAt } = canvasOf(page);
    const by = (role, name) => page.getByRole(role, { name, exact: true });
    const control = (name) =>
      by('complementary', 'Inspector').getByLabel(name, { exact: true }).and(page.locator(':not(section)'));
    async function typeOver(field, text) {
      await field.click();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.type(text);
    }
    async function fromPalette(name) {
      await typeOver(by('searchbox', 'Search the palette').or(by('combobox', 'Search the palette')), name);
      await pickUp(await middleOf(page.locator('[data-palette]').getByText(name, { exact: true })));
    }
    const saved = (file) => expect.poll(() => editor.read(file), PATIENCE);

    await by('button', 'New page').click();
    await page.keyboard.type('contacts/show\n');
    await preview.locator('main').waitFor();
    await settled();

    await fromPalette('ui.heading');
    await dropAt(await pointIn('main'), 'Inside layout.page');
    await by('button', 'Expression for title').click();
    await page.keyboard.type('contact.name\n');
    await preview.getByRole('heading', { name: 'Maya Okafor' }).waitFor();

    await fromPalette('ui.card');
    await dropAt(await pointIn('main', 0.5, 0.6), 'After ui.heading');
    await typeOver(control('title'), 'Who is "in" #{today}');
    await preview.getByText('Who is "in" #{today}').waitFor();

    await fromPalette('ui.badge');
    await dropAt(
      await middleOf(page.getByRole('note', { name: 'In slot footer of ui.card' })),
      'In slot footer of ui.card',
    );
    await typeOver(control('Text'), 'Hiring');
    await preview.getByText('Hiring').waitFor();
    await settled();
    await page.mouse.dblclick(...(await pointIn('.badge')));
    await by('textbox', 'Text on the canvas').waitFor();
    await page.keyboard.type('2 <open> roles\n');
    await preview.getByText('2 <open> roles').waitFor();

    await by('group', 'Selection').getByRole('button', { name: /^Open/ }).click();
    await page.getByRole('treeitem', { name: /badge/ }).first().click();
    await by('tab', 'Style').click();
    await typeOver(control('Font size'), '1rem\n');
    await saved(BADGE).toContain('font-size: 1rem');

    await by('link', 'Models').click();
    await by('button', 'New model').click();
    await typeOver(page.getByRole('dialog').getByRole('textbox'), 'team.Member\n');
    await typeOver(by('textbox', 'Description'), 'Someone on the team.\t');
    await typeOver(by('textbox', 'Add a field'), 'age\n');
    await by('combobox', 'Type of age').focus();
    await page.keyboard.type('int');
    await saved(MODEL).toContain('age: integer');

    const changed = editor.list().filter((name) => editor.read(name) !== filesBefore.get(name));
    expect(Object.fromEntries(changed.map((name) => [name, editor.read(name)]))).toEqual({
      [PAGE]: `m.layout.page(title="Show")
  m.ui.heading(title=contact.name)
  m.ui.card(title='Who is "in" #{today}')
    m.ui.badge(slot="footer") 2 &lt;open&gt; roles
`,
      [BADGE]: filesBefore.get(BADGE).replace('font-size: 0.75rem', 'font-size: 1rem'),
      [MODEL]: `# \`team.Member\`

Someone on the team.

## Model

\`\`\`yaml
name:
  type: string
  maxLength: 120
  description: What it is called.
note?: string
age: integer
\`\`\`
`,
    });
    expect(errors).toEqual([]);

    const visitor = (await open()).page;
    await visitor.goto(`${await listen(createApp({ folder: editor.root }))}/contacts/1`);
    expect(await visitor.locator('main :is(h1, h2)').allTextContents()).toEqual([
      sampleContacts[0].name,
      'Who is "in" #{today}',
    ]);
    const badge = visitor.locator('.card > footer > .badge');
    expect(await badge.evaluate((it) => [it.textContent, getComputedStyle(it).fontSize])).toEqual([
      '2 <open> roles',
      '16px',
    ]);
    const member = vengeance({ views: editor.at('views') }).model('team.Member');
    expect(member.validateForm({ name: 'Ada', age: '36' })).toEqual({ value: { name: 'Ada', age: 36 }, errors: null });
  });
});
