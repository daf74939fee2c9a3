import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, test, vi } from 'vitest';
import { md } from '../support/project.ts';
import { site } from '../support/site.ts';

/** The fence's code starts on line 3. */
function one(code, Template, files = {}, view = 'm.a.b') {
  const made = site({
    'views/index.pug': view,
    'modules/a/b.md': md({ Scripts: ['js server', code], Template }),
    ...files,
  });
  return { ...made, render: (locals = {}) => made.views.renderFileAsync('index', locals) };
}

test.each([
  ['`for await`', 'let x = 0;\nfor await (const n of [1]) x += n;'],
  ['`await` in a block', 'let x;\nif (true) { x = await 1 }'],
  ['a declaration named `then`', 'const then = await 1, x = then;'],
  ['`import()`', "const { x } = await import('../../one.mjs');"],
  ['a computed `import()`', "const name = 'one';\nconst { x } = await import('../../' + name + '.mjs');"],
  ['a file that awaits at its top', "import { x } from '../../late.mjs';"],
])('waits for %s', async (_, code) => {
  const files = { 'one.mjs': 'export const x = 1;', 'late.mjs': 'export const x = await 1;' };
  const { render } = one(code, 'p= x\n- void then', files, 'm.a.b\nm.a.b');
  expect(await render()).toBe('<p>1</p><p>1</p>');
});

test("keeps each request's `AsyncLocalStorage` while an import loads for all of them", async () => {
  const { render } = one("import '../../late.mjs';\nconst id = storage.getStore();", 'p= id', {
    'late.mjs': 'await 1;',
  });
  const storage = new AsyncLocalStorage();
  expect(await Promise.all([1, 2].map((id) => storage.run(id, render, { storage })))).toEqual(['<p>1</p>', '<p>2</p>']);
});

test.each([
  ['a rejection', 'await 1;\nconst rows = await fail();', 4, 'TEMPLATE_THREW'],
  ['an async function', 'async function rows() {\n  await 1;\n  await fail();\n}\nawait rows();', 5, 'TEMPLATE_THREW'],
  ['an import that rejects', "\nimport '../../late.mjs';", 4, 'SERVER_IMPORT'],
])('%s has its line, and the chain of calls', async (_, code, line, errorCode) => {
  const { render } = one(code, 'p', { 'late.mjs': 'await 1; throw new Error("Down");' }, 'div\n  m.a.b');
  const error = await render({ fail: () => Promise.reject(new Error('Down')) }).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: errorCode, line, cause: { message: 'Down' } });
  expect(error.message).toMatch(/in m\.a\.b, called at \S+index\.pug:2:3/);
});

test('many calls may listen to their `$signal` with no warning of a leak, and all hear of a failure', async () => {
  const warned = vi.spyOn(process, 'emitWarning');
  const code = "$signal.addEventListener('abort', heard);\nawait ($.n === 19 ? fail() : new Promise(() => {}));";
  const { render } = one(code, 'p', {}, 'each _, n in Array(20)\n  m.a.b(n=n)');
  const heard = vi.fn();
  await expect(render({ heard, fail: () => Promise.reject(new Error('Down')) })).rejects.toThrow('Down');
  expect([heard.mock.calls.length, warned.mock.calls]).toEqual([20, []]);
});
