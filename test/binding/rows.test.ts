import { expect, test, vi } from 'vitest';
import { RowMemo } from '../../src/render/live/memo.ts';
import { PlainList } from '../../src/render/live/plain-list.ts';
import { Replay } from '../../src/render/live/replay.ts';
import { htmlPage } from '../support/project.ts';
import { site, warnings } from '../support/site.ts';
import { LOCALS, SECRET, stateCode } from './generate/data.ts';
import { generateSample } from './generate/sample.ts';
import { rendered, stateOf, withoutMarkers } from './support.ts';

// Rows skip the work that their prototype or an earlier row has done. The oracle is a render that skips nothing.

const FIRST_SEED = Number(process.env.BINDING_SEED ?? 500);
const COUNT = Number(process.env.BINDING_COUNT ?? 20);
const STATES = 10;

/** Renders with the given methods finding nothing. */
function without(shortcuts, render) {
  const spies = shortcuts.map(([owner, method]) => vi.spyOn(owner.prototype, method).mockReturnValue(undefined));
  try {
    return render();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

const STATE = /<script type="application\/json".*/s;
const MEMOS = [RowMemo, 'find'];
const PLAIN_LISTS = [PlainList, 'write'];
const REPLAYS = [Replay, 'next'];

/** The page, which must be the same with and without the shortcuts. `makeLocals` gives equal data each time. */
function checked(modules, body, makeLocals) {
  const { render } = rendered(modules, body, { validate: false });
  const html = render(makeLocals());
  expect(html).toBe(without([MEMOS, PLAIN_LISTS], () => render(makeLocals())));
  return html;
}

/** The records that the markers of one kind point to, in the page's order. */
function recordsAt(html, kind) {
  const { records } = stateOf(html);
  const markers = html.replace(STATE, '').matchAll(/<!--vg(.)(\d+)-->/g);
  return [...markers].filter((found) => found[1] === kind).map((found) => records[found[2]]);
}

const instancesIn = (html) => recordsAt(html, '[').filter(([module]) => typeof module === 'number');

/** Each field in the state with its value, and each value of a site, however the records and objects are numbered. */
function dataIn(html) {
  const { records, objects, store } = stateOf(html);
  const found = new Set();
  const visit = (value, name) => {
    if (Array.isArray(value)) for (const item of value) visit(item, name);
    else if (value && typeof value === 'object') for (const key of Object.keys(value)) visit(value[key], key);
    else if (/^~o\d/.test(value)) visit(objects[value.slice(2)], name);
    else if (value !== '~u') found.add(`${name}: ${JSON.stringify(value)}`);
  };
  for (const record of records) if (Array.isArray(record)) visit(record[1] ?? [], record[0]);
  visit(store, '$store');
  return [...found].sort();
}

/** Ways for an object to stand under two paths, which the browser must get as one. */
const SHARINGS = [
  () => {},
  ($) => $.others.push(...$.items.slice(-1)),
  ($) => Object.assign($, { picked: $.items.at(-1) }),
  () => {},
  ($) => $.items.map((item) => Object.assign(item, { owner: $.main.owner, tags: $.tags })),
];

test.for(Array.from({ length: COUNT }, (_, index) => FIRST_SEED + index))(
  'generated modules send the same as when every row is worked out in full: seed %i',
  (seed) => {
    warnings();
    const { files, view, namespace, random } = generateSample(seed);
    const options = { assetBase: '', validate: false, revalidate: Infinity, pug: { pretty: seed % 5 === 0 } };
    const { render } = site({ ...files, 'views/index.pug': htmlPage(...view) }, options);
    const readsNote = Object.values(files).join().includes('.note');

    for (let round = 0; round < STATES; round++) {
      const makeOwn = new Function(stateCode(random, readsNote));
      const share = SHARINGS[round % SHARINGS.length];
      const makeState = () => {
        const state = makeOwn();
        share(state);
        return state;
      };
      // Visitors alternate, so that nothing an admin's render leaves behind goes unseen.
      const user = { ...LOCALS.user, isAdmin: round % 2 === 0 };
      const page = () =>
        render({ ...LOCALS, user, states: { [namespace]: makeState() }, $store: { [namespace]: { count: 0 } } });
      const html = page();
      expect(html).toBe(without([MEMOS, PLAIN_LISTS], page));
      // Rows that render their own prototypes add records, but they show and send the same.
      const inFull = without([MEMOS, PLAIN_LISTS, REPLAYS], page);
      expect(withoutMarkers(html)).toBe(withoutMarkers(inFull));
      expect(dataIn(html)).toEqual(dataIn(inFull));
      if (!user.isAdmin) expect(html).not.toContain(SECRET);
    }
  },
);

const LIST = 'ul(on:click=$.rows.pop())\n  each row in $.rows\n    ';
const rowsOf = (count) => Array.from({ length: count }, (_, id) => ({ id, hash: SECRET }));

test('a server expression that differs from row to row is sent for each, past the size of a memo', () => {
  const html = checked({ a: `${LIST}li(title=row.id + next())` }, 'm.ui.a(rows=rows)', () => {
    let count = 0;
    return { rows: rowsOf(40), next: () => count++ };
  });
  // The prototype takes 0. Each row then runs the code once for its HTML, and once for its record.
  const sent = recordsAt(html, '.').flatMap(([, values = []]) => values);
  expect(sent).toEqual(rowsOf(40).map(({ id }) => 2 * id + 2));
});

test('a server expression that a guard rules out runs in no row', () => {
  const secret = vi.fn(() => SECRET);
  const Template = `${LIST}li(on:click=$.picked = isAdmin() ? secret() + row.id : row.id)`;
  const html = checked({ a: Template }, 'm.ui.a(rows=rows)', () => ({ rows: rowsOf(3), isAdmin: () => false, secret }));
  expect(secret).not.toHaveBeenCalled();
  expect(html).not.toContain(SECRET);
});

test('each pass of a server loop within a row keeps its own value', () => {
  const Template = `${LIST}each size in sizes\n      li(title=row.id + size)`;
  const html = checked({ a: Template }, 'm.ui.a(rows=rows)', () => ({ rows: rowsOf(3), sizes: ['S', 'M', 0, -0] }));
  expect(recordsAt(html, '.').flatMap(([, values = []]) => values)).toEqual(
    Array(3).fill(['S', 'M', 0, '~n-0']).flat(),
  );
});

test('a Date or a URL that the template changes as it goes is sent as it was each time', () => {
  const Template = [
    'each step in [1, 2]',
    '  - day.setTime(step); link.search = step',
    '  p(on:click=$.day = day)= $.day',
    '  p(on:click=console.log(link))',
    `${LIST}- day.setTime(day.getTime() + 1)\n    m.ui.b(day=day)`,
  ].join('\n');
  const b = { setup: 'console.log($.day);', Template: 'li' };
  const html = checked({ a: Template, b }, 'm.ui.a(rows=rows)', () => ({
    rows: rowsOf(2),
    day: new Date(0),
    link: new URL('https://example.com/'),
  }));
  expect(
    recordsAt(html, '.')
      .flatMap(([, values = []]) => values)
      .filter((value) => value !== true),
  ).toEqual([1, 2].flatMap((step) => [`~d${step}`, `https://example.com/?${step}`]));
  expect(instancesIn(html).map(([, data]) => data)).toEqual([{ day: '~d4' }, { day: '~d5' }]);
});

test('the modules in rows keep their own ids, defaults and constant arguments', () => {
  const b = {
    Defaults: { tags: [], note: 'none' },
    setup: 'console.log($.count);',
    Template: 'li(id=$id() on:click=$.tags.push(1))= $.note + $.tags.length + $.count',
  };
  const html = checked({ a: `${LIST}m.ui.b(note=row.note count=next())`, b }, 'm.ui.a(rows=rows)', () => {
    let count = 0;
    return { rows: [{ note: 'a' }, {}, { note: 'c' }], next: () => count++ };
  });
  const instances = instancesIn(html);
  expect(instances.map(([, data]) => data)).toEqual([1, 2, 3].map((count) => ({ count, tags: [], note: 'none' })));
  expect(new Set(instances.map(([, , id]) => id)).size).toBe(3);
  expect(withoutMarkers(html).replace(/<.*?>/g, ' ').trim().split(/ +/)).toEqual(['a01', 'none02', 'c03']);
});

test('rows of different keys each send what is read of them, in their own order', () => {
  class Row {
    id = 5;
    hash = SECRET;
    get label() {
      return 'inherited';
    }
  }
  const rows = () => [
    { id: 1, label: 'a', hash: SECRET },
    { label: 'b', id: 2, hash: SECRET },
    { id: 3, hash: SECRET },
    Object.defineProperty({ id: 4, hash: SECRET }, 'label', { value: 'hidden' }),
    new Row(),
  ];
  const html = checked({ a: `${LIST}li= row.id + row.label` }, 'm.ui.a(rows=rows)', () => ({ rows: rows() }));
  expect(html).toContain(
    '[{"id":1,"label":"a"},{"label":"b","id":2},{"id":3},{"id":4,"label":"hidden"},{"id":5,"label":"inherited"}]',
  );
});

test('a list of any values is sent as JSON that gives them back, and cannot end its element', () => {
  const texts = ['', 'a', '"', '\\', '</script>', '\n\u0000', '\ud800', '😀', '\u2028'];
  const plain = [...texts, 0, 1.5, 1e21, true, null, [], ['a'], ['a', ['b'], 1, [], 'c'], { '<"': 'a', 7: {} }, {}];
  const tagged = ['~', -0, Number.NaN, 1n, undefined, new Date(5)];
  const values = [...plain, ...tagged];
  const make = () =>
    structuredClone({ list: values, rows: structuredClone(values).map((v) => ({ v })), holes: Array(2) });
  const html = checked({ a: 'p(on:click=$store.n++)' }, 'm.ui.a', () => ({ $store: make() }));
  const sent = [...plain, '~~', '~n-0', '~nNaN', '~b1', '~u', '~d5'];
  expect(stateOf(html).store).toEqual({ list: sent, rows: sent.map((v) => ({ v })), holes: [null, null] });
  expect(STATE.exec(html)[0].match(/</g)).toHaveLength('<script </script </body </html'.split(' ').length);
});

test.for([
  ['a later value', 'm.ui.a(rows=rows)\nm.ui.b(row=rows[1])', [{ id: 0 }, '~o1'], { id: 1, name: 'b' }],
  ['an earlier value', 'm.ui.b(row=rows[1])\nm.ui.a(rows=rows)', [{ id: 0 }, '~o0'], { name: 'b', id: 1 }],
  ['a later value within', 'm.ui.a(rows=rows)\nm.ui.c(box={ row: rows[1] })', [{ id: 0 }, '~o1'], { id: 1, name: 'b' }],
])('a row that %s holds too is one object, with the fields of both', ([, body, list, row]) => {
  const modules = {
    a: `${LIST}li= row.id`,
    b: "p(on:click=$.row.name = '')= $.row.name",
    c: 'p(on:click=$.box = null)= $.box?.row.name',
  };
  const rows = () => ['a', 'b'].map((name, id) => ({ id, name, hash: SECRET }));
  const { objects } = stateOf(checked(modules, body, () => ({ rows: rows() })));
  expect(objects).toContainEqual(list);
  expect(objects).toContainEqual(row);
});

test('an error within a list names its item', () => {
  const { render } = rendered({ a: `${LIST}li(title=row.id)` }, 'm.ui.a(rows=rows)');
  expect(() => render({ rows: [{ id: 1 }, { id: new Map() }] })).toThrow('`$.rows[1].id`, which is a Map');
});

test('objects with the same keys that are needed whole each keep to their own declaration', () => {
  const declared = (name) => ({ properties: { [name]: 'string' } });
  const a = {
    Attributes: ['json', JSON.stringify({ first: declared('x'), second: declared('y') })],
    Template: 'each it in [$.first, $.second].slice()\n  p(on:click=console.log(it))',
  };
  const html = checked({ a }, 'm.ui.a(first=first second=second)', () => ({
    first: { x: 'one', y: SECRET },
    second: { x: SECRET, y: 'two' },
  }));
  expect(stateOf(html).objects).toEqual([{ x: 'one' }, { y: 'two' }]);
});

test.for([
  ['a view', 'doctype html\nhtml\n  head\n  body\n    m.ui.a'],
  ['a layout', 'm.ui.layout: m.ui.a'],
  ['a live layout', 'm.ui.themed: m.ui.a'],
  ['a layout with a second body after it', 'm.ui.layout: m.ui.a\n!= "<body></body>"'],
  ['a view that ends in a value', 'doctype html\nhtml\n  head\n  body\n    m.ui.a\n= String(1)'],
])('the state stands ahead of the last </body> of %s', ([, view]) => {
  const layout = (body) => `doctype html\nhtml\n  head\n  ${body}\n    slot`;
  const modules = { a: 'p(on:click=$.n++)', layout: layout('body'), themed: layout('body(on:click=$.dark = true)') };
  const { write, render } = rendered(modules);
  write('views/index.pug', view);
  const html = render();
  expect(html.slice(0, html.lastIndexOf('</body>'))).toMatch(/data-vg-state="p">[^<]*<\/script>$/);
});
