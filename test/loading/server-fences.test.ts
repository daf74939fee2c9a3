import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { served, site, warnings } from '../support/site.ts';

/** The fence's code starts on line 3. */
const loading = (code, Template, more = {}, info = 'js server') => md({ Scripts: [info, code], Template, ...more });
const one = (module, view = 'm.a.b', files = {}, options = {}) =>
  site({ 'views/index.pug': view, 'modules/a/b.md': module, ...files }, options);

describe('a fence that awaits nothing', () => {
  test('runs for each call, with `$`, its defaults, the locals and the globals', () => {
    const code = 'const label = [prefix, $.n * $.by, locals.prefix, Math.max(1, 2), missing, $signal.aborted].join();';
    const { render } = one(loading(code, 'p= label', { Defaults: '{ "by": 10 }' }), 'm.a.b(n=1)\nm.a.b(n=2 by=2)');
    expect(render({ prefix: 'x', label: 'a local' })).toBe('<p>x,10,x,2,,false</p><p>x,4,x,2,,false</p>');
  });

  test("sets only its own call's data", () => {
    const { views, render } = one(
      loading('$.name = $.name.toUpperCase(); $.extra = 1;', 'p #{$.name} #{$.extra}'),
      'm.a.b&attributes(given)\np= JSON.stringify(given)',
    );
    const given = { name: 'ada' };
    expect(render({ given })).toBe('<p>ADA 1</p><p>{&quot;name&quot;:&quot;ada&quot;}</p>');
    expect(views.renderModule('a.b', given)).toBe('<p>ADA 1</p>');
    expect(given).toEqual({ name: 'ada' });
  });

  test.each([
    ['a function', 'function x() { return 1 }', 'x()'],
    ['arrow functions', 'const o = (n) =>\n ({ n }), x = (a = () => 1) => () => o(a()).n // one', 'x()()'],
    ['an export', 'export const x = 1\nexport { x as y }', 'x'],
    ['a pattern', 'const { a: [x] } = { a: [1] }', 'x'],
    ['a `var` in a block', 'try { var x = 1 } catch {}', 'x'],
    ['a name that promises have', 'const then = () => 1', 'then()'],
    ['a class', 'class X { static n = 1; constructor() { this.m = X.n } get o() { return this.m } }', 'new X().o'],
    [
      'branches without braces',
      'let x = 0\nfor (const n of [1, 2]) if (n > 1) x++; else if (!n) x = 5\nelse continue',
      'x',
    ],
    ['a label and a switch', 'let x = 0\na: for (;;) switch (x) { case 0: x++; continue a; default: break a }', 'x'],
    ['a generator, and a last comment', 'function* g() { yield 1 }\nconst [x] = g() // the end', 'x'],
  ])('gives the template %s', (_, code, read) => {
    expect(one(loading(code, `p= ${read}`)).render()).toBe('<p>1</p>');
  });

  test("shares one scope with the module's other server fences, and sees the shared ones", () => {
    const fences = [
      'js shared',
      'const twice = (n) => n * 2;',
      'js server',
      'const a = 2;',
      'server',
      'const b = twice(a);',
    ];
    const scripts = [0, 2, 4].map((at) => `\`\`\`${fences[at]}\n${fences[at + 1]}\n\`\`\``).join('\n');
    expect(one(`## Scripts\n${scripts}\n${md({ Template: 'p= a + b' })}`).render()).toBe('<p>6</p>');
  });

  test('may be TypeScript, whose imports of types are dropped', () => {
    const code = [
      "import type { A } from './nowhere.ts';",
      "import { B } from './nowhere.ts';",
      "import { type C, D, sep, basename } from 'node:path';",
      'export interface Row { n: number }',
      'enum Size { Small = 1 }',
      'class Base { constructor(readonly n: number) {} }',
      'class Box extends Base { constructor(private m: B) { super(m as number); } }',
      'const row: Row = { n: new Box(Size.Small).n! };',
    ].join('\n');
    const { render } = one(loading(code, 'p #{row.n} #{Size.Small} #{basename("a/b")}', {}, 'ts server'));
    expect(render()).toBe('<p>1 1 b</p>');
  });

  test.each(['function g() { return 1; }', 'if (f) { var g; }'])('may declare a function again after `%s`', (first) => {
    const code = `function f() { ${first} function g() { return 2; } return g(); }\nconst got = f();`;
    expect(one(loading(code, 'p= got')).render()).toBe('<p>2</p>');
  });

  test('takes an argument that only the fence reads', () => {
    const { render, views } = one(loading('const text = $.id;', 'p= text'), 'm.a.b(id="x")');
    expect(render()).toBe('<p>x</p>');
    expect(views.inspect('a.b').attributes.properties).toEqual({ id: {} });
  });

  test('shows an edit on the next render', () => {
    const { render, write } = one(loading('const x = 1;', 'p= x'));
    expect(render()).toBe('<p>1</p>');
    write('modules/a/b.md', loading('const x = 22;', 'p= x'));
    expect(render()).toBe('<p>22</p>');
  });
});

