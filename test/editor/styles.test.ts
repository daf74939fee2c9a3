import { expect, test } from 'vitest';
import { cliProject } from '../cli/support.ts';
import { describeInBrowser } from '../support/browser.ts';
import { md } from '../support/project.ts';
import { editing } from './inspector/support.ts';
import { eventually } from './support.ts';

const CARD = 'modules/ui/card.md';
const SIZES = '@mixin phone {\n  @media (width < 30em) {\n    @content;\n  }\n}\n';

describeInBrowser('the style controls', (open) => {
  async function styling(text) {
    const user = await editing(
      open,
      cliProject({ 'views/home.pug': '', 'modules/_sizes.scss': SIZES, [CARD]: text }),
      CARD,
    );
    await user.select('card');
    await user.tab('Style').click();
    return { ...user, width: (name) => user.page.getByRole('radio', { name, exact: true }) };
  }

  test('at a narrow width they write under its breakpoint, and the canvas follows the condition', async () => {
    const card = (rest) => md({ Template: 'p.card Hi', Style: `@use "sizes";\n.card {\n  font-size: 30px;\n${rest}}` });
    const block = (head, size) => `\n  ${head} {\n    font-size: ${size}px;\n  }\n`;
    const { control, retype, saved, width, panel, errors } = await styling(card(''));
    const size = control('Font size');

    await width('Phone').click();
    await eventually(() => control('Applies to').inputValue()).toBe('@include sizes.phone');
    await retype(size, '10', 'Enter');
    await saved(card(block('@include sizes.phone', 10)));

    await control('Applies to').selectOption('');
    await panel.getByText('overrides font-size').waitFor();
    await eventually(() => size.inputValue()).toBe('30px');

    await width('Desktop').click();
    await control('Applies to').selectOption('@media (max-width: 991px)');
    await eventually(() => width('Tablet').isChecked()).toBe(true);
    await eventually(() => size.getAttribute('placeholder')).toBe('30px');
    await retype(size, '20', 'Enter');
    await saved(card(block('@media (max-width: 991px)', 20) + block('@include sizes.phone', 10)));

    await width('Phone').click();
    await eventually(() => size.getAttribute('placeholder')).toBe('10px');
    expect(errors).toEqual([]);
  });

  test('any property has a control, and a value that the browser would drop is not saved', async () => {
    const card = (rule) => md({ Template: 'p.card Hi', Style: ['sass', `.card\n  ${rule.join('\n  ')}`] });
    const { control, retype, saved, panel, page } = await styling(card(['cursor: pointer']));
    await retype(control('cursor'), 'pointy', 'Enter');
    await eventually(() => panel.getByRole('alert').textContent()).toContain('knows no cursor: pointy');
    await retype(control('cursor'), 'help', 'Enter');
    await retype(control('Add a property'), 'opacity', 'Enter');
    await control('opacity').and(page.locator(':focus')).waitFor();
    await page.keyboard.type('1 - 0.5\n');
    await saved(card(['cursor: help', 'opacity: 1 - 0.5']));
  });

  test('a value is judged by the CSS that it compiles to, and a new rule is written out', async () => {
    const card = (width, rest = '') =>
      md({ Template: 'p.card Hi', Style: `$gap: 4px;\n.card { width: ${width}; color: red }${rest}` });
    const { control, retype, saved, panel, editor } = await styling(card('1px'));
    for (const [name, value] of [
      ['Text colour', 'rbg(1,2,3)'],
      ['Width', 'calc(banana)'],
      ['Width', '10 %'],
    ]) {
      await retype(control(name), value, 'Enter');
      await panel.getByRole('alert').waitFor();
      expect(editor.read(CARD)).toBe(card('1px'));
      await control(name).press('Escape');
      await panel.getByRole('alert').waitFor({ state: 'hidden' });
    }
    await retype(control('Width'), '$gap * 2', 'Enter');
    await saved(card('$gap * 2'));

    await control('Selector').selectOption('.card:hover');
    await retype(control('Width'), '9', 'Enter');
    await saved(card('$gap * 2', '\n\n.card:hover {\n  width: 9px;\n}'));
  });
});
