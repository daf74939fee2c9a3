import path from 'node:path';
import { expect, test } from 'vitest';
import { md } from '../support/project.ts';
import { inProcessProject } from './in-process.ts';

async function problemsOf(files, ...args) {
  const { run, root } = inProcessProject(files);
  const { code, stdout, stderr } = await run('check', '--json', ...args);
  const { problems, ...counts } = JSON.parse(stdout);
  const where = ({ filename, line }) => (filename ? `${path.relative(root, filename)}:${line}` : 'nowhere');
  return { code, stderr, counts, problems, found: problems.map((one) => `${where(one)} ${one.code ?? one.severity}`) };
}

test('every kind of error is found, reached or not, each once and in order', async () => {
  const { code, counts, found } = await problemsOf({
    'views/a.pug': 'm.ui.style\nm.ui.none\nm.ui.typed(n="x")\nm.ui.typed',
    'views/b.pug': 'm.ui.style\ninclude _part',
    'views/_part.pug': 'm.ui.gone',
    'views/deep/c.jade': 'p\np(a=)(',
    'modules/ui/README.md': '# About these',
    'modules/ui/typed.md': md({ Attributes: 'n: number', Template: 'p= $.n' }),
    'modules/ui/style.md': md({ Style: 'p { color: $none; }', Template: 'p' }),
    'modules/ui/script.md': md({ Scripts: "import './none.js';" }),
    'modules/ui/live.md': md({ Template: 'button(on:click="$.n++")' }),
    'modules/ui/planned.md': md({ Template: 'button(on:click=$.n++)= t($.n)' }),
    'modules/shop/Product.md': md({ Model: 'name: strng' }),
  });
  expect(found).toMatchInlineSnapshot(`
    [
      "modules/shop/Product.md:3 TYPE_UNKNOWN",
      "modules/ui/live.md:3 HANDLER_SYNTAX",
      "modules/ui/planned.md:3 SERVER_FUNCTION",
      "modules/ui/script.md:3 SCRIPT_IMPORT",
      "modules/ui/style.md:3 STYLE_ERROR",
      "views/_part.pug:1 MODULE_NOT_FOUND",
      "views/a.pug:2 MODULE_NOT_FOUND",
      "views/a.pug:3 INVALID_ARGUMENT",
      "views/a.pug:4 MISSING_ARGUMENT",
      "views/deep/c.jade:2 PUG_SYNTAX",
    ]
  `);
  expect({ code, counts }).toEqual({ code: 1, counts: { views: 4, modules: 5, models: 1 } });
});

test('one broken part of a module does not hide the others', async () => {
  const { found } = await problemsOf({
    'modules/ui/a.md': md({ Template: 'm.ui.x\nm.ui.y', Style: 'p { color: $none; }', Scripts: 'let = ;' }),
    'modules/ui/b.md': md({ Template: 'p(', Style: 'p { color: $none; }' }),
  });
  expect(found).toMatchInlineSnapshot(`
    [
      "modules/ui/a.md:3 MODULE_NOT_FOUND",
      "modules/ui/a.md:4 MODULE_NOT_FOUND",
      "modules/ui/a.md:9 STYLE_ERROR",
      "modules/ui/a.md:14 SCRIPT_ERROR",
      "modules/ui/b.md:3 PUG_SYNTAX",
      "modules/ui/b.md:8 STYLE_ERROR",
    ]
  `);
});

test('a theme that wraps a module is checked against the module that it hides', async () => {
  const files = {
    'theme/ui/a.md': md({ Attributes: 'outer: string', Template: 'm.ui.a(inner=$.outer)\nm.ui.none' }),
    'base/ui/a.md': md({ Attributes: 'inner: string', Template: 'p= $.inner' }),
  };
  const { found } = await problemsOf(files, '--modules', 'theme', '--modules', 'base');
  expect(found).toEqual(['theme/ui/a.md:9 MODULE_NOT_FOUND']);
});

