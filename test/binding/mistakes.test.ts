import { describe, expect, test } from 'vitest';
import { thrownBy } from '../support/project.ts';
import { rendered, withoutMarkers } from './support.ts';

/** Makes `$.n` and `$.list` live, on the Template's first line: line 3 of its file. */
const WRITER = 'a(on:click=($.n++, $.list.push(1)))';

function mistake(lines, modules = {}, more = {}) {
  const { render } = rendered({ a: { Template: `${WRITER}\n${lines}`, ...more }, ...modules });
  return thrownBy(() => render({ t: String, items: [{}] }));
}

describe('a compile error says what to write instead', () => {
  test.each([
    ['- var x = $.n', 'NOT_LIVE', 4, '- const'],
    ['- let x = $.n + 1', 'NOT_LIVE', 4, '- const'],
    ['- if ($.n)\n  p', 'NOT_LIVE', 4, '`if`'],
    ['- for (const x of $.list) {\np\n- }', 'NOT_LIVE', 4, '`each`'],
    ['- $.list.forEach((x) => {\np\n- })', 'NOT_LIVE', 4, '`each`'],
    ['- function f() { return $.n }', 'NOT_LIVE', 4, '- const'],
    ['while $.n < 3\n  p', 'NOT_LIVE', 4, '`each`'],
    ['mixin x(n)\n  p= n\n+x($.n)', 'NOT_LIVE', 6, 'module'],
    ['mixin x(n = $.n)\n  p= n\n+x', 'NOT_LIVE', 4, 'its body'],
    ['m.ui(is=$.n)', 'NOT_LIVE', 4, '`case`'],
    ['#{$.n} x', 'NOT_LIVE', 4, '`case`'],
    ['m.ui.a&attributes($.list)', 'NOT_LIVE', 4, 'by name'],
    ['p= t($.n)', 'SERVER_FUNCTION', 4, '`shared`'],
    ['p= i18n.format($.n)', 'SERVER_FUNCTION', 4, '`shared`'],
    ['p= $.format($.n)', 'SERVER_FUNCTION', 4, '`shared`'],
    ['p= $.list.map((x) => t(x))', 'SERVER_FUNCTION', 4, '`shared`'],
    ['each x in $.list\n  p= t(x)', 'SERVER_FUNCTION', 5, '`shared`'],
    ['- const f = (x) => x\np= f($.n)', 'SERVER_FUNCTION', 5, '`shared`'],
    ['p= $.n + 010', 'JS_SYNTAX', 4, 'leading zero'],
    ['p= $.list.map((package) => package.id)', 'JS_SYNTAX', 4, 'reserved name'],
    ['- const { package } = $.list[0]\np= package', 'JS_SYNTAX', 4, 'reserved name'],
    ['p&attributes()', 'JS_SYNTAX', 4, 'one value'],
    ['p= $refs.x', 'BROWSER_ONLY', 4, '`shared`'],
    ['each x in $.list.sort()\n  p', 'NOT_WRITABLE', 4, '[...$.list].sort'],
    ['a(on:click=$el = null)', 'NOT_WRITABLE', 4, 'member of `$`'],
    ['p= $.n++', 'NOT_WRITABLE', 4, 'handler'],
    ['each x in items\n  a(on:click=x.on = true)', 'NOT_WRITABLE', 5, 'argument'],
    ['each x in $.list\n  input(bind:value=x)', 'NOT_WRITABLE', 5, '$.items[i]'],
    ['- const seen = []\na(on:click=seen.push(1))', 'NOT_WRITABLE', 5, 'Defaults'],
    ['if $.n\n  m.head: title x', 'LIVE_MARKUP', 5, 'always there'],
    ['m.head: title= $.n', 'LIVE_MARKUP', 4, '$effect'],
    ['p\n  if $.n\n    div', 'LIVE_MARKUP', 6, '`span`'],
    ['if $.n\n  p: span: ul', 'LIVE_MARKUP', 5, '`span`'],
    ['table\n  each x in $.list\n    div', 'LIVE_MARKUP', 6, 'holds only'],
    ['tr #{$.n} x', 'LIVE_MARKUP', 4, '`td`'],
    ['if $.n\n  a: a', 'LIVE_MARKUP', 5, 'side by side'],
    ['svg\n  if $.n\n    div', 'LIVE_MARKUP', 6, 'foreignObject'],
    ['p(on:click=$.n++): div', 'LIVE_MARKUP', 4, '`span`'],
    ['<a href="/#{$.n}">x</a>', 'LIVE_MARKUP', 4, 'Pug element'],
    ['if $.n\n  <div>', 'LIVE_MARKUP', 4, 'end tag'],
    ['p\n  each x in $.list\n    <div>x</div>', 'LIVE_MARKUP', 5, '`span`'],
    ['each event in $.list\n  a(on:click=$.n = event.id)', 'HANDLER_SYNTAX', 5, 'Rename'],
    ['script= $.n', 'LIVE_MARKUP', 4, '$effect'],
    ['template: p= $.n', 'LIVE_MARKUP', 4, '$effect'],
    ['p(title!=$.n)', 'LIVE_MARKUP', 4, '`title=`'],
    ['- let sum = 0\neach x in $.list\n  - sum += 1', 'LIVE_MARKUP', 6, '- const'],
    ['each x in $.list\n  - continue', 'LIVE_MARKUP', 5, 'Filter'],
    ['a(on:click="$.n++")', 'HANDLER_SYNTAX', 4, '`on:click=$.n++`'],
    ['a(on:click=await save())', 'HANDLER_SYNTAX', 4, 'async () => { await save() }'],
    ['a(on:click=$.a = 1, $.b = 2)', 'HANDLER_SYNTAX', 4, '`on:click=($.a = 1, $.b = 2)`'],
    ['a(on:click=save(), close())', 'HANDLER_SYNTAX', 4, '(save(), close())'],
    ['a(on:click.prevnt=$.n++)', 'HANDLER_SYNTAX', 4, 'prevent'],
    ['input(bind:value="$.n")', 'HANDLER_SYNTAX', 4, '`bind:value=$.n`'],
    ['input(bind:valeu=$.n)', 'INVALID_BINDING', 4, 'bind:value'],
    ['input(bind:value=$.n + 1)', 'INVALID_BINDING', 4, '$.name'],
    ['input(bind:value=user.name)', 'INVALID_BINDING', 4, '$.name'],
    ['div(bind:value=$.n)', 'INVALID_BINDING', 4, 'form control'],
    ['input(type="checkbox" bind:value=$.n)', 'INVALID_BINDING', 4, 'bind:checked'],
    ['input(type="radio" bind:group=$.n)', 'INVALID_BINDING', 4, 'value='],
    ['input(type="file" bind:value=$.n)', 'INVALID_BINDING', 4, 'files'],
    ['input(value="x" bind:value=$.n)', 'INVALID_BINDING', 4, 'Remove'],
    ['p(ref=$.n)', 'INVALID_BINDING', 4, 'ref="name"'],
    ['slot(on:click=$.n++)', 'INVALID_BINDING', 4, 'element'],
    ['each x in $.list\n  - const id = x.id\n  p(key=id)', 'INVALID_BINDING', 6, 'key=item.id'],
  ])('%j', (lines, code, line, fix) => {
    const error = mistake(lines);
    expect(error).toMatchObject({ name: 'VengeanceError', code, line });
    expect(error.message.split('\n\n').at(-1)).toContain(fix);
  });

  test("a template cannot call a setup fence's function", () => {
    expect(mistake('p= total()', {}, { setup: 'function total() {}' })).toMatchObject({
      code: 'BROWSER_ONLY',
      line: 4,
      column: 4,
    });
  });

  test.each([
    ['m.ui.b(x=$.n)', 'p= t($.x)', 'SERVER_FUNCTION', 'with a live `x`'],
    ['if $.n\n  m.ui.b', 'm.head: meta', 'LIVE_MARKUP', 'under a live `if`'],
    ['p\n  if $.n\n    m.ui.b', 'div', 'LIVE_MARKUP', 'under a live `if`'],
  ])('an error that a caller causes is at the call, and shows the cause: %j', (lines, b, code, how) => {
    const error = mistake(lines, { b });
    expect(error).toMatchObject({
      code,
      filename: expect.stringMatching(/a\.md$/),
      line: 3 + lines.split('\n').length,
    });
    expect(error.message).toContain(how);
    expect(error.message).toMatch(/b\.md:3:/);
  });

  test.each([
    ['if $.n\n  slot(x=1)', 'm.ui.a(let:x)= x'],
    ['slot(x=$.n)', 'm.ui.a(let:x)= x'],
    ['each x in $.list\n  slot', 'm.ui.a text'],
    ['each x in $.list\n  slot', 'm.ui.via text'],
  ])("a view's slot content cannot follow live values: %j, %s", (lines, body) => {
    const error = thrownBy(rendered({ a: `${WRITER}\n${lines}`, via: 'm.ui.a: slot' }, body).render);
    expect(error).toMatchObject({ code: 'LIVE_MARKUP', filename: expect.stringMatching(/index\.pug$/), line: 5 });
  });

  test.each([
    [{ setup: 'const = 1' }, 'SCRIPT_ERROR', 8],
    [{ setup: '\nimport x from "./gone.js"' }, 'SCRIPT_IMPORT', 9],
    [{ setup: 'import X from "m:ui.Gone"' }, 'MODULE_NOT_FOUND', 8],
    [{ setup: '\nawait fetch("/")' }, 'SCRIPT_TOP_LEVEL_AWAIT', 9],
    [{ shared: 'const width = window.innerWidth' }, 'SCRIPT_ERROR', 7],
  ])('a broken fence has its line: %j', (fences, code, line) => {
    expect(thrownBy(rendered({ a: { Template: 'p', ...fences } }).render)).toMatchObject({ code, line });
  });
});