describe('imports', () => {
  test("are the app's own instances: ES modules, CommonJS, packages and JSON", () => {
    const code = [
      "import { pool, count } from '../../db.mjs';",
      "import legacy, { late } from '../../legacy.cjs';",
      "import * as all from '../../db.mjs';",
      "import * as whole from '../../legacy.cjs';",
      "import { kind } from 'dual';",
      "import { pool as same } from '#db';",
      "import settings from '../../settings.json' with { type: 'json' };",
      "import { basename } from 'path';",
      'const file = basename(import.meta.filename) + import.meta.url.slice(0, 5);',
    ].join('\n');
    const template =
      'p= [pool.name, count, legacy.name, late, { ...whole }.late, all.pool === same, kind, settings.n, file].join()';
    const { render, at } = one(loading(code, template), 'm.a.b', {
      'package.json': '{ "imports": { "#db": "./db.mjs" } }',
      'db.mjs': 'export const pool = {}; export let count = 0; export const bump = () => count++;',
      'legacy.cjs': 'module.exports = Object.assign({}, { late: "late" });',
      'settings.json': '{ "n": 7 }',
      'node_modules/dual/package.json': '{ "exports": { "import": "./a.mjs", "require": "./b.cjs" } }',
      'node_modules/dual/a.mjs': 'export const kind = "import";',
    });
    const require = createRequire(at('app.js'));
    require('./db.mjs').pool.name = 'pool';
    require('./legacy.cjs').name = 'legacy';
    expect(render()).toBe('<p>pool,0,legacy,late,late,true,import,7,b.mdfile:</p>');
    require('./db.mjs').bump();
    expect(render()).toContain('pool,1,');
  });

  test('are resolved, and not run, by compiling and inspecting', async () => {
    const { views } = one(loading("import '../../db.mjs';\nthrow new Error('The fence ran.');", 'p'), 'm.a.b', {
      'db.mjs': 'throw new Error("The import ran.");',
    });
    await views.prepare();
    views.inspect('index');
    const error = thrownBy(() => views.renderFile('index'));
    expect(error).toMatchObject({ code: 'SERVER_IMPORT', line: 3, cause: { message: 'The import ran.' } });
  });

  test('heal when a missing file appears', () => {
    const { render, write } = one(loading("import { x } from '../../db.mjs';", 'p= x'));
    expect(thrownBy(render)).toMatchObject({ code: 'SERVER_IMPORT', line: 3, column: 19 });
    write('db.mjs', 'export const x = 1;');
    expect(render()).toBe('<p>1</p>');
  });
});

test.each(['db.js', 'db'])('an import of `%s` is pointed to the TypeScript file', (name) => {
  const { render, write } = one(loading(`import { x } from '../../src/${name}';`, 'p= x'));
  write('src/db.ts', 'export const x = 1;');
  expect(thrownBy(render).message).toContain('Write `../../src/db.ts`');
});

