import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { served, site, warnings } from '../support/site.ts';
import { A, script } from './support.ts';

const B = 'modules/ui/b.md';
const PAGE = { 'views/index.pug': htmlPage('m.ui.a') };
const BOTH = { 'views/index.pug': htmlPage('m.ui.a', 'm.ui.b'), 'views/b.pug': htmlPage('m.ui.b') };
const shared = (code, shown = 'value') => md({ Scripts: ['js shared', code], Template: `p= ${shown}` });

describe('a running engine follows', () => {
  test("an import that a `package.json` comes to allow, and lists no such file as the module's", () => {
    const { views, render, write, at } = site({ ...PAGE, [A]: script('import "#x";'), 'lib/x.js': 'found();' });
    write('package.json', '{}');
    expect(thrownBy(render).code).toBe('SCRIPT_IMPORT');
    write('package.json', '{ "imports": { "#x": "./lib/x.js" } }');
    expect(render()).toContain('found()');
    expect(views.inspect('ui.a').files).toEqual([at('lib/x.js'), at(A)]);
  });

  test('a link to another version of a package, as pnpm makes', () => {
    const { render, write, at } = site({ ...PAGE, [A]: script('import "kit";') });
    for (const version of ['first', 'second']) {
      const folder = `node_modules/.pnpm/${version}/node_modules/kit`;
      write(`${folder}/package.json`, JSON.stringify({ version }));
      write(`${folder}/index.js`, `${version}();`);
      fs.rmSync(at('node_modules/kit'), { force: true });
      fs.symlinkSync(at(folder), at('node_modules/kit'), 'junction');
      expect(render()).toContain(`${version}()`);
    }
  });
});

describe('the option `scripts`', () => {
  const bundled = (code, scripts, files = {}) => {
    const { views, render } = site({ ...PAGE, ...files, [A]: script(code) }, { scripts });
    render();
    return views.js().code;
  };

  test('`target` lowers a module and the runtime, minified too', () => {
    const files = { ...PAGE, [A]: md({ Template: 'button(on:click=$.n = $.user?.id ?? 0)= $.n' }) };
    expect(site(files, { dev: false }).views.js().code).toMatch(/\?\?/);
    expect(site(files, { dev: false, scripts: { target: 'es2019' } }).views.js().code).not.toMatch(/\?\?|\?\.\D/);
  });

  test('decorators are lowered for any target, and import attributes are kept', () => {
    const code = 'use(@tag class {}); import("/a.json", { with: { type: "json" } });';
    expect(bundled(code, { target: 'esnext' })).not.toContain('@tag');
    expect(bundled(code, {})).toContain('{ with: { type: "json" } }');
  });

  test('`alias` leads from the working folder, and what it leads to is tracked', () => {
    const { views, write, root } = site(
      {
        ...PAGE,
        [A]: script('import "@/x"; import "old";'),
        'lib/x.js': 'first();',
        'node_modules/new/index.js': 'fresh();',
      },
      { scripts: { alias: { '@': './lib', old: 'new' } } },
    );
    const cwd = vi.spyOn(process, 'cwd').mockReturnValue(root);
    try {
      expect(views.js().code).toMatch(/first\(\)[\s\S]*fresh\(\)/);
      write('lib/x.ts', 'second();');
      expect(views.js().code).toContain('second()');
    } finally {
      cwd.mockRestore();
    }
  });

  test('`external` leaves `import()` to the browser, and warns of an `import` statement', () => {
    const logged = warnings();
    expect(bundled('import("chart");', { external: ['chart'] })).toContain('import("chart")');
    expect(logged).toEqual([]);
    bundled('import c from "chart/auto"; c();', { external: ['chart'] });
    expect(logged).toEqual([expect.stringMatching(/a\.md:3:15: [\s\S]*import map/)]);
  });

  test('`loader` gives text, bytes and URLs, and `define` replaces names', () => {
    const loader = { '.svg': 'text', '.bin': 'binary', '.png': 'dataurl', '.gif': 'file', '.raw.css': 'text' };
    const code = `import a from "./a.svg"; import b from "./b.bin"; import c from "./c.png"; import d from "./d.gif";
      import e from "./e.raw.css"; const value = [a, b.join("."), c, d, e, MODE].join(" ");`;
    const bytes = Buffer.from([0, 255]);
    const files = { 'a.svg': 'svg', 'b.bin': bytes, 'c.png': bytes, 'd.gif': bytes, 'e.raw.css': 'p{}' };
    const inModules = Object.entries(files).map(([name, content]) => [`modules/ui/${name}`, content]);
    const { render } = site(
      { 'views/index.pug': 'm.ui.a', [A]: shared(code), ...Object.fromEntries(inModules) },
      { scripts: { loader, define: { MODE: '"test"' } } },
    );
    expect(render()).toBe('<p>svg 0.255 data:image/png;base64,AP8= data:image/gif;base64,AP8= p{} test</p>');
  });

  test.each([
    [{ minify: true }, 'UNKNOWN_OPTION', 'target, define'],
    [{ define: { DEBUG: false } }, 'INVALID_OPTION', '`scripts.define`'],
    [{ loader: { svg: 'text' } }, 'INVALID_OPTION', '`scripts.loader`'],
    [{ define: { API: '/a b' } }, 'INVALID_OPTION', 'JSON.stringify'],
    [{ target: 'es5' }, 'INVALID_OPTION', 'es2015'],
    [{ target: 'netscape' }, 'INVALID_OPTION', 'netscape'],
  ])('%j is refused as an option', (scripts, code, words) => {
    const error = thrownBy(() => bundled('go();', scripts));
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
  });
});

