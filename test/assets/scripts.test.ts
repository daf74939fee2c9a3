import { describe, expect, test } from 'vitest';
import { bundleScripts, releaseScriptBundler } from '../../src/assets/scripts/bundle.ts';
import { md, thrownBy } from '../support/project.ts';
import { A, originOf, script, site } from './support.ts';

const B = 'modules/ui/b.md';
const BOTH = ['ui.a', 'ui.b'];

describe.each([false, true])('a bundle with minify: %s', (minify) => {
  const files = {
    [A]: `${md({ Template: 'p SECRET', Scripts: 'import { far } from "../../lib/far";\nfirst(far);' })}
\`\`\`ts
const n: number = 1;
  second(n);
\`\`\`
`,
    [B]: script(
      'import kit from "kit";\nimport linked from "linked";\nthird(kit, linked, import(`./lang/${name}.js`));',
    ),
    'modules/ui/lang/fr.js': 'inFrench();',
    'modules/ui/c.md': script('import(`./lang/${name}.js`);'),
    'lib/far.ts': '\nexport const far: unknown = inFile();',
    'node_modules/kit/package.json': '{ "main": "main.js" }',
    'node_modules/kit/main.js': 'module.exports = inPackage();',
    'packages/linked/package.json': '{}',
    'packages/linked/index.js': 'export default inLinked();',
  };
  function build() {
    const s = site(files, { minify });
    s.link('node_modules/linked', 'packages/linked');
    return s;
  }

  test('is mapped to lines of module files and imports', () => {
    const bundle = build().js(BOTH);
    const calls = ['first(', 'second(', 'third(', 'inFile(', 'inPackage(', 'inLinked(', 'inFrench('];
    expect(calls.map((text) => originOf(bundle, text))).toEqual([
      `${A}:9:1`,
      `${A}:14:3`,
      `${B}:5:1`,
      'lib/far.ts:2:29',
      'node_modules/kit/main.js:1:18',
      'packages/linked/index.js:1:16',
      'modules/ui/lang/fr.js:1:1',
    ]);
  });

  test.each([[BOTH], [['ui.c']]])('of %j holds no Template or absolute path, and is the same in any folder', (ids) => {
    const s = build();
    const bundle = s.js(ids);
    for (const text of ['SECRET', s.root.slice(1), `${process.cwd().slice(1)}/src`]) {
      expect(bundle.code + bundle.map).not.toContain(text);
    }
    const copy = build();
    expect(copy.js(ids)).toEqual(bundle);
    expect(copy.scripts(ids[0]).hash).toBe(s.scripts(ids[0]).hash);
  });

  test('tells packages its mode', () => {
    const { code } = site({ [A]: script('mode(process.env.NODE_ENV);') }, { minify }).js();
    expect(code).toContain(minify ? 'mode("production")' : 'mode("development")');
    expect(code.trim().includes('\n')).toBe(!minify);
  });
});

test('no modules give an empty bundle', () => {
  expect(bundleScripts([], { minify: false, sourceMaps: false })).toMatchObject({ code: '', map: undefined });
});

test('the bundler starts again after it is released', () => {
  const s = site({ [A]: script('go();') });
  const before = s.js();
  releaseScriptBundler();
  expect(s.js()).toEqual(before);
});

test('a module that no longer compiles is bundled as it last did', () => {
  const s = site({
    [A]: script('import { old } from "./shared.js"; old();'),
    [B]: script('import * as all from "./shared.js"; use(all);'),
    'modules/ui/shared.js': 'export const old = () => "version one";',
  });
  const lastGood = s.scripts('ui.a');
  s.write('modules/ui/shared.js', 'export const renamed = () => "version two";');
  expect(thrownBy(s.scripts).code).toBe('SCRIPT_ERROR');
  const { code } = bundleScripts([lastGood, s.scripts('ui.b')], s.settings);
  expect(code).toContain('version one');
  expect(code).toContain('version two');
});

test('a file that a computed import never checked stays out of the bundle', () => {
  const s = site({ [A]: script('import(`./lang/${name}.js`);'), 'modules/ui/lang/fr.js': 'inFrench();' });
  const lastGood = s.scripts();
  s.write('modules/ui/lang/de.js', 'broken(');
  expect(bundleScripts([lastGood], s.settings).code).toContain('inFrench()');
});

test('a file that the project turns off for browsers is left out', () => {
  const { js } = site({
    'package.json': '{ "browser": { "./lib/server.js": false } }',
    'lib/server.js': 'import "node:fs"; export default onServer();',
    [A]: script('import server from "../../lib/server.js"; inBrowser(server);'),
  });
  expect(js().code.match(/onServer|inBrowser/g)).toEqual(['inBrowser']);
});

test('JSON is bundled with and without an import attribute', () => {
  const { js } = site({
    'modules/ui/d.json': '"the data"',
    [A]: script('import a from "./d.json"; import b from "./d.json" with { type: "json" }; use(a, b);'),
    [B]: script('import c from "./d.json" with { type: "json" }; use(c);'),
  });
  expect(js(['ui.a']).code).toContain('the data');
  expect(js(['ui.b']).code).toContain('the data');
});

test('a file that is imported with a query is bundled', () => {
  const { js } = site({ 'modules/ui/q.js': 'queried();', [A]: script('import "./q.js?v=2";') });
  expect(js().code).toContain('queried()');
});