test.each([
  ["import db from '../../db';", 'SERVER_IMPORT', 'Write `../../db.js`'],
  ["import x from 'not-installed';", 'SERVER_IMPORT', 'package is installed'],
  ["import x from 'node:nothing';", 'SERVER_IMPORT', 'no such module'],
  ["import { ordrs } from '../../db.js';", 'SERVER_IMPORT', '`orders`'],
  ["import Order from 'm:a.Order';", 'SERVER_IMPORT', '`shared` fence'],
  ["import Order from 'm:a.Order';", 'SERVER_IMPORT', 'to check private fields in full'],
  ["const db = require('../../db.js');", 'SERVER_IMPORT', 'loads CommonJS too'],
  ['const folder = __dirname;', 'SERVER_IMPORT', 'import.meta.dirname'],
  ['export default 1;', 'SCRIPT_ERROR', 'would be lost'],
  ['const x = ;', 'SCRIPT_ERROR', 'Unexpected token'],
  ['if (!user) return;', 'SCRIPT_ERROR', 'under an `if`'],
  ['const $ = 1;', 'RESERVED_NAME', 'Rename'],
  ['const attributes = {};', 'RESERVED_NAME', 'every template has'],
])('refuses `%s`', (code, errorCode, advice) => {
  const { render, at } = one(loading(`\n${code}`, 'p&attributes(attributes)'), 'm.a.b', {
    'db.js': 'exports.orders = [];',
  });
  const error = thrownBy(render);
  expect(error).toMatchObject({ code: errorCode, filename: at('modules/a/b.md'), line: 4 });
  expect(error.message).toContain(advice);
});

test.each([
  ['namespace N { export const a = 1; }', 'cannot hold a `namespace`'],
  ["import fs = require('node:fs');", 'loads CommonJS too'],
])('refuses the TypeScript `%s` at its line', (code, advice) => {
  const error = thrownBy(one(loading(`declare namespace D {}\n${code}`, 'p', {}, 'ts server')).render);
  expect(error).toMatchObject({ code: 'SCRIPT_ERROR', line: 4, message: expect.stringContaining(advice) });
});

describe('an error', () => {
  test.each([
    ['a statement', 'const a = 1;\nconst b = $.no.such;', 4],
    ['a branch', 'if (!$.id)\n  throw new Error("No id");', 4],
    ['a function', 'function total(rows) {\n  const n = 1;\n  return rows.length;\n}\ntotal();', 5],
    ['an arrow function', 'const total = (rows) => rows.length;\n\ntotal();', 3],
    ['a call that follows a function', 'function id() {\n  return 1;\n}\nmissing(id());', 6],
  ])('has the line of %s, and the chain of calls', (_, code, line) => {
    const { render, at } = one(loading(code, 'p'), 'div\n  m.a.outer', {
      'modules/a/outer.md': md({ Template: 'm.a.b' }),
    });
    const error = thrownBy(render);
    expect(error).toMatchObject({ code: 'TEMPLATE_THREW', filename: at('modules/a/b.md'), line });
    expect(error.message).toMatch(
      /in m\.a\.b, called at \S+outer\.md:3:1\n {2}in m\.a\.outer, called at \S+index\.pug:2:3/,
    );
  });

  test.each([
    ['at run time', loading('const q = "PLANTED";\nthrow new Error("No");', 'p')],
    ['in its syntax', loading('const q = "PLANTED" +;', 'p')],
    ['in its flags', loading('const q = "PLANTED";', 'p', {}, 'js server sharde')],
    ['that leaves it open', '## Scripts\n```js server\nconst q = "PLANTED";\n'],
  ])('%s shows the code in dev, and never in production', (_, module) => {
    expect(thrownBy(one(module).render).message).toContain('PLANTED');
    const error = thrownBy(one(module, 'm.a.b', {}, { dev: false }).render);
    expect(error.stack).toMatch(/b\.md:\d+:\d+/);
    expect(error.stack).not.toContain('PLANTED');
  });
});

