import { describe, expect, test } from 'vitest';
import { md } from '../support/project.ts';
import { site } from '../support/site.ts';

const TEMPLATES = {
  'ui/name': 'b= $.of.name',
  'ui/box': 'div\n  slot',
  'ui/frame': 'm.ui.box\n  slot',
  'ui/list': 'each row in $.rows\n  slot(row=row)',
  'ui/relay': 'm.ui.list(rows=$.rows let:row)\n  slot(name="item" item=row.inner)',
  'ui/pick': 'p= $.from[$.field]',
  'ui/form': 'input(value=csrfToken)\nslot\n  p= fallback.text',
  'ui/link': 'a&attributes(attributes)',
  'ui/wrap': 'm.ui.tag',
  'ui/tag': 'i= $.id.code',
  'ui/apply': 'p= $.format($.value)',
  'ui/tree': 'p= $.node.name\neach child in $.node.children\n  m.ui.tree(node=child)',
  'ui/again': 'if $.more\n  m.ui.again(of=$.of)\n    slot\nelse\n  slot\np= $.of.name',
  'ui/dump': 'p= JSON.stringify($)',
  'ui/label': 'label(for=$id($.key2))',
  'ui/any': 'slot(name=$.which of=$.of)',
  'widgets/a': 'p= $.data.a',
  'widgets/b': 'p= $.data.b + extra',
};
const MODULES = {
  ...Object.fromEntries(
    Object.entries(TEMPLATES).map(([name, code]) => [`modules/${name}.md`, md({ Template: code })]),
  ),
  'modules/ui/field.md': md({ Defaults: '{ "field": "title" }', Template: 'p= $.from[$.field]' }),
};

function reads(view, files = {}, options = {}) {
  return site({ ...MODULES, 'views/index.pug': view, ...files }, options).views.inspect('index').reads;
}

function table(name, cases) {
  describe(name, () => {
    test.each(cases)('%j reads %j', (view, expected) => {
      expect(reads(view)).toEqual(expected.split(' ').filter(Boolean));
    });
  });
}

table('paths', [
  ['p Hello', ''],
  ['p #{session.user.first_name}', 'session.user.first_name'],
  ['a(href=b.url class={ on: a.on } style={ color: c })', 'a.on b.url c'],
  ['#{tag.name}!= body?.html', 'body.html tag.name'],
  ['p= headers["content-type"] + a["b"] + a["*"]', 'a.b a["*"] headers["content-type"]'],
  ['p= orders[0].total + orders.length', 'orders.length orders[].total'],
  ['if user\n  p Hello', 'user'],
  ['if user && user.name != null\n  p= user.name', 'user.name'],
  ['p= name + name.length', 'name name.length'],
  ['if name === "x"\n  p= name.length', 'name name.length'],
  ['p= (user.profile || user).name', 'user.name user.profile.name'],
  ['p= (a ? b : c ?? d).x', 'a b.x c.x d.x'],
  ['case a.kind\n  when b\n    p= c\n  default\n    p= d', 'a.kind b c d'],
  ['p= `${a.b}`\n// #{c}\n//- #{d}\nscript.\n  e(#{f})', 'a.b f'],
  ['p= locals.user.name + locals["a-b"]', '["a-b"] user.name'],
  ['p= "admin" in user', 'user.admin'],
  ['p= Math.round(a.b) + new Date(c.d).getFullYear() + String(e) + JSON.parse("1")', 'a.b c.d e'],
  ['p= performance.score + process.step', 'performance.score process.step'],
]);

table('loops', [
  ['each order in orders\n  p= order.total', 'orders[].total'],
  ['each order in orders\n  hr\nelse\n  p= empty', 'empty orders[]'],
  ['each a in rows\n  each b of a.cells\n    p= b', 'rows[].cells[]'],
  ['each value, key in prices\n  p= key + value.net + taxes[key].rate', 'prices[].net taxes[].rate'],
  ['each [key, value] of Object.entries(prices)\n  p= key + value.net', 'prices[].net'],
  ['- for (var i = 0; i < rows.length; i++) {\n  p= rows[i + 1].a\n- }', 'rows.length rows[].a'],
  ['- for (var key in rows)\n  p= rows[key].a', 'rows[].a'],
  ['- for (row of rows)\n  p= row.a', 'rows[].a'],
  ['each x in [a, b]\n  p= x.name', 'a.name b.name'],
  [
    'each x in rows.filter((r) => r.on).slice(0, n).sort((p, q) => p.at - q.at)\n  p= x.a',
    'n rows[].a rows[].at rows[].on',
  ],
  ['p= rows.map((r) => r.user).find((u) => u.on).name', 'rows[].user.name rows[].user.on'],
  ['p= rows.reduce((sum, r) => sum + r.total, 0).toFixed(2)', 'rows[].total'],
  ['- rows.forEach(function (row) {\n  p= row.a\n- })', 'rows[].a'],
  ['p= title.slice(0, 9).trim() + tags.join()', 'tags title'],
]);

