import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BIN, cliProject } from '../cli/support.ts';
import { htmlPage, md } from '../support/project.ts';
import { exampleProject, PATIENCE, runEditor } from './support.ts';

test('it lists and opens the files of the example app', async () => {
  const editor = await runEditor(exampleProject(), '--public', 'public');
  const { files, previewBase } = await editor.call('project');
  expect(files.filter(({ isBroken }) => isBroken)).toEqual([]);
  for (const { id, path } of files) {
    expect(await editor.call('open', { file: id })).toMatchObject({ text: editor.read(path), problems: [] });
  }
  const icon = await fetch(new URL('/favicon.svg', previewBase));
  expect(await icon.text()).toBe(editor.read('public/favicon.svg'));
});

test.each(['SIGINT', 'SIGTERM'])('it prints one address, and %s ends it while a tab is open', async (signal) => {
  const editor = await runEditor(cliProject({ 'views/a.pug': 'p' }));
  await editor.changes();
  editor.child.kill(signal);
  const { code, stdout, stderr } = await editor.done;
  expect(code).toBe(0);
  expect(stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\da-f]{48}\n$/);
  expect(stderr).not.toContain('http');
  expect(editor.list()).toEqual(['views/a.pug']);
});

test.runIf(process.platform === 'linux')('both of its ports are on the loopback address', async () => {
  const editor = await runEditor(cliProject());
  const { previewBase } = await editor.call('project');
  const LISTENING = '0A';
  const sockets = fs
    .readFileSync('/proc/net/tcp', 'utf8')
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const addressesOf = (url) =>
    sockets
      .filter(
        ([, local, , state]) => state === LISTENING && Number.parseInt(local.split(':')[1], 16) === +new URL(url).port,
      )
      .map(([, local]) => local.split(':')[0]);
  const loopback = os.endianness() === 'LE' ? '0100007F' : '7F000001';
  expect([editor.url, previewBase].map(addressesOf)).toEqual([[loopback], [loopback]]);
});

test.each([
  ['NODE_ENV', {}, [{ env: { NODE_ENV: 'production' } }], 1, /EDITOR_START.*NODE_ENV is `production`/],
  ['the config', { 'vengeance.config.mjs': 'export default { dev: false };' }, [], 1, /EDITOR_START.*`dev: false`/],
  ['a port that is none', {}, ['--port', '65536'], 2, /from 0 to 65535/],
  ['a public folder that is not there', {}, ['--public', 'pubic'], 1, /FOLDER_NOT_FOUND.*pubic/],
  ['a views folder that is not there', {}, ['--views', 'veiws'], 1, /FOLDER_NOT_FOUND.*veiws/],
  ['a package that is not installed', {}, ['--modules', 'pkg:none'], 1, /ROOT_NOT_FOUND/],
])('it does not start, because of %s', async (_name, files, rest, code, stderr) => {
  const result = await cliProject(files).run('edit', '--port', '0', ...rest);
  expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(stderr) });
});

test('a busy port is named', async () => {
  const server = net.createServer();
  onTestFinished(() => void server.close());
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  const { code, stderr } = await cliProject().run('edit', '--port', String(port));
  expect(code).toBe(1);
  expect(stderr).toContain(`Port ${port} is in use.\n\nChoose another with \`--port\`.`);
});

test.runIf(process.platform === 'linux')('--open keeps the token out of the list of processes', async () => {
  const project = cliProject({ 'bin/xdg-open': '#!/bin/sh\nprintf %s "$1" > opening && mv opening opened\n' });
  fs.chmodSync(project.at('bin/xdg-open'), 0o755);
  const env = { PATH: `${project.at('bin')}:${process.env.PATH}` };
  const editor = await runEditor(project, '--open', { env });
  const opened = await vi.waitFor(() => project.read('opened'), PATIENCE);
  expect(opened).not.toContain(editor.token);
  expect(fs.readFileSync(opened, 'utf8')).toContain(`url=${editor.url}"`);
  editor.child.kill('SIGINT');
  await editor.done;
  expect(fs.existsSync(opened)).toBe(false);
});

test('nothing of the editor loads in an app, or in another command', async () => {
  const library = pathToFileURL(BIN.replace(/cli.main\.js$/, 'index.js'));
  const project = cliProject({
    'views/index.pug': htmlPage('m.ui.count'),
    'modules/ui/count.md': md({ Defaults: '{ "n": 0 }', Style: 'b { top: 0 }', Template: 'b(on:click=$.n++)= $.n' }),
    'hooks.mjs': `export function load(url, context, next) {
      if (url.includes('/dist/editor/')) throw new Error('The editor was loaded.');
      return next(url, context);
    }`,
    'forbid.mjs': "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);",
    'app.mjs': `import vengeance from '${library}'; const views = vengeance(); await views.prepare(); views.renderFile('index');`,
  });
  const node = ['--import', './forbid.mjs', '--import', './app.mjs'];
  for (const command of [['--help'], ['edit', '--help'], ['check'], ['render', 'index'], ['build', '--out', 'built']]) {
    expect(await project.run(...command, { node }), command.join(' ')).toMatchObject({ code: 0 });
  }
  expect((await project.run('edit', '--port', '0', { node })).stderr).toContain('The editor was loaded.');
}, 180_000);
