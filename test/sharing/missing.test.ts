import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { md, project, thrownBy } from '../support/project.ts';

function failure(sections, more = {}) {
  const { at } = project({ 'views/index.pug': 'm.shop.card', 'modules/shop/card.md': md(sections), ...more });
  return thrownBy(() => vengeance({ views: at('views') }).renderFile('index'));
}

test.each([
  ['a call', { Template: 'm.ui.Thing' }],
  ['a type', { Attributes: 'thing?: ui.Thing', Template: 'p' }],
  ['an import', { Scripts: "import Thing from 'm:ui.Thing';\nconsole.log(Thing);" }],
])('a dependency that %s misses gives the command to run', (_, sections) => {
  const error = failure({ ...sections, Dependencies: 'ui.Thing: gist:0123abcd@89abcdef' });
  expect(error).toMatchObject({ code: 'MODULE_NOT_FOUND', line: 3 });
  expect(error.message).toContain('npx vengeance add gist:0123abcd@89abcdef --as ui.Thing');
});

test('a URL is quoted for the shell', () => {
  const { message } = failure({ Template: 'm.ui.a', Dependencies: "ui.a: https://example.com/a';$(b).md?c&d" });
  expect(message).toContain("npx vengeance add 'https://example.com/a%27;$(b).md?c&d' --as ui.a");
});

test('a module in the lockfile is restored with `install`', () => {
  const lock = { 'vengeance.lock.json': '\uFEFF{ "modules": { "ui.a": {} } }' };
  const { message } = failure({ Template: 'm.ui.a', Dependencies: 'ui.a: pkg:acme' }, lock);
  expect(message).toMatch(/npx vengeance install$/);
});

test.each([
  ['ui.a: ftp://example.com/a.md', 'is not a source'],
  ['ui.a: http://example.com/a.md', 'is not an HTTPS URL'],
  ['ui.a: file:../a.md', 'cannot come from a file'],
  ['ui.a: 12', 'is not text'],
  ['a: pkg:acme', 'is not the name of a module'],
])('the fault of `%s` is shown where it matters', (Dependencies, cause) => {
  const { message } = failure({ Template: 'm.ui.a', Dependencies });
  expect(message).toContain(cause);
  expect(message).toContain('card.md:8:');
});