table('variables', [
  ['- const u = session.user\np= u.name', 'session.user.name'],
  ['- var u = session.user\np= u.name', 'session.user.name'],
  ['- var sum = 0\neach x in xs\n  - sum += x.n\np= sum', 'xs[].n'],
  ['- var title = title || site.name\np= title', 'site.name title'],
  ['if a\n  - var u = b\np= u.name', 'a b.name u.name'],
  ['if a\n  - u = b\nelse\n  - u = c\np= u.name', 'a b.name c.name'],
  ['p= show()\n- var u = b\n- function show() { return u.name }', 'b.name u.name'],
  ['- const { name, home: { city = town } } = user\np= name + city', 'town user.home.city user.name'],
  ['- const [p, q] = [a, b]\np= p.x + q.y', 'a.x b.y'],
  ['- const [first, ...others] = rows\np= first.a + others[0].b', 'rows[].a rows[].b'],
  ['- const o = { a, b }, copy = { ...o }\np= copy.a.x', 'a.x b'],
  ['- const o = {}, same = o\n- same.u = user\np= o.u.name', 'user.name'],
  ['- const list = []\n- list.push(a)\neach x in list\n  p= x.name', 'a.name'],
  ['- const key = on ? "a" : "b"\np= user[key]', 'on user.a user.b'],
  ['- const get = (o) => o.inner\np= get(a).x + get(b).y', 'a.inner.x b.inner.y'],
  ['- function item(item) { return item.x }\np= item(a)', 'a.x'],
  ['- const o = { u: user, name() { return this.u.name } }\np= o.name()', 'user.name'],
  ['- const never = () => secret\neach user in users\n  p= user.a', 'users[].a'],
]);

table('mixins', [
  ['mixin a(u)\n  p= u.name + site\n+a(user)\n+a(boss)', 'boss.name site user.name'],
  ['mixin unused\n  p= secret\np= a', 'a'],
  ['mixin a(u = guest, ...more)\n  p= u.x + more[0].y\n+a(p)', 'guest.x p.x p.y'],
  ['mixin a\n  p= arguments[1].x\n+a(p, q)', 'p q.x'],
  ['mixin a\n  p&attributes(attributes)\n    block\n+a(id=p.id)\n  b= q.x', 'p.id q.x'],
  ['mixin a(u)\n  p= u.a\nmixin b(u)\n  p= u.b\n+#{kind}(user)', 'kind user.a user.b'],
  ['mixin a(u)\n  p= u.a\n  block\n+a(p)\n  +a(q)', 'p.a q.a'],
]);

table('modules', [
  ['m.ui.name(of=session.user)', 'session.user.name'],
  ['m.ui.name(of={ name: a.b, other: c })', 'a.b c'],
  ['m.ui.name&attributes({ of: user })', 'user.name'],
  ['- const csrfToken = 1\nm.ui.form', 'csrfToken fallback.text'],
  ['m.ui.list(rows=a let:row)\n  p= row.x\nm.ui.list(rows=b let:row="r")\n  p= r.y', 'a[].x b[].y'],
  ['m.ui.list(rows=a let:row)\n  m.ui.list(rows=row.cells let:row="cell")\n    p= cell.x', 'a[].cells[].x'],
  ['m.ui.relay(rows=a)\n  b(slot="item" let:item)= item.x', 'a[].inner.x'],
  ['m.ui.relay(rows=a)\n  if on\n    b(slot="item")', 'a[].inner on'],
  ['m.ui.frame\n  m.ui.frame\n    p= a.x', 'a.x'],
  ['m.ui.any(which=w of=a)\n  b(slot="x" let:of)= of.x', 'a.x w'],
  ['m.ui.pick(from=a field="x")\nm.ui.pick(from=b field="y")', 'a.x b.y'],
  ['m.ui.field(from=a)', 'a.title'],
  ['m.ui.box(id=a.id)\np= a.id.length', 'a.id a.id.length'],
  ['m.ui.link(href=a.url)\np= a.url.length', 'a.url a.url.length'],
  ['m.ui.wrap(id=a)', 'a.code'],
  ['m.ui.label(key2=a.id)', 'a.id'],
  ['m.ui.apply(value=a format=(v) => v.x)', 'a.x'],
  ['m.ui.again(of=a more)\n  p= b', 'a.name b'],
  ['m.widgets(is=kind data=d)', 'd.a d.b extra kind'],
  ['m.widgets(is="a" data=d)', 'd.a'],
  ['m.head\n  title= a.title', 'a.title'],
]);

