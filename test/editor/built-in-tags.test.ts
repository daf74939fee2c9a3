import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { canvasOf } from './canvas/support.ts';
import { dragOver, visitView } from './shell/support.ts';
import { eventually } from './support.ts';

describeInBrowser('built-in tags in the editor', (open) => {
  async function start(text) {
    const view = await visitView(open, text);
    const canvas = canvasOf(view.page);
    const panel = view.page.getByRole('complementary', { name: 'Inspector' });
    await canvas.settled();
    return {
      ...view,
      ...canvas,
      control: (name) => panel.getByLabel(name, { exact: true }).and(view.page.locator(':not(section)')),
      async insert(name) {
        await view.press('/');
        await view.page.keyboard.type(`${name}\n`);
      },
      async becomes(...lines) {
        await view.saved().toBe(`${lines.join('\n')}\n`);
        await canvas.settled();
      },
    };
  }

  test('a frame is inserted with a free id, takes drops, and has its settings', async () => {
    const { page, errors, row, control, insert, becomes, pickUp, dropAt, pointIn, expectSelected } =
      await start('h1 A\nm.frame#part\n');
    await pickUp(await pointIn('h1'));
    await dropAt(await pointIn('#part'), 'Inside frame#part');
    await becomes('m.frame#part', '  h1 A');

    await row('frame#part').click();
    await expectSelected('frame#part line 1');
    await control('history').click();
    await becomes('m.frame#part(history)', '  h1 A');
    await row('h1 A').click();
    await insert('frame');
    await becomes('m.frame#part(history)', '  h1 A', '  m.frame(id="part2")', '    p Updated in place.');

    await row('frame#part').click();
    expect(await control('id').inputValue()).toBe('part');
    await control('id').fill('list');
    await becomes('m.frame#list(history)', '  h1 A', '  m.frame(id="part2")', '    p Updated in place.');
    await row('frame part2').click();
    await page.keyboard.press('Control+d');
    await row('frame part3').waitFor();
    expect(errors).toEqual([]);
  });

  test('a frame holds what its tag may hold', async () => {
    const { page, row, press, becomes } = await start('m.frame#rows(tag="ul")\n  li A\np B\n');
    await row('p B').click();
    await press('Alt+ArrowRight');
    await page.getByRole('alert').getByText('ul holds only li.').waitFor();
    await row('li A').click();
    await press('/');
    await page.keyboard.type('List item\n');
    await becomes('m.frame#rows(tag="ul")', '  li A', '  li Item', 'p B');
  });

  test('an await shows its slots, and hands on its value', async () => {
    const { page, errors, row, button, outline, control, insert, becomes, preview, pointIn, expectSelected } =
      await start('h1 A\n');
    const [fallback, error] = ['  p(slot="fallback") Loading…', '  p(slot="error") Not available.'];
    await insert('await');
    await becomes('h1 A', 'm.await', '  p Ready.', fallback, error);
    await eventually(outline).toBe(`h1 A
await
  default slot
    p Ready.
  fallback slot
    p Loading…
  error slot
    p Not available.`);
    expect([await control('Classes').count(), await control('Add argument').count()]).toEqual([0, 0]);

    expect(await button('Expression for value').count()).toBe(0);
    await control('value').fill('total');
    await page.keyboard.press('Enter');
    await becomes('h1 A', 'm.await(value=total)', '  p Ready.', fallback, error);
    await control('let:value').click();
    await becomes('h1 A', 'm.await(value=total let:value)', '  p Ready.', fallback, error);

    await dragOver(page, row('h1 A'), row('fallback slot'), 0.5);
    await page.mouse.up();
    await row('p Not available.').click();
    await control('let:error').click();
    await becomes(
      'm.await(value=total let:value)',
      '  p Ready.',
      fallback,
      '  p(slot="error" let:error) Not available.',
      '  h1(slot="fallback") A',
    );
    expect(await preview.locator('body').innerText()).toBe('Ready.');
    await page.mouse.click(...(await pointIn('p')));
    await expectSelected('p line 2');
    expect(errors).toEqual([]);
  });
});
