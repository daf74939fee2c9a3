import { eventually, LAPTOP, startEditor } from '../support.ts';

const fence = (section, language, text) => `\n## ${section}\n\n\`\`\`${language}\n${text}\n\`\`\`\n`;

export const moduleOf = (description, template, attributes = '') =>
  `# Title\n\n${description}\n${attributes && fence('Attributes', 'yaml', attributes)}${fence('Template', 'pug', template)}`;

export const SITE = {
  'modules/ui/card.md':
    moduleOf('A box with a foot.', 'article\n  h2= $.title\n  slot\n  slot(name="foot")', 'title: string') +
    fence('Examples', 'pug', 'm.ui.card(title="One")') +
    '\n```pug\nm.ui.card(title="Two")\n```\n',
  'modules/ui/rule.md': moduleOf('A thin line.', 'hr'),
  'modules/shop/price.md': moduleOf('An amount of money.', 'b 4'),
  'modules/shop/Order.md': fence('Model', 'yaml', 'quantity: integer'),
  'views/base.pug': 'doctype html\nhtml\n  body\n    block content\n    block aside\n',
};

/** The editor on `SITE` and `files`, at its first screen. */
export async function visitSite(open, files = {}) {
  const editor = await startEditor({ ...SITE, ...files });
  return { editor, ...partsOf(await editor.visit(open)) };
}

/** The editor with `text` open as the view `home`. */
export async function visitView(open, text, files = {}) {
  const editor = await startEditor({ ...SITE, 'views/home.pug': text, ...files });
  const tab = await visitFile(open, editor, 'home');
  return { editor, ...tab, saved: () => eventually(() => editor.read('views/home.pug')) };
}

export async function visitFile(open, editor, name) {
  const tab = partsOf(await open(LAPTOP));
  await tab.page.goto(`${editor.url}#/file/${await editor.idOf(name)}`);
  await tab.title(name).waitFor();
  return tab;
}

function partsOf({ page, errors }) {
  const rows = page.getByRole('tree', { name: 'Outline' }).getByRole('treeitem');
  const labels = (found) => found.evaluateAll((all) => all.map((row) => row.ariaLabel));
  return {
    page,
    errors,
    row: (name) => page.getByRole('treeitem', { name, exact: true }),
    button: (name) => page.getByRole('button', { name, exact: true }),
    link: (name) => page.getByRole('link', { name, exact: true }),
    title: (name) => page.getByRole('heading', { name, level: 1, exact: true }).first(),
    outline: () =>
      rows.evaluateAll((all) => all.map((row) => '  '.repeat(row.ariaLevel - 1) + row.ariaLabel).join('\n')),
    selected: () => labels(page.getByRole('treeitem', { selected: true })),
    announced: async () => (await page.getByRole('log', { name: 'Announcements' }).textContent()).trim(),
    status: () => page.getByRole('status', { name: 'Saved state' }).textContent(),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}

/** Holds back the tab's edits until the function that it gives is called. */
export async function holdEdits(page) {
  let release: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route('**/api/edit', async (route) => {
    await released;
    await route.continue();
  });
  return () => release();
}

/** Drags to a share of the target's height, and leaves the button down. */
export async function dragOver(page, source, target, share) {
  await source.hover();
  await page.mouse.down();
  const { x, y, width, height } = await target.boundingBox();
  await page.mouse.move(x + width / 2, y + height * share, { steps: 4 });
}