describe('with binding', () => {
  const withScripts = (server, others, Template, more = {}) =>
    `${loading(server, Template, more)}\n## Scripts\n${Object.entries(others)
      .map(([info, code]) => `\`\`\`${info}\n${code}\n\`\`\``)
      .join('\n')}`;

  test.each([
    ['bundle', true],
    ['split', false],
    ['inline', false],
  ])("nothing of a fence is in a page, an asset or a map, with `assets: '%s'`", async (assets, dev) => {
    const module = withScripts(
      "import { find } from '../../PLANTED.mjs';\nconst user = find('PLANTED-QUERY'); // PLANTED\n$.cards = $.cards.map((c) => ({ end: c.number.slice(-4) }));",
      { js: 'console.log(1);', 'js setup': 'console.log(2);', 'js shared': 'const s = 3;' },
      'button(on:click=$.cards.push({ end: user.name }))\neach card in $.cards\n  p= card.end',
      { Style: 'p { color: red }' },
    );
    const files = {
      'views/index.pug': htmlPage('m.a.b(cards=[{ number: "PLANTED-4242" }])'),
      'modules/a/b.md': module,
      'PLANTED.mjs': 'export const find = () => ({ name: "Ada", hash: "PLANTED-HASH" });',
    };
    const { get } = served(files, { options: { assets, dev, sourceMaps: true } });
    const page = await get('/index');
    expect(page.text).toMatch(/<p>4242<\/p>.*"Ada"/s);
    const chunks = page.text.match(/\/vengeance\/\w+\.(?:js|css)/g) ?? [];
    expect(chunks.length > 0).toBe(assets === 'split');
    const urls = ['/vengeance.js', '/vengeance.css', ...chunks].flatMap((url) => [url, `${url}.map`]);
    const others = await Promise.all(urls.map((url) => get(url).buffer().expect(200)));
    expect([page, ...others].map(({ text }) => text).join()).not.toContain('PLANTED');
  });

  const DECLARED =
    "import * as db from 'node:path';\nfunction save() {}\nconst drop = () => {}, order = load(), tags = ['a'];";

  test.each([
    'save',
    'save(1)',
    '$.x=drop(1)',
    'db.join(1)',
    'setTimeout(save)',
    '$.x=order.destroy()',
    '()=>new(db.X)()',
  ])('refuses the handler `%s`', (handler) => {
    const error = thrownBy(one(loading(DECLARED, `button(on:click=${handler})`)).render);
    expect(error).toMatchObject({ code: 'SERVER_FUNCTION', line: 10 });
    expect(error.message).toMatch(/route.*m\.frame/);
  });

  test('sends what a handler reads of a declaration, and no more', () => {
    const { render } = one(loading(DECLARED, 'button(on:click=$.x=tags.includes($.x)&&order.id)'));
    const html = render({ load: () => ({ id: 'SENT', note: 'KEPT' }) });
    expect(html).toContain('SENT');
    expect(html).not.toContain('KEPT');
  });

  test.each(['js', 'js setup'])('gives a handler the function of a `%s` fence that has the same name', (info) => {
    const module = withScripts(
      'const tell = () => "server";',
      { [info]: 'const tell = () => "browser";' },
      'button(on:click=tell())= tell()',
    );
    expect(one(module).render()).toContain('<button>server</button>');
  });

  test('warns where a setup fence uses a declaration', () => {
    const logged = warnings();
    one(withScripts('const rows = [];', { 'js setup': 'draw(rows);' }, 'p')).render();
    expect(logged).toEqual([expect.stringContaining('`rows` is declared in a server fence')]);
  });

  const Attributes = 'user:\n  type: object\n  properties:\n    pin: { type: string, private: true }';
  const view = 'm.a.b(user={ pin: "1234" })';

  test.each([
    ['const { pin } = $.user;', 'p= pin'],
    ['const pin = await $.user.pin;', 'p(on:click=$.x=pin)'],
    ['$.copy = $.user.pin;', 'p= $.copy'],
    ['$.copy = $.user.pin;', 'p(on:click=alert($.copy))'],
    ['$.copy = $.user;', 'p(on:click=alert($.copy.pin))'],
    ['function pinOf(user) { return user.pin }', 'p= pinOf($.user)'],
  ])('follows a private field through `%s` to `%s`', (code, template) => {
    expect(thrownBy(one(loading(code, template, { Attributes }), view).render).code).toBe('PRIVATE_FIELD');
  });

  test('lets a fence compute with a private field', () => {
    const module = loading('$.end = $.user.pin.slice(-1);', 'p(on:click=alert($.end))', { Attributes });
    expect(one(module, view).render()).toMatch(/^(?!.*1234).*"end":"4"/s);
  });

  const parent = (Template) => ({ 'modules/a/outer.md': md({ Template: `button(on:click=$.x=!$.x)\n${Template}` }) });
  const middle = { 'modules/a/middle.md': md({ Template: 'm.a.b' }) };

  test.each([
    ['a branch', 'm.a.outer', 'if $.x\n  m.a.b'],
    ['a row', 'm.a.outer', 'each n in $.x\n  m.a.b'],
    ['a module in a branch', 'm.a.outer', 'if $.x\n  m.a.middle'],
    ["a view's content for a slot in a branch", 'm.a.outer: m.a.middle', 'if $.x\n  slot'],
  ])('refuses a module with a fence in %s', (_, view, template) => {
    const error = thrownBy(one(loading('const x = 1;', 'p= x'), view, { ...parent(template), ...middle }).render);
    expect(error.code).toBe('LIVE_MARKUP');
    expect(error.message).toMatch(/`m\.a\.b`.* has a server fence/);
  });

  test('refuses to set an argument that the caller keeps live', () => {
    const { render } = one(loading('$.text = "masked";', 'p= $.text'), 'm.a.outer', parent('m.a.b(text=$.x)'));
    expect(thrownBy(render)).toMatchObject({ code: 'NOT_LIVE', message: expect.stringContaining('may set `$.text`') });
  });

  test('warns that a fence does not follow a live argument', () => {
    const logged = warnings();
    const { render } = one(loading('const first = $.n;', 'p= first'), 'm.a.outer(x=1)', parent('m.a.b(n=$.x)'));
    expect(render()).toContain('<p>1</p>');
    expect(logged).toEqual([expect.stringContaining('sees only the first value')]);
  });
});

test.each([
  'const later = fail();',
  'let later;\nif (true) later = fail()',
  '$.later = fail();',
  'const later = { n: 1, get g() { throw 1 }, a: fail(), "b": [1, { c: fail() }] };',
  'const [a, b] = [fail(), fail()];',
  'const later = [1, 2].map(fail);',
])('a promise that is kept by `%s` is no unhandled rejection', async (code) => {
  const unhandled = vi.fn();
  process.on('unhandledRejection', unhandled);
  onTestFinished(() => void process.off('unhandledRejection', unhandled));
  one(loading(code, 'p')).render({ fail: () => Promise.reject(new Error('Down')) });
  await setImmediate();
  expect(unhandled).not.toHaveBeenCalled();
});

test('`inspect` counts what a fence reads of the locals, and not what it declares', () => {
  const code = [
    "import { format } from 'node:util';",
    'const orders = await db.recent(user.id, $.filter.year, $signal);',
    'const { address } = shop;',
    'function sign() { return currency.sign }',
  ].join('\n');
  const { views } = one(
    loading(code, 'p #{orders.length} #{address.city} #{sign()} #{format(note)}'),
    'm.a.b(filter=query)',
  );
  expect(views.inspect('index').reads).toEqual([
    'currency.sign',
    'db.*',
    'note.*',
    'query.year.*',
    'shop.address.city',
    'user.id.*',
  ]);
});

test.each(['p= total', 'p Total: #{total}', 'p!= total', 'p(title=total)', 'p= "€" + total'])(
  '`%s` warns of a promise, in dev',
  (line) => {
    const logged = warnings();
    const total = Promise.resolve(1);
    site({ 'views/index.pug': line }, { dev: false }).render({ total });
    expect(logged).toEqual([]);
    site({ 'views/index.pug': `br\n${line}` }).render({ total });
    expect(logged).toEqual([expect.stringMatching(/index\.pug:2:\d+: This prints a promise.*m\.await/s)]);
  },
);

describe('`await` in a template', () => {
  test.each([
    '- const x = await f()',
    'p= await f()',
    'p #{await f()}',
    'p= await (f())',
    'a(href=await f())',
    'm.a.b(n=await x)',
    'each x in await f()\n  p',
    '- for await (const x of y)\n  p',
    '- list.forEach((x) => { await x })',
  ])('is refused in `%s`', (line) => {
    const error = thrownBy(site({ 'views/index.pug': line }).render);
    expect(error).toMatchObject({ code: 'JS_SYNTAX', line: 1, column: line.indexOf('await') + 1 });
    expect(error.message).toMatch(/cannot `await`.*`js server` fence/s);
  });

  test('works in an async function, and as the name of a local', () => {
    const { render } = site({ 'views/index.pug': '- const f = async () => await (1)\np(title=await id="a")= await' });
    expect(render({ await: 'x' })).toBe('<p title="x" id="a">x</p>');
  });
});

test("a module's own Defaults need no declaration, unless its fence has put other data there", () => {
  const renderWith = (fence) => {
    const module = loading(fence, "b(on:click=$emit('save', $.rows))", { Defaults: '{ "rows": [{ "a": 1 }] }' });
    return one(module).render();
  };
  expect(renderWith('const { rows } = $;')).toContain('[{"a":1}]');
  for (const fence of ['$.rows = [{ b: 2 }];', '$.rows[0].b = 2;'])
    expect(thrownBy(() => renderWith(fence)).code).toBe('UNDECLARED_OBJECT');
});