test('warnings have positions, come once, also in production, and do not fail', async () => {
  const user = md({ Style: '@use "../old";', Template: 'p' });
  const files = {
    'views/a.pug': 'm.ui.a(stray=1)\nm.ui.b',
    'modules/_old.scss': '\n@warn "Going away";',
    'modules/ui/a.md': user,
    'modules/ui/b.md': user,
  };
  const { code, stderr, found, problems } = await problemsOf(files, { env: { NODE_ENV: 'production' } });
  expect(found).toEqual(['modules/_old.scss:2 warning', 'views/a.pug:1 warning']);
  expect(problems[1]).toMatchObject({
    column: 8,
    code: null,
    message: expect.stringContaining('does not take `stray`'),
  });
  expect({ code, stderr }).toMatchObject({ code: 0, stderr: expect.not.stringContaining('stray') });
});

test('an is= that can pick nothing is a warning', async () => {
  const { found, problems } = await problemsOf({
    'views/a.pug': 'm.ui(is=x)\nm.ui(is="card")\nm.ui(is="crad")',
    'modules/ui/card.md': md({ Template: 'm.widgts(is=$.kind)' }),
  });
  expect(found).toEqual(['modules/ui/card.md:3 warning', 'views/a.pug:3 warning']);
  expect(problems[1].message).toContain('Did you mean `card`?');
});

test('an is= whose arguments suit none of its choices is a warning', async () => {
  const { code, found, problems } = await problemsOf({
    'views/a.pug': [
      'm.ui(is=x n="one")',
      'm.ui(is="typed" n="one")',
      'm.ui(is=x ? "typed" : "text" n=1)',
      'm.ui(is=x n=true)',
      'm.ui(is=x ? "typed" : "gone" n=1)',
    ].join('\n'),
    'modules/ui/typed.md': md({ Attributes: 'n: number', Template: 'p= $.n' }),
    'modules/ui/text.md': md({ Attributes: 'n: string', Template: 'p= $.n' }),
  });
  expect(found).toEqual([2, 3, 4, 5].map((line) => `views/a.pug:${line} warning`));
  expect(problems[1].message).toContain('In this call of `m.ui.text`');
  expect(code).toBe(0);
});

test('a faulty Example is a warning at its line', async () => {
  const examples = ['m.ui.typed(n=1)', 'm.ui.typed(n="x")', 'm.ui.tpyed', 'p(a=)('];
  const typed = md({ Attributes: 'n: number', Template: 'p= $.n' });
  const text = `${typed}\n## Examples\n${examples.map((code) => `\`\`\`pug\n${code}\n\`\`\`\n`).join('')}`;
  const { code, found } = await problemsOf({ 'views/a.pug': 'p', 'modules/ui/typed.md': text });
  const lines = examples.slice(1).map((example) => text.split('\n').indexOf(example) + 1);
  expect(found).toEqual(lines.map((line) => `modules/ui/typed.md:${line} warning`));
  expect(code).toBe(0);
});

test('a missing extra module is one error', async () => {
  const files = { 'views/a.pug': 'p', 'vengeance.config.mjs': "export default { extraModules: ['ui.none'] };" };
  expect((await problemsOf(files)).found).toEqual(['nowhere MODULE_NOT_FOUND']);
});

test('people get a position to click on, a code frame and a summary', async () => {
  const { run } = inProcessProject({ 'views/a.pug': 'p\nm.ui.crad', 'modules/ui/card.md': md({ Template: 'p' }) });
  const { code, stdout } = await run('check');
  expect(code).toBe(1);
  expect(stdout).toMatch(/^error MODULE_NOT_FOUND: views\/a\.pug:2:1: There is no module `ui\.crad`/);
  expect(stdout).toContain('> 2 | m.ui.crad');
  expect(stdout).toMatch(/\n\nChecked 1 view, 1 module and 0 models: 1 error, 0 warnings\.\n$/);
});

test('a wrong folder does not pass, and a package of modules needs no views', async () => {
  const modules = { 'modules/ui/a.md': md({ Template: 'p' }) };
  const results = await Promise.all([
    problemsOf({}),
    problemsOf(modules, '--views', 'veiws'),
    problemsOf(modules, '--modules', 'pkg:absent'),
    problemsOf(modules, '--modules', 'theme', '--modules', 'modules'),
    problemsOf(modules),
  ]);
  expect(results.map(({ code, found }) => [code, ...found])).toEqual([
    [1, 'nowhere FOLDER_NOT_FOUND'],
    [1, 'nowhere FOLDER_NOT_FOUND'],
    [1, 'nowhere ROOT_NOT_FOUND'],
    [0, 'nowhere warning'],
    [0],
  ]);
});
