import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { project } from '../support/project.ts';
import { copyRepository, pack, TOOLS } from './install.ts';
import { expectGreeting, GREETING, RECIPES, start, writeFiles } from './site.ts';

const INSTALLING_MS = 600_000;

const run = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd })).stdout;
const install = (cwd, ...names) => run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...names);

describeInBrowser('installed by npm', (open) => {
  async function expectCommandAndEditor(root, ...flags) {
    expect(await run(root, 'npx', '--no', 'vengeance', 'check')).toContain('no problems');
    const editor = spawn(path.join(root, 'node_modules/.bin/vengeance'), ['edit', '--port', '0', ...flags], {
      cwd: root,
    });
    onTestFinished(() => void editor.kill());
    const [printed] = await once(editor.stdout, 'data');
    const { page, errors } = await open();
    await page.goto(/http:\/\/127\.0\.0\.1:\S+/.exec(printed)[0]);
    await page.getByText('index', { exact: true }).first().click();
    await page
      .getByRole('treeitem', { name: /ui\.greeting/ })
      .first()
      .waitFor();
    expect(errors).toEqual([]);
  }

  test('from a tarball, it moves an app from express-generator over by one line', {
    timeout: INSTALLING_MS,
  }, async () => {
    const { root, at } = project();
    const generator = path.join(TOOLS, 'node_modules/express-generator/bin/express-cli.js');
    await run(root, process.execPath, generator, '--view=pug', '.');
    await install(root, 'helmet@8', pack().tarball);
    const change = (file, from, to) => {
      const text = fs.readFileSync(at(file), 'utf8');
      expect(text).toContain(from);
      fs.writeFileSync(at(file), text.replace(from, to));
    };
    change('app.js', "app.use(logger('dev'));", "app.use(require('helmet')());");
    change('bin/www', 'server.listen(port);', "server.listen(port, '127.0.0.1');");

    const serve = async () => (await start(root, 'bin/www', { NODE_ENV: 'production' })).origin;
    const read = async (origin) => {
      const responses = await Promise.all(['/', '/nothing'].map((page) => fetch(origin + page)));
      return Promise.all(responses.map(async (response) => [response.status, await response.text()]));
    };
    const before = await read(await serve());
    expect(before.map(([status]) => status)).toEqual([200, 404]);
    change('app.js', "app.set('view engine', 'pug');", `${RECIPES['express-generator.js']}$&`);
    expect(await read(await serve())).toEqual(before);

    writeFiles(root, { ...GREETING, 'views/index.pug': 'extends layout\nblock content\n  m.ui.greeting(name=title)' });
    const origin = await serve();
    expect((await fetch(origin)).headers.get('Content-Security-Policy')).toContain("script-src 'self'");
    await expectGreeting(await open(), origin, 'Express');
    await expectCommandAndEditor(root, '--public', 'public');
  });

  test('from a git URL, it builds itself and serves an app', { timeout: INSTALLING_MS }, async () => {
    const source = project().root;
    copyRepository(source);
    const git = (...args) => run(source, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args);
    await git('init');
    await git('add', '.');
    await git('commit', '--quiet', '--no-gpg-sign', '--message', 'All');

    const { root } = project({
      ...GREETING,
      'package.json': '{ "private": true, "type": "module" }',
      'app.js': `
        import express from 'express';
        import vengeance from 'vengeance';
        const app = express();
        app.engine('pug', vengeance({ app })).set('view engine', 'pug');
        app.get('/', (req, res) => res.render('index', { name: 'Ada' }));
        app.listen(process.env.PORT, '127.0.0.1');`,
    });
    await install(root, 'express@5', `git+${pathToFileURL(source)}`);
    await expectGreeting(await open(), (await start(root, 'app.js')).origin, 'Ada');
    await expectCommandAndEditor(root);
  });
});