test('`process.env` holds only what is defined, on the server too, and `global` is there', () => {
  const code = 'const value = JSON.stringify([process.env.PATH, { ...process.env }, global === globalThis]);';
  const { render } = site(
    { 'views/index.pug': 'm.ui.a', [A]: shared(code).replace('p=', 'p!=') },
    { scripts: { define: { 'process.env.API': '"/api"' } } },
  );
  expect(render()).toBe('<p>[null,{"NODE_ENV":"development","API":"/api"},true]</p>');
});

test('outside dev, a shared fence sees `NODE_ENV` as "production" on the server, as it does in the browser', () => {
  const { render } = site(
    { 'views/index.pug': 'm.ui.a', [A]: shared('const value = process.env.NODE_ENV;') },
    { dev: false },
  );
  expect(render()).toBe('<p>production</p>');
});

test("no kind of fence brings the server's environment to the page", () => {
  vi.stubEnv('TOKEN', 'top-secret');
  onTestFinished(() => void vi.unstubAllEnvs());
  const fences = ['', 'setup', 'shared'].map((role) =>
    script(`const ${role}Token = process.env.TOKEN; String(${role}Token);`, `js ${role}`),
  );
  const { render } = site({
    ...PAGE,
    [A]: fences.join('') + md({ Template: 'p(on:click=$.n = setupToken) #{sharedToken}' }),
  });
  expect(render()).toMatch(/<p>(<!--.*?-->)*<\/p>/);
  expect(render()).not.toContain('top-secret');
});

describe('an imported stylesheet', () => {
  const KIT = {
    'node_modules/kit/package.json': '{ "sideEffects": false }',
    'node_modules/kit/index.js': 'import "./kit.css"; export default 1;',
    'node_modules/kit/kit.css': '@import "./base.css";\n.kit { background: url(img/dot.png) }',
    'node_modules/kit/base.css': '.base { top: 0 }',
    'node_modules/kit/img/dot.png': 'DOT',
  };
  const selectors = (css) => css.match(/^\.\w+/gm);

  test("comes once, in the order of imports, ahead of the module's own", async () => {
    const logged = warnings();
    const { get } = served({
      ...BOTH,
      ...KIT,
      [A]: md({ Scripts: 'import "./z.css"; import "./lib.js"; import "./y.scss";', Style: '.a { top: 0 }' }),
      [B]: md({ Scripts: 'import "kit/kit.css"; import "./z.css";', Style: '.b { top: 0 }' }),
      'modules/ui/lib.js': 'import kit from "kit"; use(kit);',
      'modules/ui/z.css': '\uFEFF.z { top: 0 }\r\n',
      'modules/ui/y.scss': '$top: 1px; .y { top: $top }',
    });
    const { text } = await get('/vengeance.css');
    expect(selectors(text)).toEqual(['.z', '.base', '.kit', '.y', '.a', '.b']);
    expect((await get(`/${/vengeance\/dot\.\w+\.png/.exec(text)}`)).body.toString()).toBe('DOT');
    expect((await get('/vengeance.js')).text).not.toContain('top:');
    expect(logged).toEqual([]);
  });

  test('is inlined with its images for each page that needs it, and follows edits', () => {
    const { render, write } = site({
      ...BOTH,
      ...KIT,
      [A]: script('import "kit/kit.css";'),
      [B]: script('import "kit/kit.css";'),
    });
    expect(render().match(/\.kit .*base64,RE9U/g)).toHaveLength(1);
    write('node_modules/kit/base.css', '.edited { top: 0 }');
    expect(render({}, 'b')).toContain('.edited');
  });

  test("keeps the conditions of its own imports, which may go round or name a package's style", () => {
    const { views } = site(
      {
        ...PAGE,
        [A]: script('import "./a.css";'),
        'modules/ui/a.css':
          '@import url(b.css) layer(base) supports(display: grid) print;@import "reset";\n@import "https://example.com/c.css";',
        'modules/ui/b.css': '@import "a.css"; .b { top: 0 }',
        'node_modules/reset/package.json': '{ "style": "r.css" }',
        'node_modules/reset/r.css': '.r { top: 0 }',
      },
      { dev: false },
    );
    expect(views.css().code).toBe(
      '@import"https://example.com/c.css";@supports (display: grid){@media print{@layer base{.b{top:0}}}}.r{top:0}',
    );
  });

  test('has its errors in its own file', () => {
    const { render, at } = site({ ...PAGE, [A]: script('import "./a.css";'), 'modules/ui/a.css': '\np { top: 0' });
    expect(thrownBy(render)).toMatchObject({ code: 'STYLE_ERROR', filename: at('modules/ui/a.css'), line: 2 });
  });
});