table('where it cannot be exact', [
  ['p= user[key] + other.a', 'key other.a user.*'],
  ['p= format(order.date) + order.id', 'format order.date.* order.id'],
  ['p= user.fullName() + user.name', 'user.*'],
  ['p= JSON.stringify({ a: user.home })', 'user.home.*'],
  ['p&attributes(extra)', 'extra.*'],
  ['m.ui.name&attributes(args)', 'args.*'],
  ['m.ui.dump(a=user)', 'user.*'],
  ['- const { a, ...rest } = user', 'user.*'],
  ['p= rows.filter(isPaid).length', 'isPaid rows.*'],
  ['p= later(() => user.home)', 'later user.home.*'],
  ['- other.friend = user\np= other.friend.name', 'other.friend.name user.*'],
  ['- const o = { get u() { return user } }\np= o.u.name', 'user.*'],
  ['- const o = { toString: () => user.name }\np= o', 'user.name.*'],
  ['- const o = { *[Symbol.iterator]() { yield user } }\neach x of o\n  p= x.a', 'user.*'],
  ['- class A { f = a; g() { return b } }\np= new A(c).g().x', 'a.* b.* c.*'],
  ['- try { throw a } catch (e) {\n  p= e.x\n- }', 'a.*'],
  ['- const f = (u) => u.x\np= f.call(null, a) + tag`${b}`', 'a.* b.* tag'],
  ['m.ui.tree(node=root)', 'root.children[].* root.name'],
  ['- let n = list\nwhile n\n  p= n.value\n  - n = n.next', 'list.next.* list.value'],
  ['- let n = rows\nwhile n\n  - n = n.at(0)', 'rows[].*'],
  ['p= locals[key]', '*'],
  ['each value in locals\n  p= value', '*'],
  ['p= dump(locals)', '*'],
  ['p= eval("user")', '*'],
  ['- with (user)\n  p= name', '*'],
]);

test('follows layouts, blocks and includes, but not a block that is replaced', () => {
  const files = {
    'views/layout.pug': 'block vars\ntitle= page.title\nblock body\n  p= replaced\ninclude foot',
    'views/foot.pug': 'each link in page.links\n  a= link.text',
  };
  const view = 'extends layout\nblock vars\n  - var page = site.home\nblock body\n  p= a';
  expect(reads(view, files)).toEqual(['a', 'site.home.links[].text', 'site.home.title']);
});

test("follows Pug's `self` and `globals`", () => {
  expect(reads('p= self.user.name + other', {}, { pug: { self: true } })).toEqual(['user.name']);
  expect(reads('p= a + shared.x\n- shared = b', {}, { pug: { globals: ['shared'] } })).toEqual(['a', 'b.*']);
});

test('counts what the check of the arguments reads, while it is on', () => {
  const files = {
    'modules/shop/Item.md': md({ Model: 'name: string\ntags: string[]\nparent?: shop.Item' }),
    'modules/shop/card.md': md({ Attributes: 'item: shop.Item', Template: 'p= $.item.name' }),
  };
  expect(reads('m.shop.card(item=a)', files)).toEqual(['a.name', 'a.parent.*', 'a.tags[]']);
  expect(reads('m.shop.card(item=a)', files, { validate: false })).toEqual(['a.name']);
});

describe('ends', () => {
  const levels = (count, line) => Array.from({ length: count }, (_, level) => line(level));

  test('with calls that double at each level, and stays exact', () => {
    const twice = (n) => md({ Template: `m.deep.l${n + 1}(of=$.of)\n`.repeat(2) });
    const files = Object.fromEntries(levels(40, (n) => [`modules/deep/l${n}.md`, twice(n)]));
    files['modules/deep/l40.md'] = md({ Template: 'p= $.of.name' });
    expect(reads('m.deep.l0(of=user)', files)).toEqual(['user.name']);
  });

  test('with recursion through many fields', () => {
    const view = `mixin t(n)\n  p= n.name\n${levels(12, (n) => `  +t(n.f${n})\n`).join('')}+t(root)`;
    expect(reads(view)).toEqual([...levels(12, (n) => `root.f${n}.*`), 'root.name'].sort());
  });

  test('with functions that make functions', () => {
    expect(reads('- const make = (u) => () => u.on && make(u)()\np= make(user)()')).toEqual(['user.on']);
  });

  test('with paths that double at each line, by saying everything', () => {
    const lines = levels(40, (n) => `- const v${n + 1} = v${n}.a || v${n}.b`);
    expect(reads(lines.join('\n'))).toEqual(['*']);
  });
});
