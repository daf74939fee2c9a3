import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.ts';
import { pages } from '../docs/pages.ts';
import { md } from '../support/project.ts';
import { BIN, cliProject } from './support.ts';

const preload = (code) => ['--import', `data:text/javascript,${encodeURIComponent(code)}`];
const TERMINAL = { node: preload('process.stdout.isTTY = process.stderr.isTTY = true'), env: { TERM: 'xterm' } };
const ESCAPE = '\u001b';

describe('arguments', () => {
  test.each(createProgram().commands.map((command) => command.name()))('%s has help and docs', async (name) => {
    const { code, stdout } = await cliProject().run(name, '--help');
    expect(code).toBe(0);
    expect(stdout).toMatch(new RegExp(`\nExamples?:\n.*vengeance ${name}`));
    expect(pages.get('docs/commands.md')).toContain(`\n| \`${name}`);
  });

  test.each([
    [[], 'Usage: vengeance'],
    [['chek'], 'Did you mean check?'],
    [['check', '--jsn'], 'Did you mean --json?'],
    [['check', 'extra'], 'too many arguments'],
    [['render'], 'missing required argument'],
    [['render', 'a', '--out', ''], 'It is empty.'],
  ])('%j is a misuse', async (args, message) => {
    expect(await cliProject().run(...args)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('it is a script, and knows its version', async () => {
    expect(fs.readFileSync(BIN, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
    const { version } = JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
    expect(await cliProject().run('--version')).toMatchObject({ code: 0, stdout: `${version}\n` });
  });

  test('only a command that compiles loads the compiler', async () => {
    const node = preload(`import { createRequire } from 'node:module';
      process.on('exit', () => console.error(Object.keys(createRequire(process.execPath).cache).join('\\n')));`);
    const { run } = cliProject({ 'views/a.pug': 'p' }, { node });
    const [light, heavy] = await Promise.all([run('new', 'ui.a'), run('render', 'a')]);
    const packagesOf = ({ stderr }) => [...new Set(stderr.match(/(?<=node_modules[\\/])[\w-]+/g))];
    expect(packagesOf(light)).toEqual(['commander']);
    expect(packagesOf(heavy)).toContain('pug-lexer');
    expect(packagesOf(heavy)).not.toContain('sass');
  });
});

describe('the config file', () => {
  const FILES = {
    'pages/a.pug': 'm.ui.a',
    'other/a.pug': 'i: m.ui.a',
    'parts/ui/a.md': md({ Template: 'p parts' }),
    'theme/ui/a.md': md({ Template: 'p theme' }),
  };
  const OPTIONS = "{ views: 'pages', modules: 'parts' }";

  test.each([
    ['vengeance.config.js', `export default ${OPTIONS}`, '{ "type": "module" }'],
    ['vengeance.config.js', `module.exports = ${OPTIONS}`, '{}'],
    ['vengeance.config.cjs', `setInterval(() => {}, 1000); console.log('noise'); module.exports = ${OPTIONS}`, '{}'],
  ])('%s: %s', async (name, code, manifest) => {
    const { run } = cliProject({ ...FILES, [name]: code, 'package.json': manifest });
    expect(await run('render', 'a')).toMatchObject({ code: 0, stdout: '<p>parts</p>' });
  });

  test('flags win over it', async () => {
    const { run } = cliProject({
      ...FILES,
      'vengeance.config.mjs': `export default ${OPTIONS}`,
      'conf #1/b.mjs': "export default { views: 'other', modules: 'theme' }",
    });
    const results = await Promise.all([
      run('render', '--views', 'none', '--views', 'other', 'a'),
      run('render', 'a', '--modules', 'theme'),
      run('render', 'a', '--config', 'conf #1/b.mjs'),
    ]);
    expect(results.map(({ stdout }) => stdout)).toEqual(['<i><p>parts</p></i>', '<p>theme</p>', '<i><p>theme</p></i>']);
  });

  test.each([
    [{ 'vengeance.config.mjs': 'export default { veiws: 1 }' }, [], 'Did you mean `views`?'],
    [{ 'vengeance.config.mjs': 'export const views = "a"' }, [], 'does not export an object'],
    [{ 'vengeance.config.mjs': 'throw new Error("No database")' }, [], 'did not load: No database'],
    [{ 'vengeance.config.mjs': '', 'vengeance.config.cjs': '' }, [], 'several config files'],
    [{}, ['--config', 'none.js'], 'There is no file "none.js"'],
  ])('%j %j is refused', async (files, args, message) => {
    const result = await cliProject(files).run('new', 'ui.a', ...args);
    expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('output', () => {
  test('colour is for terminals that want it', async () => {
    const { run } = cliProject();
    const results = await Promise.all([
      run('new', 'a.a', TERMINAL),
      run('new', 'a.b', { ...TERMINAL, env: { TERM: 'xterm', NO_COLOR: '1' } }),
      run('new', 'a.c', { ...TERMINAL, env: { TERM: 'dumb' } }),
      run('new', 'a.d'),
    ]);
    expect(results.map(({ stdout }) => stdout.split('modules')[0])).toEqual([
      `${ESCAPE}[32mCreated ${ESCAPE}[39m`,
      ...Array(3).fill('Created '),
    ]);
  });

  test('control characters reach a pipe as they are, and never a terminal', async () => {
    const text = `a${ESCAPE}[2J\u009bb`;
    const { run } = cliProject({
      'views/a.pug': `p ${text}`,
      'modules/ui/a.md': `${text}\n\n${md({ Template: 'p' })}`,
    });
    const [piped, shown, json, misuse] = await Promise.all([
      run('render', 'a'),
      run('render', 'a', TERMINAL),
      run('inspect', 'ui.a'),
      run(text),
    ]);
    expect(piped.stdout).toBe(`<p>${text}</p>`);
    expect(shown.stdout).toBe('<p>a\uFFFD[2J\uFFFDb</p>\n');
    expect(json.stdout).toContain('"a\\u001b[2J\\u009bb"');
    expect(misuse.stderr).toContain('a\uFFFD[2J\uFFFDb');
  });

  test('slow work shows its progress on standard error, and clears it', async () => {
    const slow = '- Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150)';
    const { run } = cliProject({ 'views/slow.pug': slow, 'views/b.pug': 'p' });
    const { stdout, stderr } = await run('render', 'slow', 'b', TERMINAL);
    expect(stderr.split(`\r${ESCAPE}[K`).slice(-2)).toEqual(['Rendering b', '']);
    expect(stdout).toBe('\n<p></p>\n');
  });

  const LONG = { 'views/a.pug': "p= 'x'.repeat(3e6)" };

  test('long output arrives whole', async () => {
    expect((await cliProject(LONG).run('render', 'a')).stdout).toHaveLength(3e6 + '<p></p>'.length);
  });

  test('a reader that leaves changes neither the exit code nor standard error', async () => {
    const { start } = cliProject({ ...LONG, 'views/bad.pug': 'p(' });
    const [render, check] = [start('render', 'a'), start('check')];
    render.child.stdout.once('data', () => render.child.stdout.destroy());
    check.child.stdout.destroy();
    expect(await render.done).toMatchObject({ code: 0, stderr: '' });
    expect(await check.done).toMatchObject({ code: 1, stderr: expect.not.stringContaining('EPIPE') });
  });

  test('output that cannot be written is a failure', async () => {
    const { run, at } = cliProject({ 'views/a.pug': 'p', 'page.html': '' });
    const readOnly = fs.openSync(at('page.html'), 'r');
    const result = await run('render', 'a', { stdout: readOnly });
    fs.closeSync(readOnly);
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: E[A-Z]+: [^\n]*\n$/) });
  });
});