describe('`new URL(…, import.meta.url)`', () => {
  const naming = (url) => script(`use(new URL(${JSON.stringify(url)}, import.meta.url));`);
  const nameIn = (views) => /vengeance\/\w+\.[\da-f]{10}\.\w+/.exec(views.js().code)?.[0];

  test('serves a file under its hash, with its type, and follows edits', async () => {
    const { get, views, write } = served({ ...PAGE, [A]: naming('./a%20b.wasm'), 'modules/ui/a b.wasm': 'one' });
    const name = () => /vengeance\/a-b\.\w+\.wasm/.exec(views.js().code)[0];
    const first = name();
    expect((await get(`/${first}`)).headers).toMatchObject({
      'content-type': 'application/wasm',
      'content-length': '3',
    });
    write('modules/ui/a b.wasm', 'second');
    expect(name()).not.toBe(first);
  });

  test('serves the files of a linked package', () => {
    const { views, at } = site({
      ...PAGE,
      [A]: script('import "kit";'),
      'node_modules/.keep': '',
      'packages/kit/index.js': 'use(new URL("data.json", import.meta.url));',
      'packages/kit/data.json': '1',
    });
    fs.symlinkSync(at('packages/kit'), at('node_modules/kit'));
    expect(nameIn(views)).toMatch(/^vengeance\/data\./);
  });

  test.each([
    ['./a.md', '`.md` file'],
    ['./B.MD', '`.md` file'],
    ['./.env', 'dot file'],
    ['./.git/config', 'dot folder'],
    ['../../secret.json', 'outside the module roots'],
    ['./%2e%2e/%2e%2e/secret.json', 'outside the module roots'],
    ['./link.json', 'outside the module roots'],
    ['../../node_modules/.cache/x.json', 'outside the module roots'],
  ])('refuses %s, as a worker too', (url, words) => {
    const secrets = [
      'modules/ui/B.MD',
      'modules/ui/.env',
      'modules/ui/.git/config',
      'secret.json',
      'node_modules/.cache/x.json',
    ];
    const { render, at, write } = site({ ...PAGE, ...Object.fromEntries(secrets.map((name) => [name, '1'])) });
    fs.symlinkSync(at('secret.json'), at('modules/ui/link.json'));
    for (const text of [naming(url), naming(url).replace('use(', 'new Worker(')]) {
      write(A, text);
      expect(thrownBy(render)).toMatchObject({
        code: 'SCRIPT_URL_REFUSED',
        line: 3,
        message: expect.stringContaining(words),
      });
    }
  });

  test('in a package, a file that is missing or refused stops nothing, and is not served', () => {
    const logged = warnings();
    const { views } = site({
      ...PAGE,
      [A]: script('import "kit";'),
      'node_modules/kit/index.js':
        'inKit(() => [new URL(".", import.meta.url), new URL("../../s.json", import.meta.url)]);',
      's.json': '1',
    });
    expect([views.js().code.includes('inKit'), nameIn(views)]).toEqual([true, undefined]);
    expect(logged).toEqual([expect.stringContaining('outside the module roots')]);
  });

  test.each([
    ['new URL("../data/", import.meta.url)', 'There is no file'],
    ['new URL("./secret.json", import.meta.url)', 'outside the module roots'],
    ['new Worker(new URL("./gone.js", import.meta.url))', 'There is no file'],
  ])("in a file of the app's that Node uses too, %s is a warning, and nothing is served", (code, words) => {
    const logged = warnings();
    const shared = `export const forBoth = () => inBoth();\nexport const forNode = () => ${code};`;
    const { views, write, render } = site({
      ...PAGE,
      [A]: script('import * as all from "../../lib/shared.js"; use(all);'),
      'lib/shared.js': shared,
      'lib/secret.json': '1',
    });
    expect([views.js().code.includes('inBoth'), nameIn(views)]).toEqual([true, undefined]);
    expect(logged).toContainEqual(expect.stringContaining(words));
    write('modules/ui/shared.js', shared);
    write(A, script('import "./shared.js";'));
    expect(thrownBy(render).code).toBe('SCRIPT_IMPORT');
  });

  test('warns of any other `import.meta`, and leaves text alone', () => {
    const logged = warnings();
    const text = 'use("new URL(\'./x\', import.meta.url)");\nuse(new URL(`./${name}.png`, import.meta.url));';
    expect(site({ ...PAGE, [A]: script(text) }).views.js().code).toContain("new URL('./x', import.meta.url)");
    expect(logged).toEqual([expect.stringMatching(/a\.md:4:30: [\s\S]*whole relative path/)]);
  });

  test('gives the same bytes in any folder, with no absolute path', () => {
    const files = {
      ...PAGE,
      [A]: script('new Worker(new URL("./job.ts", import.meta.url));'),
      'modules/ui/job.ts': 'import "kit"; use(new URL("./a.txt", import.meta.url));',
      'modules/ui/a.txt': 'a',
      'node_modules/kit/index.js': 'kit();',
    };
    const [one, other] = [site(files), site(files)];
    expect(one.views.js()).toEqual(other.views.js());
    expect(one.views.js().map + one.render()).not.toContain(one.root);
  });

  test("has a worker's errors in its file, and refuses workers that start each other", () => {
    const starting = (name) => `new Worker(new URL("./${name}.js", import.meta.url));`;
    const { render, write, at } = site({ ...PAGE, [A]: script(starting('one')), 'modules/ui/one.js': '\nlet = ;' });
    expect(thrownBy(render)).toMatchObject({ filename: at('modules/ui/one.js'), line: 2 });
    write('modules/ui/one.js', starting('two'));
    write('modules/ui/two.js', starting('one'));
    expect(thrownBy(render).message).toContain('start each other');
  });
});

