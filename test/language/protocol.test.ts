import fs from 'node:fs';
import { expect, test } from 'vitest';
import { md, project } from '../support/project.ts';
import { install } from '../typecheck/support.ts';
import { connect } from './client.ts';
import { SHOP } from './support.ts';

const SLOW = 120_000;
const range = (line, start, end) => ({ start: { line, character: start }, end: { line, character: end } });
const saying = (text) => expect.stringContaining(text);

test(
  'a session: typing, asking, changes on disk, and the end',
  async () => {
    const made = project({
      ...SHOP,
      'views/other.pug': 'm.ui.card(title="a")',
      'docs/guide/notes.md': md({ Template: 'a(' }),
    });
    // The editor has opened the project through a link.
    const link = project().at('site');
    fs.symlinkSync(made.root, link, 'junction');
    const capabilities = { workspace: { workspaceEdit: { resourceOperations: ['rename'] } } };
    const client = await connect({ root: link, at: (name) => `${link}/${name}` }, { capabilities });
    const { type, ask, diagnostics, uri, published } = client;
    const page = 'views/new page.pug';

    await type('docs/guide/notes.md', md({ Template: 'm.' }));
    await type('modules/ui/README.md', SHOP['modules/ui/README.md']);
    await type(page, '\uFEFFp 🎉 #[m.ui.crad]\r\ndiv\r\n\tm.ui.card(title="🎉" size="');
    await diagnostics(page).toEqual([saying('2:10 ')]);
    expect((await ask('completion', page, 2, 28)).items[1]).toMatchObject({
      textEdit: { newText: 'large', range: range(2, 28, 28) },
    });
    await type(page, 'large")', range(2, 28, 28));
    await diagnostics(page).toEqual([saying('0:8 There is no module')]);
    expect(published.get(uri(page)).diagnostics).toMatchObject([
      { range: range(0, 8, 17), severity: 1, code: 'MODULE_NOT_FOUND' },
    ]);

    made.write('modules/ui/crad.md', md({ Template: 'i' }));
    await diagnostics(page).toEqual([]);
    expect(await ask('hover', page, 2, 23)).toMatchObject({
      contents: { value: saying('"small" | "large"') },
      range: range(2, 22, 26),
    });
    expect(await ask('definition', page, 2, 12)).toEqual([{ uri: uri('modules/ui/card.md'), range: range(6, 0, 5) }]);
    expect(await ask('references', page, 0, 12, { context: {} })).toEqual([
      { uri: uri(page), range: range(0, 10, 17) },
    ]);
    expect(await ask('prepareRename', page, 0, 12)).toEqual({ range: range(0, 10, 17), placeholder: 'ui.crad' });
    expect(await ask('rename', page, 0, 12, { newName: 'ui.icon' })).toEqual({
      documentChanges: [
        { textDocument: { uri: uri(page), version: 2 }, edits: [{ range: range(0, 13, 17), newText: 'icon' }] },
        { kind: 'rename', oldUri: uri('modules/ui/crad.md'), newUri: uri('modules/ui/icon.md') },
      ],
    });
    const { changes } = await ask('rename', page, 2, 12, { newName: 'titles' });
    expect(changes[uri('views/other.pug')]).toEqual([{ range: range(0, 10, 15), newText: 'titles' }]);

    // An unsaved edit breaks a file that is not open, and closing without saving mends it.
    await type('modules/ui/card.md', md({ Attributes: 'title: string\nsize: string', Template: 'p= $.titel' }));
    await diagnostics('views/other.pug').toEqual([saying('needs `size`')]);
    const { diagnostics: typos } = published.get(uri('modules/ui/card.md'));
    const [fix] = await ask('codeAction', 'modules/ui/card.md', 0, 0, {
      range: typos[0].range,
      context: { diagnostics: typos },
    });
    expect(fix.edit.changes[uri('modules/ui/card.md')]).toEqual([{ range: range(8, 5, 10), newText: 'title' }]);
    await client.close('modules/ui/card.md');
    await diagnostics('views/other.pug').toEqual([]);
    await diagnostics('modules/ui/card.md').toEqual([]);

    await expect(ask('rename', page, 2, 12, { newName: 'size' })).rejects.toThrow('The module has `size` already.');
    await expect(ask('rename', page, 2, 12, { newName: null })).rejects.toThrow();
    await expect(client.connection.sendRequest('textDocument/hover', {})).rejects.toThrow();
    expect(await ask('hover', page, 99, 99)).toBeNull();
    expect(await ask('completion', 'docs/guide/notes.md', 2, 2)).toBeNull();
    expect(await ask('hover', page, 2, 23)).not.toBeNull();
    expect(published.has(uri('docs/guide/notes.md'))).toBe(false);
    expect(published.get(uri('modules/ui/README.md')).diagnostics).toEqual([]);
    expect(client.heard).toEqual({ messages: [], stderr: '', faults: [] });
    expect(await client.shutDown()).toBe(0);
  },
  SLOW,
);