describe('what is no mistake', () => {
  test('a reserved word of strict mode names a local or a loop variable, which the browser gets by another name', () => {
    const Template = `${WRITER}\neach package in $.list\n  p= package + interface.x + t(010)`;
    const { render, views } = rendered({ a: { Template, Defaults: { list: ['a'] } } });
    expect(withoutMarkers(render({ interface: { x: 'b' }, t: String }))).toContain('<p>ab8</p>');
    expect(views.js().code).toContain('package');
  });

  test('in a view, on: and bind: are attributes, but not on a module tag', () => {
    expect(withoutMarkers(rendered({}, 'a(on:click="x" bind:y="z" ref="r" key="k")').render())).toBe(
      '<a on:click="x" bind:y="z" ref="r" key="k"></a>',
    );
    expect(thrownBy(rendered({ a: 'p' }, 'm.ui.a(on:click=x)').render).code).toBe('RESERVED_NAME');
  });

  test.each([
    ['a constant beside a live path', 'input(bind:value=$.user.name)\np= t($.user.id)'],
    ['an id that a handler passes on', 'a(on:click=track($.user.id))\np= t($.user.id)'],
    ["an id that a setup's function gets", 'a(on:click=drop($.user.id))\np= t($.user.id)'],
    [
      'a test of an object with a live field',
      'input(bind:value=$.user.name)\nif $.user\n  - var id = $.user.id\n  p= t(id)',
    ],
  ])('a server function on %s', (_name, Template) => {
    const setup = 'import { track } from "./track.js";\nfunction drop(id) { fetch(id); }';
    const project = rendered({ a: { Template, setup } }, 'm.ui.a(user={ id: 1, name: "a" })');
    project.write('modules/ui/track.js', 'export const track = () => {};');
    expect(project.render({ t: (id) => `#${id}` })).toContain('<p>#1</p>');
  });

  test('a constant that throws in a closed branch, until the server opens it', () => {
    const { render } = rendered({ a: `${WRITER}\nif $.n\n  p= user.name\np= $.n ? user.name : ''` }, 'm.ui.a(n=n)');
    expect(withoutMarkers(render({ n: 0 }))).toBe('<a></a><p></p>');
    expect(thrownBy(() => render({ n: 1 }))).toMatchObject({ code: 'TEMPLATE_THREW', line: 5 });
  });

  test('a shared fence in a static module adds nothing to the page', () => {
    const { render, views } = rendered({
      a: { Template: 'p= twice(2)', shared: ['ts', 'const twice = (n: number): number => n * 2;'] },
    });
    expect(render()).toBe('<!DOCTYPE html><html><head></head><body><p>4</p></body></html>');
    expect(views.js().code).toBe('');
  });

  test('a recursion that only live data ends, and one that nothing ends', () => {
    const endless = 'a(on:click=$.open = true)\nif $.open\n  m.ui.a(depth=$.depth + 1)\n  m.ui.a(depth=$.depth + 1)';
    expect(withoutMarkers(rendered({ a: endless }, 'm.ui.a(depth=0)').render())).toBe('<a></a>');
    const guarded = 'a(on:click=$.open = true)\nif $.open\n  if yes\n    m.ui.a\n    m.ui.a';
    expect(thrownBy(() => rendered({ a: guarded }).render({ yes: true })).code).toBe('TOO_DEEP');
  });
});