describe('inputs', () => {
  const files = {
    'modules/ui/one.js': 'import "./two"; export const y = 1;',
    'modules/ui/two.js': 'two();',
    'modules/ui/broken.js': 'let;;(',
    'modules/ui/lang/fr.js': 'fr();',
    'node_modules/kit/package.json': '{ "main": "main.js" }',
    'node_modules/kit/main.js': 'kit();',
    'modules/ui/folder/package.json': '{ "main": "a.js" }',
    'modules/ui/folder/a.js': 'a();',
    'modules/ui/folder/b.js': 'b();',
  };

  test.each([
    ['an import of an import', 'import "./one.js";', 'modules/ui/two.js', 'changed();'],
    ['a file that is now found first', 'import "./one.js";', 'modules/ui/two.ts', 'changed();'],
    ['a file of a package', 'import "kit";', 'node_modules/kit/main.js', 'changed();'],
    ['a nearer package', 'import "kit";', 'modules/node_modules/kit/index.js', 'changed();'],
    ["a folder's main file", 'import "./folder";', 'modules/ui/folder/package.json', '{ "main": "b.js" }'],
    ['a new match of a computed import', 'import(`./lang/${name}.js`);', 'modules/ui/lang/de.js', 'de();'],
  ])('%s is tracked, and changes the hash', (_, code, name, text) => {
    const s = site({ ...files, [A]: script(code) });
    const { hash } = s.scripts();
    s.write('modules/other/unrelated.js', '');
    expect(s.isStale()).toBe(false);
    s.write(name, text);
    expect(s.isStale()).toBe(true);
    expect(s.scripts().hash).not.toBe(hash);
  });

  test.each([
    ['a missing file', 'import "../late";', 'modules/late/index.ts', ''],
    ['a broken file', 'import "./broken.js";', 'modules/ui/broken.js', ''],
    ['a missing export', 'import { x } from "./one.js"; x();', 'modules/ui/one.js', 'export function x() {}'],
    ['a missing package', 'import "@acme/late";', 'node_modules/@acme/late/index.js', ''],
    ['a missing file of a package', 'import "kit/late.js";', 'node_modules/kit/late.js', ''],
    ['a missing folder of a computed import', 'import(`../late/${name}.js`);', 'modules/late/de.js', ''],
  ])('after a failure, the cure for %s is seen', (_, code, name, text) => {
    const s = site({ ...files, [A]: script(code) });
    expect(thrownBy(s.scripts).code).toMatch(/^SCRIPT_/);
    s.write(name, text);
    expect(s.isStale()).toBe(true);
    expect(s.js().code).toContain('"ui.a"');
  });
});

describe('errors', () => {
  test.each([
    ['ok();\nconst é = ;', 'SCRIPT_ERROR', 4, 11, 'Unexpected ";"'],
    ['import "./utlis.js";', 'SCRIPT_IMPORT', 3, 8, 'Did you mean `utils.js`?'],
    ['import "@acme/absent/x";', 'SCRIPT_IMPORT', 3, 8, 'npm install @acme/absent`'],
    ['import "node:fs";', 'SCRIPT_IMPORT', 3, 8, 'run in the browser'],
    ['import "https://example.com/x.js";', 'SCRIPT_IMPORT', 3, 8, 'import(url)'],
    ['import look from "./look.css"; look;', 'SCRIPT_IMPORT', 3, 8, 'has no exports'],
    ['import "./logo.svg";', 'SCRIPT_IMPORT', 3, 8, 'loader'],
    ['ok();\nfind(/[z-a]/);', 'SCRIPT_ERROR', 4, 7, 'Range out of order'],
    ['go(new URL("./utlis.js", import.meta.url));', 'SCRIPT_IMPORT', 3, 12, 'Did you mean `utils.js`?'],
    ['import t from "./a.md" with { type: "text" }; t;', 'SCRIPT_IMPORT', 3, 15, 'can import only'],
    ['import "./a.md";', 'SCRIPT_IMPORT', 3, 8, 'can import only'],
    ['\nawait ready();', 'SCRIPT_TOP_LEVEL_AWAIT', 4, 1, 'async () =>'],
  ])('%j is %s at %i:%i', (code, errorCode, line, column, advice) => {
    const s = site({
      [A]: script(code),
      'modules/ui/utils.js': '',
      'modules/ui/logo.svg': '',
      'modules/ui/look.css': 'a { top: 0 }',
    });
    const error = thrownBy(s.scripts);
    expect(error).toMatchObject({ code: errorCode, filename: s.at(A), line, column });
    expect(error.message).toContain(advice);
  });

  test('one in an imported file stands in that file', () => {
    const s = site({ [A]: script('import "../../lib/x.ts";'), 'lib/x.ts': '\nlet a: = 1;' });
    expect(thrownBy(s.scripts)).toMatchObject({ filename: s.at('lib/x.ts'), line: 2, column: 8 });
  });

  test('a warning has its position', () => {
    const s = site({ [A]: script('\nif (typeof x === "strnig") go();') });
    s.scripts();
    expect(s.warnings).toEqual([expect.stringContaining(`${s.at(A)}:4:18:`)]);
  });
});