describe("one module's script leaves the others in the bundle", () => {
  const files = (text) => ({
    ...BOTH,
    [A]: text,
    [B]: script('sound();'),
    'node_modules/kit/index.js': '\nfind(/(/);',
  });

  test.each([
    ['a pattern that does not parse', script('find(/(/);'), /a\.md:3:\d+: Invalid regular/],
    ['one in a package', script('import "kit";'), /kit\/index\.js:2:\d+: Invalid regular/],
    ['a decorated parameter', script('class A { m(@inject x) {} }', 'ts'), /a\.md:3:13: Only standard decorators/],
    ['a shared fence that throws', shared('const value = document.title;'), /a\.md:2:1: This shared fence threw/],
  ])('%s', async (_name, text, message) => {
    warnings();
    const { views } = site(files(text), { dev: false });
    expect(views.js().code).toContain('sound()');
    expect(() => new Function(views.js().code)).not.toThrow();
    await expect(views.prepare()).rejects.toThrow(message);
  });

  test('a package that went after its module compiled', async () => {
    const logged = warnings();
    const options = { dev: false, revalidate: Number.POSITIVE_INFINITY };
    const { views, render, remove } = site(
      { ...files(script('import "kit";')), 'node_modules/kit/index.js': 'kit();' },
      options,
    );
    render();
    remove('node_modules/kit');
    expect(views.js().code).toContain('sound()');
    expect(logged).toEqual([expect.stringMatching(/a\.md:3:1: The scripts of `ui\.a`[\s\S]*Finish the install/)]);
    await expect(views.prepare()).rejects.toThrow('kit');
  });
});
