import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { readDataFile } from '../../src/schema/data-file.ts';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { inProcessProject } from './in-process.ts';

const SITE = {
  'views/index.pug': htmlPage('m.ui.counter(n=start)'),
  'views/docs/a b/über.pug': htmlPage('m.ui.counter(n=start)'),
  'modules/ui/counter.md': md({
    Style: 'button { color: rgb(1, 2, 3); background: url(dot.svg); }',
    Template: 'button(on:click=$.n++)= $.n',
  }),
  'modules/ui/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  'data.yaml': 'start: 4',
};

test('standard output gets exactly the page, with its assets inside, whatever assetBase says', async () => {
  const { run } = inProcessProject({ ...SITE, 'vengeance.config.mjs': "export default { assetBase: '/shop' };" });
  const { code, stdout } = await run('render', 'index', '--data', 'data.yaml');
  expect(code).toBe(0);
  expect(stdout).toMatch(/^<!DOCTYPE html><html><head><style>.*data:image\/svg.*<\/style><script>.*<\/html>$/s);
  expect(stdout).not.toContain('/shop');
});

test.each([
  ['{ dev: true }', []],
  ["{ cacheDir: 'kept' }", ['kept']],
])('with the config %s, it adds %j to the project', async (config, added) => {
  const { run, root } = inProcessProject({
    ...SITE,
    'package.json': '{}',
    'vengeance.config.mjs': `export default ${config};`,
  });
  const before = fs.readdirSync(root);
  expect((await run('render', 'index', '--data', 'data.yaml')).code).toBe(0);
  expect(fs.readdirSync(root).filter((name) => !before.includes(name))).toEqual(added);
});

test('each view gets its own copy of the data, which may come from standard input, and stays text', async () => {
  const { run } = inProcessProject({ 'views/a.pug': "- console.log('noise')\np= items.pop()" });
  const result = await run('render', 'a', 'views/a.pug', '--data', '-', { input: 'items: [x, <b>]' });
  expect(result).toMatchObject({
    code: 0,
    stdout: '<p>&lt;b&gt;</p>\n<p>&lt;b&gt;</p>',
    stderr: expect.stringContaining('noise'),
  });
});

test.each([
  ['a.json', Buffer.from('\uFEFF// note\r\n{ "name": "Zoë", }\r\n')],
  ['a.JSON', Buffer.from('\uFEFF{ "name": "Zoë" }', 'utf16le')],
  ['a.yml', Buffer.from('\uFEFF---\r\n# note\r\nname: Zoë\r\n', 'utf16le').swap16()],
  ['a.yaml', Buffer.from('{ name: Zoë }')],
  ['a.txt', Buffer.from('name: Zoë')],
  ['a', Buffer.from('\n{\n\t"name":"Zoë"\n}')],
])('%s is read as people save it', (name, bytes) => {
  expect(readDataFile(name, bytes)).toEqual({ name: 'Zoë' });
});

test.each([
  ['a.json', '{\n"a": 1\n"b": 2 }', 'DATA_SYNTAX', 3],
  ['a', '{\n"a": 1\n"b": 2 }', 'DATA_SYNTAX', 3],
  ['a.yaml', 'a: 1\ncolour: #fff', 'YAML_TRAP', 2],
  ['a.yaml', '\n- 1', 'DATA_INVALID', 2],
  ['a.json', '', 'DATA_INVALID', 1],
  ['a.yaml', 'a: 1\nname: Zo\xeb', 'FILE_ENCODING', 2],
])('%s holding %j is refused', (filename, text, code, line) => {
  expect(thrownBy(() => readDataFile(filename, Buffer.from(text, 'latin1')))).toMatchObject({ code, filename, line });
});

