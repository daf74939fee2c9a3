import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { inProcessProject } from '../cli/in-process.ts';
import { md } from '../support/project.ts';

const REPOSITORY = path.resolve(import.meta.dirname, '../..');

const SITE = {
  'views/layout.pug': '//- @locals\n  title: string\nh1= title\nblock content',
  'views/orders/index.pug':
    '//- @locals\n  orders: shop.Order[]\n  page?: integer\nextends ../layout\nblock content\n  block rows',
  'views/plain.pug': 'p= anything',
  'modules/shop/Order.md': `An order, */ as it is posted.\n\n${md({
    Model: `quantity: { type: integer, description: How many. }
when: date
size: { enum: [small, large], default: small }
note?: string
photo?: file
parts?: shop.Order[]
pay:
  oneOf:
    - properties: { by: { const: card }, number: string }
    - properties: { by: { const: cash } }`,
  })}`,
  'modules/shop/card.md': md({
    Attributes: 'order: shop.Order\nlabel: string',
    Defaults: '{ "label": "", "count": 0 }',
    Template: 'p(on:click=$.open = true)= $.label',
  }),
  'views/stats.pug': '//- @locals\n  total: number\nm.await(value=total let:value)\n  p= value',
  'modules/shop/free.md': md({ Template: 'p&attributes(attributes)= $.text' }),
  'modules/shop/README.md': 'Prose only.',
};

/** Each line after `@ts-expect-error` must be refused, and no other. */
const TYPED = `
interface Stored { id: number; quantity: number; when: Date; pay: { by: 'cash' } }
declare const order: Stored;
declare const computed: string;
declare const res: Response;
const views = vengeance();

const { value, errors } = views.model('shop.Order').validateForm({});
if (!errors) {
  const typed: [number, Date, 'small' | 'large' | null, string | null | undefined] = [value.quantity, value.when, value.size, value.parts?.[0]?.note];
  const number: string = value.pay.by === 'card' ? value.pay.number : String(value.photo?.size);
  const whole: ModelValue<'shop.Order'> = value;
  views.renderModule('shop.card', { order: value });
  // @ts-expect-error
  value.quantty;
}
const loose: Model[] = [views.model('shop.Order'), views.model(computed)];
const held: Model<ModelValue<'shop.Order'>> = views.model('shop.Order');
// @ts-expect-error
views.model('shop.Ordr');
// @ts-expect-error
views.model('shop.card');

interface Card { order: Stored }
const card: Card = { order };
const args: ModuleArguments<'shop.card'> = { order, count: 1, open: true };
views.renderModule('shop.card', card, { user: 1 });
views.renderModule('shop.card', { order, class: 'wide', 'data-id': 1 });
views.renderModule('shop.free');
views.renderModule('shop.free', { anything: 1 });
views.renderModule(computed, { anything: 1 });
views.renderModule(\`shop.\${computed}\`);
res.status(201).renderModule('shop.card', args);
// @ts-expect-error
views.renderModule('shop.crad', args);
// @ts-expect-error
views.renderModule('shop.README');
// @ts-expect-error
views.renderModule('shop.card');
// @ts-expect-error
views.renderModule('shop.card', { order, lable: '' });
// @ts-expect-error
res.renderModule('shop.card', { order, count: '1' });
// @ts-expect-error
res.renderModule('shop.Order', {});

const locals = { title: '', orders: [order] } satisfies ViewLocals<'orders'>;
views.renderFile('orders', { ...locals, cspNonce: '' });
views.renderFile('orders/index.pug', locals);
views.renderFile('plain');
views.renderFile('plain', card);
views.renderFile('/srv/elsewhere');
views.renderFile(computed);
views.compileFile('orders')(locals);
views.renderBlock('orders', 'rows', { orders: [] });
res.renderBlock('orders', computed);
// @ts-expect-error
views.renderFile('ordres', locals);
// @ts-expect-error
views.renderFile('orders', { orders: [] });
// @ts-expect-error
views.compileFile('orders')();
// @ts-expect-error
res.renderBlock('orders', 'rwos');
// @ts-expect-error
res.renderBlock('orders', 'rows', { page: '2' });
const waited: Promise<string>[] = [
  views.renderFileAsync('stats', { total: Promise.resolve(1) }),
  views.compileFileAsync('stats')({ total: 1 }),
  views.renderModuleAsync('shop.card', args),
  views.renderBlockAsync('orders', 'rows'),
  // @ts-expect-error
  views.renderFileAsync('stats', { total: Promise.resolve('1') }),
  // @ts-expect-error
  views.compileFileAsync('stats')(),
  // @ts-expect-error
  views.renderModuleAsync('shop.card', { order, count: '1' }),
  // @ts-expect-error
  views.renderBlockAsync('orders', 'rwos'),
];
res.renderStream('stats', { total: Promise.resolve(1) });
// @ts-expect-error
res.renderStream('orders', { title: Promise.resolve('') });
// @ts-expect-error
views.renderStream('stast');
// @ts-expect-error
type Missing = ViewLocals<'ordres'>;
`;

