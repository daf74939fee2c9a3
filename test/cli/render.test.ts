import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { readDataFile } from '../../src/schema/data-file.ts';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { cliProject } from './support.ts';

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
  const { run } = cliProject({ ...SITE, 'vengeance.config.mjs': "export default { assetBase: '/shop' };" });
  const { code, stdout } = await run('render', 'index', '--data', 'data.yaml');
  expect(code).toBe(0);
  expect(stdout).toMatch(/^<!DOCTYPE html><html><head><style>.*data:image\/svg.*<\/style><script>.*<\/html>$/s);
  expect(stdout).not.toContain('/shop');
});

test('each view gets its own copy of the data, which may come from standard input, and stays text', async () => {
  const { run } = cliProject({ 'views/a.pug': "- console.log('noise')\np= items.pop()" });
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
  const { run, list } = cliProject({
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
  const plain = cliProject({ 'views/docs/index.pug': 'p', 'other/x.pug': 'b' });
  const inline = cliProject({ ...SITE, 'vengeance.config.cjs': "module.exports = { assets: 'inline' };" });
  const [{ stdout }] = await Promise.all([
    plain.run('render', 'docs', 'docs/index', 'other/x.pug', '--out', 'out'),
    inline.run('render', 'index', '--out', 'out'),
  ]);
  expect(stdout).toBe('Wrote out/docs/index.html\nWrote out/x.html\n');
  expect(inline.list('out')).toEqual(['index.html']);
  expect(inline.read('out/index.html')).toContain('data:image/svg');
});

describeInBrowser('a rendered folder', (open) => {
  test.each(['development', 'production'])('works from file:// at any depth, in %s', async (NODE_ENV) => {
    const config = { 'vengeance.config.mjs': "export default { assetBase: '/shop' };" };
    const { run, at, list } = cliProject({ ...SITE, ...config }, { env: { NODE_ENV } });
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
