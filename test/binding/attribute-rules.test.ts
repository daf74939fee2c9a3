import { describe, expect, test } from 'vitest';
import { thrownBy } from '../support/project.ts';
import { warnings } from '../support/site.ts';
import { rendered, stateOf, withoutMarkers } from './support.ts';

const htmlOf = (modules, body?) => withoutMarkers(rendered(modules, body).render());

test('the server selects the option that a live value names', () => {
  const a = 'select(value=$.pick on:change=$.pick = event.target.value)\n  option a\n  option b';
  expect(htmlOf({ a }, 'm.ui.a(pick="b")')).toBe(
    '<select value="b"><option>a</option><option selected="">b</option></select>',
  );
});

test.each([
  ['p(draggable spellcheck=false contenteditable=null hidden=!$.on)', '<p draggable="true" spellcheck="false"></p>'],
  ['p(draggable=!$.on contentEditable=$.on)', '<p draggable="false" contentEditable="true"></p>'],
  ['p&attributes({ spellcheck: !$.on })', '<p spellcheck="false"></p>'],
])('booleans are words in the module %s', (a, html) => {
  expect(htmlOf({ a }, 'm.ui.a(on=true)')).toBe(html);
});

test("booleans are Pug's in a view", () => {
  expect(htmlOf({}, 'p(draggable spellcheck=false)')).toBe('<p draggable></p>');
});

test('a Date that is bound through a wrapping module is printed for its input', () => {
  const modules = { a: 'm.ui.b(type="date" bind:value=$.day)', b: 'input&attributes(attributes)' };
  expect(htmlOf(modules, 'm.ui.a(day=new Date(0))')).toBe('<input type="date" value="1970-01-01">');
});

describe('prop:', () => {
  test('prints nothing in a module, and sends only its value', () => {
    const html = rendered({ a: 'p(prop:title=user.name)' }).render({ user: { name: 'Ada', hash: 'secret' } });
    expect(withoutMarkers(html)).toBe('<p></p>');
    expect(stateOf(html).records[0][1]).toEqual(['Ada']);
  });

  test('is an ordinary attribute in a view', () => {
    expect(htmlOf({}, 'p(prop:title="a")')).toBe('<p prop:title="a"></p>');
  });

  test.each([
    ['m.ui.b(prop:title=1)', 'INVALID_BINDING', 'on an element within that module'],
    ['slot(prop:title=1)', 'INVALID_BINDING', 'Put it on an element.'],
    ['p(prop:=1)', 'INVALID_BINDING', 'names no property'],
    ['p(prop:title=$el)', 'BROWSER_ONLY', 'exists only in the browser'],
  ])('is refused in %s', (a, code, text) => {
    const error = thrownBy(() => rendered({ a, b: 'p' }).render());
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(text)]);
  });
});

describe('bind: on a module tag', () => {
  const warningsFor = (modules, name = 'value') => {
    const logged = warnings();
    rendered({ a: `m.ui.b(bind:${name}=$.text)`, ...modules }).render();
    return logged;
  };

  test.each([
    [{ b: 'input(value=$.value)' }],
    [{ b: 'p= $.value' }],
    [{ b: 'div&attributes(attributes)' }],
    [{ b: 'input(type="checkbox")&attributes(attributes)' }],
    [{ b: 'input(bind:value=$.own)&attributes(attributes)' }],
    [{ b: 'm.ui.c&attributes(attributes)', c: 'p= $.value' }],
  ])('is said to be one-way for %j', (modules) => {
    expect(warningsFor(modules)).toEqual([
      expect.stringMatching(/a\.md:3:8: `bind:value` works one way only.*`m\.ui\.b`.*`bind:value=\$\.value`/s),
    ]);
  });

  test.each([
    [{ b: 'input(bind:value=$.value)' }],
    [{ b: 'button(on:click=$.value++)' }],
    [{ b: 'input(bind:value=$.value.name)', a: { Defaults: { user: {} }, Template: 'm.ui.b(bind:value=$.user)' } }],
    [{ b: 'input&attributes(attributes)' }],
    [{ b: 'm.ui.c&attributes(attributes)', c: 'input&attributes(attributes)' }],
    [{ b: 'm.ui.c(bind:value=$.value)', c: 'input(bind:value=$.value)' }],
  ])('gets no warning for %j', (modules) => {
    expect(warningsFor(modules)).toEqual([]);
  });

  test('is said to be one-way for a group, which no control takes through &attributes', () => {
    expect(warningsFor({ b: 'input&attributes(attributes)' }, 'group')).toEqual([
      expect.stringContaining('`bind:group=$.group`'),
    ]);
  });
});

test("an argument that is no name in JavaScript, such as Alpine's, is told where it can go", () => {
  const logged = warnings();
  rendered({ a: 'button' }, 'm.ui.a(@keyup="go()")').render();
  expect(logged).toEqual([expect.stringMatching(/`@keyup`.*with `&attributes\(attributes\)`/s)]);
});