const UNTYPED = `
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const views = vengeance();
const same: [
  Same<Parameters<typeof views.renderModule>, [name: string, args?: object, locals?: object]>,
  Same<Parameters<typeof views.renderFile>, [view: string, locals?: object]>,
  Same<ReturnType<typeof views.model>, Model>,
] = [true, true, true];
declare const res: Response;
res.renderBlock('any', 'thing', { at: 'all' });
const { validate, validateForm } = views.model('a.B');
const errors = [...[{}].map(validate), ...[{}].map(validateForm)].map(({ errors }) => errors?.name);
validateForm({}, { files: [], message: (issue) => issue.title });
// @ts-expect-error
validate({}, { message: 'text' });
const all: [ViewLocals<'a'>, ModuleArguments<'a.b'>, ModelValue<'a.B'>] = [{}, {}, { a: 1 }];
`;

/** What the real compiler says of this code, as an ES module and as CommonJS, beside the project's own files. */
function compile({ at, root, write }, code) {
  const types =
    "import type { Response } from 'express';\nimport type { Model, ModelValue, ModuleArguments, ViewLocals } from 'vengeance';";
  write('app.mts', `import vengeance from 'vengeance';\n${types}${code}`);
  write('app.cts', `import vengeance = require('vengeance');\n${types}${code}`);
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noEmit: true,
    module: 'node16',
    lib: ['es2023'],
    types: [],
  };
  write('tsconfig.json', JSON.stringify({ compilerOptions }));
  fs.mkdirSync(at('node_modules'));
  fs.symlinkSync(REPOSITORY, at('node_modules/vengeance'));
  fs.symlinkSync(path.join(REPOSITORY, 'node_modules/@types'), at('node_modules/@types'));
  const tsc = path.join(REPOSITORY, 'node_modules/typescript/bin/tsc');
  const { stdout, stderr, status } = spawnSync(process.execPath, [tsc], { cwd: root, encoding: 'utf8' });
  return { output: stdout + stderr, status };
}

test('with the file, TypeScript checks names, arguments, locals and values', async () => {
  const project = inProcessProject(SITE);
  expect(await project.run('types')).toMatchObject({ code: 0, stdout: 'Wrote vengeance.d.ts\n', stderr: '' });
  expect(project.read('vengeance.d.ts')).toContain('/** How many. */');
  expect(project.read('vengeance.d.ts')).not.toContain(project.root);
  expect(compile(project, TYPED)).toEqual({ output: '', status: 0 });
});

test('without the file, any name and any object will do', () => {
  expect(compile(inProcessProject(), UNTYPED)).toEqual({ output: '', status: 0 });
});

test('a file that would not change is left alone', async () => {
  const { run, at } = inProcessProject(SITE);
  await run('types', '--out', 'src/types/site.d.ts');
  const { ino } = fs.statSync(at('src/types/site.d.ts'));
  expect((await run('types', '--out', 'src/types/site.d.ts')).stdout).toMatch(/^Unchanged/);
  expect(fs.statSync(at('src/types/site.d.ts')).ino).toBe(ino);
});

test('a broken file is reported and takes anything, and the others keep their types', async () => {
  const { run, read } = inProcessProject({
    ...SITE,
    'modules/shop/bad.md': md({ Attributes: 'a: shop.Gone', Template: 'p' }),
  });
  const { code, stderr } = await run('types');
  expect([code, stderr]).toEqual([1, expect.stringContaining('modules/shop/bad.md:3:4')]);
  expect(read('vengeance.d.ts')).toContain('"shop.bad": { [name: string]: any };');
  expect(read('vengeance.d.ts')).toContain('order: ModelInputs["shop.Order"];');
});

test.each([
  [{ ...SITE, 'app.ts': 'mine' }, 'app.ts', 'a file of your own'],
  [{ ...SITE, 'app.ts': 'mine' }, 'views', 'cannot be written'],
  [{ 'app.ts': 'mine' }, 'a.d.ts', 'There is no folder'],
])('nothing is written in the wrong place (%#)', async (files, out, words) => {
  const { run, list, read } = inProcessProject(files);
  expect(await run('types', '--out', out)).toMatchObject({ code: 1, stderr: expect.stringContaining(words) });
  expect([list(), read('app.ts')]).toEqual([Object.keys(files).sort(), 'mine']);
});

test('a `baseUrl` under which the file would hide the package gets a warning', async () => {
  const { run } = inProcessProject({ ...SITE, 'tsconfig.json': '{ "compilerOptions": { "baseUrl": "./", }, }' });
  expect((await run('types')).stderr).toContain('in place of the package');
  expect((await run('types', '--out', 'vengeance-env.d.ts')).stderr).toBe('');
});

test('`--watch` follows edits, new files, broken ones and removals', async () => {
  const { start, read, write, remove } = inProcessProject(SITE);
  const { child, done } = start('types', '--watch');
  const until = (check) => vi.waitFor(() => check(expect(read('vengeance.d.ts'))), { timeout: 50_000 });
  await until((text) => text.toContain('shop.card'));
  write('modules/shop/Order.md', md({ Model: 'total: [' }));
  await until((text) => text.not.toContain('quantity'));
  write('modules/shop/Order.md', md({ Model: 'total: number' }));
  await until((text) => text.toContain('total: number'));
  write('modules/blog/post.md', md({ Template: 'p' }));
  await until((text) => text.toContain('blog.post'));
  remove('views/plain.pug');
  await until((text) => text.not.toContain('plain'));
  child.kill('SIGINT');
  expect((await done).code).toBe(0);
});
