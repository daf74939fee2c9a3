import { expect } from 'vitest';
import { LAPTOP, PATIENCE } from '../support.ts';

/** Shows a file in the editor, and gives `{ page, errors }` with ways to use its canvas by pointer. */
export async function onCanvas(editor, newPage, name) {
  const tab = await newPage({ ...LAPTOP, isolatesFrames: true });
  await tab.page.goto(`${editor.url}#/file/${await editor.idOf(name)}`);
  const canvas = canvasOf(tab.page);
  await canvas.settled();
  return { ...tab, ...canvas };
}

export function canvasOf(page) {
  const preview = page.frameLocator('iframe.front');
  const selection = page.getByRole('group', { name: 'Selection', exact: true });
  const dropPlace = page.getByRole('status', { name: 'Drop place' });

  /** Waits until the canvas shows the open file as it now is. */
  async function settled() {
    await page.getByText('Saved', { exact: true }).waitFor();
    await page.getByRole('region', { name: 'Preview' }).and(page.locator('[aria-busy=false]')).waitFor();
  }

  /** The window's `[x, y]` of a point in an element of the previewed page, given as fractions of its size. */
  async function pointIn(selector, across = 0.5, down = 0.5) {
    const { x, y, width, height, pageWidth } = await preview
      .locator(selector)
      .first()
      .evaluate((element) => ({ ...element.getBoundingClientRect().toJSON(), pageWidth: innerWidth }));
    const frame = await page.locator('iframe.front').boundingBox();
    const scale = frame.width / pageWidth;
    return [frame.x + (x + width * across) * scale, frame.y + (y + height * down) * scale];
  }

  /** The same for the middle of something of the editor's own. */
  async function middleOf(locator) {
    await locator.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await locator.boundingBox();
    return [x + width / 2, y + height / 2];
  }

  async function pickUp([x, y]) {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 6, y + 1);
    await dropPlace.waitFor({ state: 'attached' });
  }

  /** Lets go once the marker names `place`. */
  async function dropAt(point, place) {
    await page.mouse.move(...point, { steps: 2 });
    await expect.poll(() => dropPlace.textContent(), PATIENCE).toBe(place);
    await page.mouse.up();
    await settled();
  }

  const selected = async () => (await selection.allInnerTexts()).join().replace(/\s+/g, ' ').trim();
  const expectSelected = (label) => expect.poll(selected, PATIENCE).toBe(label);

  return { preview, selection, dropPlace, settled, pointIn, middleOf, pickUp, dropAt, expectSelected };
}