test('a failure prints and writes no page', async () => {
  const { run, list } = inProcessProject({
    'views/a.pug': 'p',
    'views/a.jade': 'p',
    'views/bad.pug': 'p\np= user.name',
    'views/c.pug': 'include c.html',
    'views/c.html': '<p>source</p>',
  });
  const before = list();
  const cases = [
    [['a', 'bad'], 'views/bad.pug:2:'],
    [['a', 'bad', '--out', 'out'], 'views/bad.pug:2:'],
    [['a', 'none', '--out', 'out'], 'VIEW_NOT_FOUND'],
    [['a', '--data', 'none.json'], 'DATA_INVALID'],
    [['a.pug', 'a.jade', '--out', 'out'], 'would both be written to a.html'],
    [['c', '--out', 'views'], 'would be overwritten'],
    [['a', '--out', 'views/a.pug'], 'views/a.pug'],
  ];
  for (const [args, message] of cases) {
    const { code, stdout, stderr } = await run('render', ...args);
    expect({ code, stdout, stderr }).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
    expect(stderr).not.toContain('    at ');
  }
  expect(list()).toEqual(before);
});

test('a folder gets no asset files where there are none, or where they are inlined', async () => {
  const plain = inProcessProject({ 'views/docs/index.pug': 'p', 'other/x.pug': 'b' });
  const inline = inProcessProject({ ...SITE, 'vengeance.config.cjs': "module.exports = { assets: 'inline' };" });
  const [{ stdout }] = await Promise.all([
    plain.run('render', 'docs', 'docs/index', 'other/x.pug', '--out', 'out'),
    inline.run('render', 'index', '--out', 'out'),
  ]);
  expect(stdout).toBe('Wrote out/docs/index.html\nWrote out/x.html\n');
  expect(inline.list('out')).toEqual(['index.html']);
  expect(inline.read('out/index.html')).toContain('data:image/svg');
});

test('--all renders the views that nothing includes or extends, less those marked with _', async () => {
  const { run, list, read } = inProcessProject({
    '_site/layout.pug': 'mixin link(text)\n  a= text\nmain\n  include parts/nav\n  block content',
    '_site/parts/nav.pug': '+link("Home")',
    '_site/parts/badge.pug': 'b= $.text',
    '_site/index.pug': 'extends layout\nblock content\n  m.ui.card(text=title)',
    '_site/docs/old_one.jade': 'p old',
    '_site/_broken.pug': 'p(',
    '_site/docs/_drafts/post.pug': 'include ../../note\nm.ui.none',
    '_site/note.pug': 'p',
    'base/index.pug': 'p hidden',
    'base/about.pug': 'p about',
    'modules/ui/card.md': md({ Template: 'include ../../_site/parts/badge.pug' }),
    'data.yaml': 'title: Hi',
    'vengeance.config.mjs': "export default { views: ['_site', 'base'], modules: 'modules' };",
  });
  expect(await run('render', '--all', '--out', 'out', '--data', 'data.yaml')).toMatchObject({ code: 0 });
  expect(list('out')).toEqual(['about.html', 'docs/old_one.html', 'index.html']);
  expect(read('out/index.html')).toBe('<main><a>Home</a><b>Hi</b></main>');
});

test.each([
  [['--all'], 2, '--all needs'],
  [['z', '--all', '--out', 'out'], 2, 'not both'],
  [[], 2, "missing required argument 'view'"],
  [['--all', '--out', 'out', '--views', 'none'], 1, 'There is no page to render'],
  // The broken page is reported, and not its partial, which cannot render alone.
  [['--all', '--out', 'out'], 1, 'views/z.pug:2:'],
])('render %j is refused, and writes nothing', async (args, code, message) => {
  const { run, list } = inProcessProject({ 'views/a.pug': 'p= user.name', 'views/z.pug': 'include a\np(' });
  expect(await run('render', ...args)).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(message) });
  expect(list()).toEqual(['views/a.pug', 'views/z.pug']);
});

