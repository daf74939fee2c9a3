import { expect, test } from 'vitest';
import { inProcessProject } from '../cli/in-process.ts';
import { md } from '../support/project.ts';
import { install } from './support.ts';

const Attributes = 'title: string\nuser:\n  properties:\n    name: string';
const FILES = { 'modules/ui/a.md': md({ Attributes, Template: 'p= $.title.toFixed(2)' }) };

function withTypeScript(files) {
  const made = inProcessProject(files);
  install(made.root);
  return made;
}

test('a type error fails `check --types`, with its line and a code frame, and plain `check` passes', async () => {
  const { run, list } = withTypeScript(FILES);
  const { code, stdout } = await run('check', '--types');
  expect(stdout).toContain(
    "error TYPE_MISMATCH: modules/ui/a.md:11:12: Property 'toFixed' does not exist on type 'string'.",
  );
  expect(stdout).toContain('> 11 | p= $.title.toFixed(2)');
  expect(stdout).toContain('1 error, 0 warnings');
  expect(code).toBe(1);
  expect(list('modules')).toEqual(['ui/a.md']);
  expect((await run('check')).code).toBe(0);
});

test('what plain `check` says too is reported once, in its words, as an error', async () => {
  const { run } = withTypeScript({
    'modules/ui/a.md': md({
      Attributes,
      Template: [
        'p= $.titel',
        'unless $.user.nmae',
        '  input(ref="box" on:click=$refs.bxo.focus())',
        "p= $['titel']",
      ].join('\n'),
      Scripts: ['ts setup', 'function save() {}\nsvae($.user.nmae);'],
    }),
    'modules/ui/b.md': md({ Scripts: ['ts', "import { a } from './gone.ts';\nconsole.log(a);"] }),
    'modules/ui/c.md': md({ Scripts: ['ts', "import { lost } from './c.ts';\nconsole.log(lost);"] }),
    'modules/ui/c.ts': 'export const here = 1;',
    'modules/ui/d.md': md({ Scripts: ['ts', 'const a = 1;\na = 2;'] }),
    'modules/ui/e.md': md({ Scripts: ['ts setup', 'const a = await 1;'] }),
    'modules/ui/f.md': md({ Scripts: ['ts', "import Gone from 'm:ui.Gone';\nconsole.log(Gone);"] }),
    'modules/ui/g.md': md({ Scripts: ['ts server', "import { a } from './gone.js';\nconst b = require('b') + a;"] }),
    'modules/ui/h.md': md({ Template: 'a(on:click=this.remove())' }),
    'views/one.pug': 'm.ui.a(title=1 user={ name: 2 })',
    'views/two.pug': 'm.ui.a(titel=name)\nm.ui.a(title=name user=user let:nothing)\n  p= nothing',
  });
  const problems = async (...flags) => JSON.parse((await run('check', '--json', ...flags)).stdout).problems;
  const [plain, typed] = [await problems(), await problems('--types')];
  expect(typed.map(({ message }) => message)).toEqual(plain.map(({ message }) => message));
  const typos = typed.filter(({ filename }) => filename.endsWith('a.md'));
  expect(typos.slice(0, 3)).toMatchObject(Array(3).fill({ severity: 'error', code: 'TYPE_MISMATCH' }));
});

test("a config that TypeScript refuses hides none of plain `check`'s findings", async () => {
  const { run } = withTypeScript({
    ...FILES,
    'tsconfig.json': '{ "extends": "./gone.json" }',
    'views/a.pug': 'm.ui.b',
  });
  const { problems } = JSON.parse((await run('check', '--types', '--json')).stdout);
  expect(problems.map(({ code }) => code)).toEqual(['TYPESCRIPT_FAILED', 'MODULE_NOT_FOUND']);
});

test.each([
  ['none', {}, 'this project has none'],
  [
    'an old one',
    { 'node_modules/typescript/package.json': '{ "version": "4.9.5" }' },
    'TypeScript 5 or later, and this project has 4.9.5',
  ],
])('a project whose TypeScript is %s is told what to install', async (_title, files, words) => {
  const { code, stderr } = await inProcessProject({ ...FILES, ...files }).run('check', '--types');
  expect(stderr).toContain(words);
  expect(stderr).toContain('npm install --save-dev typescript');
  expect(code).toBe(1);
});

test('a TypeScript that does not start is an error that says so', async () => {
  const broken = { 'node_modules/typescript/package.json': '{ "version": "7.1.2" }' };
  const { code, stdout } = await inProcessProject({ ...FILES, ...broken }).run('check', '--types');
  expect(stdout).toContain('error TYPESCRIPT_FAILED: TypeScript failed:');
  expect(code).toBe(1);
});
