import { expect } from 'vitest';
import { hostEditor, LAPTOP, PATIENCE } from '../support.ts';

/** The editor, with the file at `path` open. */
export async function editing(newPage, project, path, options = {}) {
  const editor = await hostEditor(project);
  const url = `${editor.url}#/file/${await editor.idOf(path)}`;
  const { page, errors } = await newPage({ ...LAPTOP, ...options });
  page.setDefaultTimeout(PATIENCE.timeout);
  await page.goto(url);
  const panel = page.getByRole('complementary', { name: 'Inspector' });

  return {
    editor,
    page,
    errors,
    panel,
    control: (name) => panel.getByLabel(name, { exact: true }).and(page.locator(':not(section)')),
    button: (name) => page.getByRole('button', { name, exact: true }),
    tab: (name) => page.getByRole('tab', { name, exact: true }),
    select: (name) => page.getByRole('treeitem', { name }).first().click(),
    /** Waits until a file, by default the open one, holds exactly this. */
    saved: (text, file = path) => expect.poll(() => editor.read(file), PATIENCE).toBe(text),
    /** Types over what a control holds, and then presses keys. */
    async retype(control, text, ...keys) {
      await control.click();
      await page.keyboard.press('ControlOrMeta+a');
      await (text ? page.keyboard.type(text) : page.keyboard.press('Backspace'));
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}