test('a file is replaced in one step, and keeps its mode and the link to it', async () => {
  const { run, at, list, read } = inProcessProject({
    'views/a.pug': 'p new',
    'out/real.html': 'old',
    'out/.vengeance-edit-99999999-ab/draft': 'left by a kill',
  });
  fs.chmodSync(at('out/real.html'), 0o640);
  fs.symlinkSync('real.html', at('out/a.html'));
  // A second name for the old file stands for a reader that has it open.
  fs.linkSync(at('out/real.html'), at('open.html'));
  expect(await run('render', '--all', '--out', 'out')).toMatchObject({ code: 0 });
  expect([read('out/real.html'), read('open.html')]).toEqual(['<p>new</p>', 'old']);
  expect(fs.statSync(at('out/real.html')).mode & 0o777).toBe(0o640);
  expect(list('out')).toEqual(['a.html', 'real.html']);
});

function warningsFor(name, text) {
  const warnings = [];
  readDataFile(name, Buffer.from(text), (warning) => warnings.push(warning));
  return warnings;
}

test.each([
  ['yaml', '01234', '1234'],
  ['yaml', '-007', '-7'],
  ['yaml', '+4930123456', '4930123456'],
  ['yaml', '1.10', '1.1'],
  ['yaml', '0x20000000000001', '9007199254740992'],
  ['json', '2.0', '2'],
  ['json', '-0', '0'],
  ['json', '9007199254740993', '9007199254740992'],
  ['json', '0.12345678901234567891', '0.12345678901234568'],
  ['json', '1e-400', '0'],
  ...['0', '-5', '1200', '0.5', '1.50e3', '0.0000001', '9007199254740991', '"01234"'].map((text) => ['json', text]),
  ...['.5', '0xff', '0o17', '2026-01-02', '01-234'].map((text) => ['yaml', text]),
])('in %s, the number %s is warned of if it loses digits or a sign', (extension, written, printed) => {
  const warning = `a.${extension}:2:7: \`${written}\` is read as a number, and will be printed as \`${printed}\`.`;
  const warnings = warningsFor(`a.${extension}`, `{ "a": [{\r\n "b": ${written} }] }`);
  expect(warnings).toEqual(printed ? [expect.stringContaining(warning)] : []);
});

test('a number is warned of once for all its aliases, a name never, and a flood is counted', () => {
  expect(warningsFor('a.yaml', 'a: &zip 01234\nb: *zip\n007: x')).toHaveLength(1);
  const flood = warningsFor('a.yaml', `a:${'\n  - 1.0'.repeat(50)}`);
  expect([flood.length, flood.at(-1)]).toEqual([21, expect.stringMatching(/a\.yaml:22:5: .* 30 more/)]);
});

test('the warning goes to standard error, and the page is still rendered', async () => {
  const { run } = inProcessProject({ 'views/a.pug': 'p= zip', 'data.yaml': 'city: Boston\nzip: 02134' });
  expect(await run('render', 'a', '--data', 'data.yaml')).toMatchObject({
    code: 0,
    stdout: '<p>2134</p>',
    stderr: expect.stringMatching(/^warning: data\.yaml:2:6: .*`"02134"`/s),
  });
});

describeInBrowser('a rendered folder', (open) => {
  test.each(['development', 'production'])('works from file:// at any depth, in %s', async (NODE_ENV) => {
    const config = { 'vengeance.config.mjs': "export default { assetBase: '/shop' };" };
    const { run, at, list } = inProcessProject({ ...SITE, ...config }, { env: { NODE_ENV } });
    expect((await run('render', 'index', 'docs/a b/über', '--data', 'data.yaml', '--out', 'out')).code).toBe(0);
    const image = expect.stringMatching(/^vengeance\/dot\.\w+\.svg$/);
    expect(list('out')).toEqual(['docs/a b/über.html', 'index.html', 'vengeance.css', 'vengeance.js', image]);

    const { page, errors } = await open();
    for (const name of ['index.html', 'docs/a b/über.html']) {
      await page.goto(pathToFileURL(at(`out/${name}`)).href);
      await page.click('button');
      const seen = await page.$eval('button', (button) => {
        const { color, backgroundImage } = getComputedStyle(button);
        return [button.textContent, color, backgroundImage];
      });
      expect(seen).toEqual(['5', 'rgb(1, 2, 3)', `url("${pathToFileURL(at(`out/${list('out').at(-1)}`))}")`]);
    }
    expect(errors).toEqual([]);
  });
});
