import { expect, test, vi } from 'vitest';
import { Replay } from '../../src/render/live/replay.ts';
import { rendered, stateOf } from './support.ts';

const SECRET = 'S3CRET';

function chain(depth, nameOfLeaf = () => 'leaf') {
  let node = Object.defineProperty({ hash: SECRET, kids: [] }, 'name', { get: nameOfLeaf, enumerable: true });
  for (let level = 1; level < depth; level++) node = { name: `n${level}`, hash: SECRET, kids: [node] };
  return node;
}

const folding = (call, more = '') => ({
  Defaults: { open: true },
  Template: `button(on:click=$.open = !$.open${more})= $.node.name\nif $.open\n  each kid in $.node.kids\n    ${call}`,
});

const TREES = {
  'a tree that folds': { a: folding('m.ui.a(node=kid)') },
  'one whose handler reads the node': { a: folding('m.ui.a(node=kid)', ' on:focus=console.log($.node.name)') },
  'one that passes a live value down': { a: folding('m.ui.a(node=kid n=$.n)', ' on:focus=$.n++') },
  'one that writes an argument out': { a: folding('m.ui.a(node=kid look={ size: 1 })', ' title=$.look?.size') },
  'two modules that call each other': { a: folding('m.ui.b(node=kid)'), b: folding('m.ui.a(node=kid)') },
  'a static tree within a live module': {
    a: 'm.ui.fold(title=$.node.name)\n  each kid in $.node.kids\n    m.ui.a(node=kid)',
    fold: { Defaults: { open: true }, Template: 'b(on:click=$.open = !$.open)= $.title\nif $.open\n  slot' },
  },
};

test.for(Object.entries(TREES))('%s renders each node a few times, and the same as in full', ([, modules]) => {
  const { render } = rendered(modules, 'm.ui.a(node=node)');
  const nameOfLeaf = vi.fn(() => 'leaf');
  const html = render({ node: chain(40, nameOfLeaf) });
  expect(nameOfLeaf.mock.calls.length).toBeLessThanOrEqual(8);
  expect(html).not.toContain(SECRET);

  vi.spyOn(Replay.prototype, 'next').mockReturnValue(undefined);
  nameOfLeaf.mockClear();
  expect(render({ node: chain(40, nameOfLeaf) })).toBe(html);
  expect(nameOfLeaf.mock.calls.length).toBeGreaterThanOrEqual(40);
});

test('a call that is rendered anew gets its own results, though the call before it was reused', () => {
  const Template = [
    'button(on:click=$.open = !$.open) #{$.node.name}=#{next()};',
    'if $.open',
    '  each kid, index in $.node.kids',
    '    m.ui.a(node=kid fresh=(index > 0 && (() => {})))',
    '= $.fresh && ""',
  ].join('\n');
  const { render } = rendered({ a: { Defaults: { open: true }, Template } }, 'm.ui.a(node=node)');
  const fork = (name, ...kids) => ({ name, kids });
  let count = 0;
  const node = fork('top', fork('a', fork('b', fork('c', fork('x'), fork('y')), fork('d'))));
  const html = render({ node, next: () => count++ });
  expect(new Set(html.match(/\w+=\d+;/g)).size).toBe(7);
});

test('a tree as deep as calls may nest has all its prototypes', () => {
  const { render } = rendered(TREES['one that passes a live value down'], 'm.ui.a(node=node)');
  const { records } = stateOf(render({ node: chain(500) }));
  expect(records.filter((record) => Array.isArray(record[2]) && record[2].includes(null))).toEqual([]);
});

test('a tree with ids grows in step with its depth, and no id is shown twice', () => {
  const { render } = rendered({ a: folding('m.ui.a(node=kid)', ' id=$id()') }, 'm.ui.a(node=node)');
  const [small, large] = [20, 80].map((depth) => render({ node: chain(depth) }));
  expect(large.length).toBeLessThan(small.length * 4.5);
  expect(new Set(large.match(/<button id="v\d+"/g)).size).toBe(80);
});

test('an argument that differs between a prototype and what is shown is rendered anew', () => {
  const { render } = rendered(
    { a: folding('m.ui.a(node=kid owner=$id())', ' id=$id() title=$.owner') },
    'm.ui.a(node=node)',
  );
  const html = render({ node: chain(5) });
  const { records } = stateOf(html);
  const shown = [...html.replace(/<script type.*/s, '').matchAll(/<button id="(\w+)".*?<!--vg\[(\d+)-->/g)];
  expect(shown).toHaveLength(5);
  for (const [, id, branch] of shown.slice(0, -1)) expect(records[records[branch][2][0]]).toContain(`title="${id}"`);
});

test('an object that the browser gets keeps its identity between a level and its prototype', () => {
  const Template = [
    '- const own = { name: $.node.name }',
    'button(on:click=$.open = !$.open on:focus=console.log(own === $.up))',
    'if $.open',
    '  each kid in $.node.kids',
    '    m.ui.a(node=kid up=own)',
  ].join('\n');
  const { render } = rendered({ a: { Defaults: { open: true }, Template } }, 'm.ui.a(node=node)');
  const html = render({ node: chain(5) });
  vi.spyOn(Replay.prototype, 'next').mockReturnValue(undefined);
  expect(html).toBe(render({ node: chain(5) }));
});

const picking = (call) => ({
  Template: [
    'button(on:click=$.user = null)= $.user?.name',
    'if $.node.isAdmin\n  p= $.user?.email',
    `each kid in $.node.kids\n  ${call}`,
  ].join('\n'),
});

test.for([0, 1, 3, 6, undefined])('a value that is passed down sends what level %s alone reads of it', (level) => {
  const node = chain(7);
  for (let at = node, depth = 0; at; at = at.kids[0], depth++) at.isAdmin = depth === level;
  const { render } = rendered({ a: picking('m.ui.a(node=kid user=$.user)') }, 'm.ui.a(node=node user=user)');
  const html = render({ node, user: { name: 'Ada', email: 'ada@example.com', hash: SECRET } });
  const sent = level === undefined ? { name: 'Ada' } : { name: 'Ada', email: 'ada@example.com' };
  expect(stateOf(html).objects).toEqual([sent]);
});

test('a value that is narrowed on the way down is sent only as deep as the tree goes', () => {
  const { render } = rendered({ a: picking('m.ui.a(node=kid user=$.user?.boss)') }, 'm.ui.a(node=node user=user)');
  let user = { name: SECRET };
  for (const name of 'edcba') user = { name, boss: user };
  const { objects } = stateOf(render({ node: chain(5), user }));
  expect(JSON.stringify(objects).match(/(?<="name":")\w+/g)).toEqual([...'abcde']);
});