test(
  'each project of a folder has its own config, and nothing that its code does reaches the protocol',
  async () => {
    const noise = "console.log('from the config'); process.stdout.write('raw'); process.send?.('ready');";
    const config = (modules) => `${noise}\nexport default { views: 'src/pages', modules: '${modules}' };`;
    const shared = (code) => md({ Scripts: ['js shared', code], Template: 'm.ui.nope' });
    const made = project({
      'blog/vengeance.config.mjs': config('parts'),
      'blog/parts/ui/post.md': md({ Template: 'p' }),
      'shop/modules/ui/cart.md': md({ Template: 'p' }),
    });
    const outside = project({ 'vengeance.config.mjs': "console.log('never')" });
    const client = await connect(made);
    const { type, diagnostics, eventually, heard } = client;
    const [blog, shop] = ['blog/src/pages/a.pug', 'shop/views/a.pug'];
    const missing = (line) => [saying(`${line}:0 There is no module`)];

    await type(`../${outside.root.split(/[\\/]/).at(-1)}/views/a.pug`, 'p');
    for (const page of [blog, shop]) await type(page, 'm.ui.post\nm.ui.cart');
    await diagnostics(blog).toEqual(missing(1));
    await diagnostics(shop).toEqual(missing(0));

    await type('shop/modules/ui/noisy.md', shared("console.log('from the fence');"));
    await diagnostics('shop/modules/ui/noisy.md').toEqual(missing(7));
    await type('shop/modules/ui/noisy.md', shared('globalThis.process.exit(3);'));
    await eventually(() => heard.messages).toContainEqual(saying('has ended (exit code 3)'));
    await type('shop/modules/ui/noisy.md', shared('const a = 1;'));
    await diagnostics('shop/modules/ui/noisy.md').toEqual(missing(7));
    await type('shop/modules/ui/noisy.md', shared("console.log('looping'); while (true);"));
    await eventually(() => heard.stderr).toContain('looping');
    await type('shop/modules/ui/noisy.md', shared('const a = 2;'));
    await diagnostics('shop/modules/ui/noisy.md').toEqual(missing(7));

    made.write('blog/vengeance.config.mjs', 'export default {');
    await diagnostics('blog/vengeance.config.mjs').toEqual([saying('did not load')]);
    made.write('blog/vengeance.config.mjs', config('../shop/modules'));
    await diagnostics('blog/vengeance.config.mjs').toEqual([]);
    await diagnostics(blog).toEqual(missing(0));

    expect(heard.stderr).toMatch(/from the config\nraw.*from the fence/s);
    expect(heard.stderr).not.toContain('never');
    expect(heard.faults).toEqual([]);
    expect(await client.shutDown()).toBe(0);
  },
  SLOW,
);

test(
  "with the project's TypeScript, unsaved text gets type errors, which stay while other lines are typed",
  async () => {
    const made = project({ 'modules/ui/card.md': md({ Template: 'p' }) });
    install(made.root);
    const client = await connect(made);
    const { type, diagnostics, published, uri } = client;
    const file = 'modules/ui/card.md';
    const card = (Template) => md({ Attributes: 'title: string', Template });

    await type(file, card('p= $.title.toFixed(2)\np= $.titel'));
    await diagnostics(file).toEqual([expect.stringMatching(/^7:11 .*toFixed/), expect.stringMatching(/^8:5 .*titel/)]);
    expect(published.get(uri(file)).diagnostics[0]).toMatchObject({ code: 'TYPE_MISMATCH', range: range(7, 11, 18) });

    const next = new Promise((resolve) => client.connection.onNotification('textDocument/publishDiagnostics', resolve));
    await type(file, card('hr\np= $.title.toFixed(2)\np= $.titel'));
    expect((await next).diagnostics).toMatchObject([{ range: range(8, 11, 18) }, { range: range(9, 5, 10) }]);
    expect(await client.shutDown()).toBe(0);
  },
  SLOW,
);
