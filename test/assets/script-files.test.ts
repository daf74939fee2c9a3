import { pathToFileURL } from 'node:url';
import express from 'express';
import { expect, test } from 'vitest';
import { builtProject } from '../build/support.ts';
import { cliProject } from '../cli/support.ts';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, md } from '../support/project.ts';
import { listen, served, site } from '../support/site.ts';

/** Each way to name a file or start a worker puts what it got into the global `got`. */
const FILES = {
  'views/index.pug': htmlPage('m.ui.a', 'm.ui.live'),
  'modules/ui/a.md': md({
    Scripts: [
      'ts',
      `import { fromKit } from "kit";
      import "./look.css";
      const got = (window.got ??= {});
      const hear = (name: string, port) => (port.onmessage = ({ data }) => (got[name] = data));
      const show = (name: string, url: URL) =>
        Object.assign(new Image(), { src: url, onload() { got[name] = this.width + url.hash; } });
      show("image", new URL(
        "./dot.svg#part",
        import.meta.url,
      ));
      show("package", fromKit());
      const classic = new Worker(new URL("./classic.js", import.meta.url));
      hear("classic", classic);
      classic.postMessage("é");
      const url = new URL("./module.ts", import.meta.url);
      hear("module", new Worker(url, { type: "module" }));
      hear("shared", new SharedWorker(new URL("./shared.js", import.meta.url)).port);`,
    ],
  }),
  'modules/ui/live.md': md({
    Scripts: [
      'js setup',
      'new Worker(new URL("kit/job.js", import.meta.url)).onmessage = ({ data }) => ($.text = data);',
    ],
    Template: 'p= $.text',
  }),
  'modules/ui/look.css': 'p { top: 9px }',
  'modules/ui/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="3" height="3"/>',
  'modules/ui/double.js': 'export const double = (text) => text + text;',
  'modules/ui/inner.js': 'postMessage("</script>");',
  'modules/ui/classic.js': `import { double } from "./double.js";
    onmessage = ({ data }) => {
      new Worker(new URL("./inner.js", import.meta.url)).onmessage = (inner) => postMessage(double(data) + inner.data);
    };`,
  'modules/ui/module.ts': `const url: URL = new URL("./words.txt", import.meta.url);
    postMessage(await (await fetch(url)).text());`,
  'modules/ui/words.txt': 'wörds',
  'modules/ui/shared.js': 'let count = 0; onconnect = ({ ports }) => ports[0].postMessage(++count);',
  'node_modules/kit/package.json': '{ "type": "module", "sideEffects": false }',
  'node_modules/kit/index.js': 'export { fromKit } from "./inner.js";',
  'node_modules/kit/inner.js': 'export const fromKit = () => new URL("kit.svg", import.meta.url);',
  'node_modules/kit/kit.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="5" height="5"/>',
  'node_modules/kit/job.js': 'postMessage("live");',
};
const GOT = { image: '3#part', package: '5', classic: 'éé</script>', module: 'wörds', shared: 1 };
const PATIENT = { timeout: 30_000 };

describeInBrowser('what scripts name', (open) => {
  async function expectAllToWork(url, expected = GOT) {
    const { page, errors } = await open();
    await page.goto(url);
    await expect
      .poll(async () => ({ errors, ...(await page.evaluate('window.got')) }), PATIENT)
      .toEqual({ errors: [], ...expected });
    await expect.poll(() => page.textContent('p'), PATIENT).toBe('live');
    expect(await page.evaluate('getComputedStyle(document.querySelector("p")).top')).toBe('9px');

    const tab = await page.context().newPage();
    await tab.goto(url);
    await expect.poll(() => tab.evaluate('window.got?.shared'), PATIENT).toBe(2);
  }

  test("works under a mount path, with a policy of 'self'", async () => {
    const outer = express().use((_req, res, next) => {
      res.set('Content-Security-Policy', "default-src 'self'");
      next();
    });
    outer.get('/favicon.ico', (_req, res) => res.status(204).end());
    await expectAllToWork(`${await listen(outer.use('/shop', served(FILES).app))}/shop/index`);
  });

  test('works from another origin', async () => {
    const cdn = express();
    const { app } = served(FILES, { options: { dev: false, assetBase: `${await listen(cdn)}/v1` } });
    cdn.use('/v1', app);
    await expectAllToWork(`${await listen(app)}/index`);
  });

  test('works when inlined', async () => {
    const html = site(FILES, { dev: false }).render();
    const app = express().get('/', (_req, res) => res.send(html));
    await expectAllToWork(await listen(app.use((_req, res) => res.status(204).end())));
  });

  test('works when inlined in a page that is opened from a file', async () => {
    const { render, write, at } = site(FILES);
    write('page.html', render());
    const { page } = await open();
    await page.goto(pathToFileURL(at('page.html')).href);
    const { shared: _needsAnOrigin, ...expected } = GOT;
    await expect.poll(() => page.evaluate('window.got'), PATIENT).toMatchObject(expected);
  });

  test('works in a build', async () => {
    const { built } = await builtProject(FILES);
    const app = express().set('view', built.View).set('view engine', 'pug').use(built);
    app.get('/', (_req, res) => res.render('index'));
    await expectAllToWork(await listen(app.use((_req, res) => res.status(204).end())));
  });

  test('works in a rendered folder', async () => {
    const { run, at } = cliProject({ ...FILES, 'views/deep/page.pug': FILES['views/index.pug'] });
    expect(await run('render', 'views/deep/page.pug', '--out', 'out')).toMatchObject({ code: 0 });
    const app = express().use(express.static(at('out')));
    await expectAllToWork(`${await listen(app.use((_req, res) => res.status(204).end()))}/deep/page.html`);
  });

  test.each(['js', 'ts'])('decorators work in each kind of %s fence, beside a module that throws', async (language) => {
    const fence = (role, code) => `\`\`\`${language} ${role}\n${code}\n\`\`\`\n`;
    const { app } = served(
      {
        'views/index.pug': htmlPage('m.ui.bad', 'm.ui.a(n=1)'),
        'modules/ui/bad.md': md({ Scripts: ['js setup', 'import "./bad.js";'], Template: 'i' }),
        'modules/ui/bad.js': 'throw new Error("at load");',
        'modules/ui/a.md': [
          '## Scripts\n',
          fence(
            'shared',
            'const twice = (method) => (n) => method(n) * 2;\n@((C) => C) export class Sum { @twice static of(n) { return n + 1; } }',
          ),
          fence(
            'setup',
            'const add = (n) => () => ({ init: (value) => value + n });\nclass Step {\n@add($.n) accessor size = 10;\n@twice by(n) { return n; } }\nconst step = new Step();',
          ),
          fence(
            '',
            'const named = (C, { name }) => { document.title = name + global.origin.length * 0 + process.env.HOME; };\n@named class Plain {}',
          ),
          md({ Template: 'button(on:click=$.n = step.by(step.size))= Sum.of($.n)' }),
        ].join(''),
      },
      { options: { dev: false } },
    );
    const { page, errors } = await open();
    await page.goto(`${await listen(app)}/index`);
    expect([await page.textContent('button'), await page.title()]).toEqual(['4', 'Plain0undefined']);
    await page.click('button');
    await expect.poll(() => page.textContent('button')).toBe('46');
    expect(errors).toEqual(['at load']);
  });
});
