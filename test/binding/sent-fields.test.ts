import { describe, expect, test } from 'vitest';
import { people, WITH_DEFAULT, withEditor } from './row-editors.ts';
import { rendered, stateOf } from './support.ts';

describe('a branch that is closed in every row is not sent again for each', () => {
  test.each([
    ['a default that is an object', WITH_DEFAULT],
    ['a live class on its root', { Template: 'i(class=$.name)' }],
    [
      'a spread beside a live attribute',
      { Template: '- const more = { size: 3 }\ninput(value=$.name)&attributes(more)' },
    ],
  ])('with %s', (_name, editor) => {
    const site = rendered(withEditor(editor), 'm.ui.a(people=people)');
    const recordsFor = (count) => stateOf(site.render({ people: people(count) })).records.length;
    expect(recordsFor(20)).toBe(recordsFor(2));
  });
});

test('an object whose keys vary is told how to declare them, and is then sent', () => {
  const form = (errors) => ({
    a: { Attributes: `errors:\n  ${errors}`, Template: 'p(on:click=$.shown = $.errors[event.target.id])= $.shown' },
  });
  const body = "m.ui.a(errors={ name: 'Too long.', age: 'Too old.' })";
  expect(() => rendered(form('type: object'), body).render()).toThrow('`additionalProperties: string`');
  expect(rendered(form('additionalProperties: string'), body).render()).toContain('"age":"Too old."');
});

test('an object that a slot hands back keeps the type that its caller declared', () => {
  const a = {
    Attributes: 'user: { properties: { name: string } }',
    Template: 'm.ui.b(user=$.user let:one): button(on:click=console.log(one))',
  };
  const b = 'each one in [$.user].slice($.n)\n  slot(one=one)\nbutton(on:click=$.n++)';
  const html = rendered({ a, b }, 'm.ui.a(user=user)').render({ user: { name: 'Ann', hash: 'S3CRET' } });
  expect(html).toContain('Ann');
  expect(html).not.toContain('S3CRET');
});

/** The page for a template in which `$.n` is live. */
function pageOf(template, data) {
  return rendered({ a: `${template}\nbutton(on:click=$.n++)` }, 'm.ui.a&attributes(data)').render({ data });
}

test("a list method on a server variable's field sends only what its callback reads", () => {
  const groups = [{ rows: [{ size: 77, hash: 'S3CRET' }] }];
  const html = pageOf('each group in $.groups\n  p= group.rows.concat([]).some((row) => row.size > $.n)', { groups });
  expect(html).toContain('77');
  expect(html).not.toContain('S3CRET');
});

test('`concat` takes no fields out of an object for items', () => {
  const main = { name: 'Ann', boss: { name: 'S3CRET', age: 5 } };
  const html = pageOf('each one in [].concat($.main).slice($.n)\n  p= one.name\np= $.main.boss.age + $.n', {
    main,
    n: 1,
  });
  expect(html).toContain('Ann');
  expect(html).not.toContain('S3CRET');
});

test.each(['$.on ? $.user.isAdmin : false', '$.on ? $.user.isAdmin : undefined', '!$.on ? null : $.user.isAdmin'])(
  'a literal helps to rule out a branch: %s',
  (condition) => {
    const Template = `button(on:click=$.on = true)\nif ${condition}\n  p= $.user.token`;
    const { render } = rendered({ a: { Defaults: { on: false }, Template } }, 'm.ui.a(user=user)');
    expect(render({ user: { isAdmin: false, token: 'SECRET' } })).not.toContain('SECRET');
    expect(render({ user: { isAdmin: true, token: 'SECRET' } })).toContain('SECRET');
  },
);
