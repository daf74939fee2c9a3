// Each fault that a case must get stands between « and ». It may get no other. `says` has parts of their messages.
import { md } from '../support/project.ts';

const lines = (...parts) => parts.join('\n');
const fences = (...pairs) =>
  `## Scripts\n${pairs.map(([info, ...code]) => `\`\`\`${info}\n${lines(...code)}\n\`\`\`\n`).join('\n')}`;

const Attributes = lines(
  'title: string',
  'count: integer',
  'size: { enum: [small, large], default: small }',
  'user?:',
  '  properties:',
  '    name: string',
  'orders: shop.Order[]',
  'prices: { additionalProperties: number }',
  'extra: object',
);
const typed = (...template) => md({ Attributes, Template: lines(...template) });
const LOCALS = lines('//- @locals', '  title: string', '  orders: shop.Order[]', '  note?: string', '');

export const SHARED_FILES = {
  'modules/shop/Order.md': md({ Model: 'id: integer\ntotal: number\nplaced?: date\nparts?: shop.Order[]' }),
  'modules/shop/line.md': md({ Attributes: 'order: shop.Order', Template: 'p= $.order.total' }),
  'modules/shop/table.md': md({
    Attributes: 'orders: shop.Order[]',
    Template: lines(
      'm.ui.panel',
      '  each order, index in $.orders',
      '    slot(name="row" order=order index=index)',
      'slot(count=$.orders.length)',
    ),
  }),
  'modules/ui/badge.md': md({
    Attributes: lines(
      'text: string',
      'count?: integer',
      'size: { enum: [small, large], default: small }',
      'tags?:',
      '  items:',
      '    properties:',
      '      label: string',
    ),
    Template: 'span= $.text',
  }),
  'modules/ui/counter.md': md({ Defaults: '{ "value": 0 }', Template: 'button(on:click=$.value++)= $.value' }),
  'modules/ui/panel.md': md({ Template: 'section\n  slot(name="title")\n  slot' }),
  'lib/db.ts': lines(
    'export const find = async (id: number): Promise<{ name: string } | null> => (id ? { name: "a" } : null);',
    'export interface Row { id: number }',
  ),
  'lib/plain.js': 'export const double = (n) => n * 2;',
  'lib/a.css': 'a { color: red }',
};

export const CASES = {
  '`$` has the types of Attributes': {
    module: typed(
      'p= $.title.«toFixed»(2)',
      'p= $.count.toFixed(2) + $.title.trim()',
      'p= $.orders[0].«totl»',
      'p= $.«titel»',
    ),
    says: ["Property 'toFixed' does not exist on type 'string'", "on type 'shop.Order'. Did you mean 'total'?"],
  },
  '`$` has the types of Defaults, and without Attributes any other name': {
    module: md({
      Defaults: '{ "n": 0, "rows": [], "file": null, "view": { "open": true } }',
      Template: lines('p= $.n.«trim»() + $.rows[0].a + $.file.b + $.view.later + $.other.c', 'a(on:click=«$.n» = "x")'),
    }),
  },
  'a name that the module writes needs no declaration': {
    module:
      typed(
        'a(on:click=$.open = !$.open) #{$.open} #{$.draft} #{$.clicks} #{$.late.a}',
        'input(bind:value=$.draft)',
        'a(on:click=$.orders[0].picked = true)= $.orders[0].picked',
      ) + fences(['ts setup', '$.clicks++;', '[$.late] = [{}];']),
  },
  'data may have what a database adds, and a module what any tag has': {
    module: typed(
      'p(class=$.class)= $.orders[0].createdAt + $.orders[0].toJSON().a + $.user?.gravatar(80) + ($.user || {}).name',
      'p= $.orders[0].«toFixed»(2) + $.«save»()',
    ),
  },
  'dates and booleans may be subtracted, and text may not be multiplied': {
    module: typed('p= new Date() - new Date(0) + (!$.count - !$.title)', 'p= «$.title» * 2 + (1 - «$.title»)'),
  },
  'a built-in takes whatever it can turn into text, and what the user declared does not': {
    module:
      typed(
        'a(href="?" + new URLSearchParams({ page: $.count }))= parseInt($.count / 2) + String($.count).padStart(2, 0)',
        'a(on:click=(localStorage.setItem("n", $.count), $el.style.opacity = 0.5, location = "/"))',
        'a(on:click=(event.currentTarget.setAttribute("a", !$.count), history.pushState(null, null, "?a")))',
        'p= Math.round(«$.title») + $.title.repeat(«"a"») + $.title.split("").includes(«$.count») + encodeURI(«$.orders»)',
        'p= shout(«$.count») + text.shout(«$.count»)',
        'a(on:click=$.orders.push({ id: 1, «total»: true }))',
      ) + fences(['ts shared', 'const shout = (text: string) => text;', 'const text = { shout };']),
  },
  'text from the page may be used as a number, but not stored as one': {
    module: typed(
      'input(on:input=$.count = event.target.value * 2 + Math.max(event.target.value, 1))',
      'input(on:input=alert(event.target.value > 3 || event.target.value == $.count) on:change=«$.count» = event.target.value)',
      'p= $.count.toFixed(1) * 1 + («$.title > 3») + («$.title === $.count»)',
      'p= isNaN(new Date($.title)) + new Intl.RelativeTimeFormat().format(1, $.title) + Array(2).fill()',
    ),
  },
  'what a search or the page gives is taken to be there': {
    module: typed(
      '- const order = $.orders.find((one) => one.id), found = $.title.match(/a/)',
      'p= order.id + found[1] + order.«totl»',
      'm.shop.line(order=order)',
      'm.ui.badge(text=$.title.split("@").pop() count=«$.title.split("@").pop()»)',
      'm.ui.badge(text=«$.orders[0].placed»)',
      'p= «$.orders[0].parts».length + «order.parts».length',
      'a(on:click=($.title = prompt(), $.extra = JSON.parse(localStorage.getItem("a")), «$.count» = prompt()))',
      'a(on:click=($.title = event.currentTarget.dataset.a, event.currentTarget.dataset.a.trim(), «$.title» = null))',
      'input(on:change=alert([...event.target.files].length))',
      'form(on:submit=($.title = new FormData(event.target).get("a"), event.currentTarget.elements.a.focus()))',
    ),
  },
  'a union that has a name, or fields of its own, may be used as one of its members': {
    files: {
      'modules/shop/Pay.md': md({
        Model: 'sum: number\noneOf: [{ properties: { iban: string } }, { properties: { card: string } }]',
      }),
    },
    module:
      md({
        Attributes: 'pay: shop.Pay\noneOf: [{ properties: { href: string } }, { properties: { action: string } }]',
        Template: lines(
          'p= $.pay.iban || $.pay.card || $.pay.«cadr» || $.pay.«title»',
          'p= $.href || $.action || $.«link»',
          'p= result.error || result.value || size.«value»',
        ),
      }) +
      fences([
        'ts server',
        'type Result = { value: 1 } | { error: 2 };',
        "type Size = 's' | 'm';",
        'const [result, size]: [Result, Size] = await load();',
      ]),
  },
  'a date, or any union, may be used as one of its members': {
    module: md({
      Attributes: lines(
        'when: date',
        'total?: integer',
        'value: { type: [string, number] }',
        'to:',
        '  oneOf:',
        '    - properties: { href: string }',
        '    - properties: { action: string }',
      ),
      Template: lines(
        'p= $.when.toISOString() + $.when.slice(0, 4) + new Intl.DateTimeFormat().format($.when) + $.when.«getYaer»()',
        'p= $.when > Date.now() || Date.now() - $.when',
        'p= $.value.length + $.value * 2 + $.value.«size»',
        'p= $.to.href + $.to.«url»',
        'p= $.total > 0 || «$.total» * 2',
        'm.ui.badge(text=«$.value»)',
      ),
    }),
  },
  'a template’s own variables, and state from Defaults, may change': {
    module: md({
      Attributes: 'count: integer',
      Defaults: '{ "error": "" }',
      Template: lines(
        '- let shown = $.count',
        '- if (shown > 99) shown = "99+"',
        '- const classes = ["a"]',
        '- classes.push($.count > 1 && "b")',
        'p= classes.reduce((all, one) => all.concat(one), [])',
        'a(on:click=($.error = null, delete $.count, «$.error» = 1))',
      ),
    }),
  },
  'a literal says what is usual, and no more': {
    module: md({
      Attributes: 'size: { enum: [small, large] }',
      Defaults: '{ "todos": [{ "id": 1, "done": false }], "form": { "age": 0 } }',
      Template: lines(
        'a(on:click=($.todos.push({ id: 2 }), $.form = {}, $.form.age = null, $.todos.push({ «id»: "a", done: true })))',
        'p= { small: 1 }[$.size]',
        '- const pairs = [["a", 1]]',
        'each [name, count] of pairs',
        '  m.ui.badge(text=name count=count * 2 + new Map(pairs).size)',
        'each link in [{ href: "/" }, { divider: true }]',
        '  m.ui.badge(text=link.href count=link.href.length)',
        'm.frame#a(src="/a")',
      ),
    }),
  },
  'a view may give a local a value of another type': {
    view: LOCALS + lines('- orders = orders.map((order) => order.id)', 'p= orders[0].toFixed() + title.«toFixed»()'),
  },
  'what one fence declares with `declare`, another sees': {
    module: fences(
      [
        'ts',
        'declare const Chart: { id: number };',
        'declare function track(name: string): void;',
        'declare global { interface Window { layer: 1 } }',
      ],
      ['ts setup', 'track(«Chart.id»), window.layer;'],
    ),
  },
  '`m.await` hands on the awaited type': {
    module:
      typed(
        'm.await(value=rows let:value="rows")',
        '  each row in rows',
        '    m.ui.badge(text=«row.id»)',
        '  m.await(value=$.title.«a» let:value)',
        '    p= value.any + rows.«size»',
        '  p(slot="fallback")= $.title.«a»',
        '  p(slot="error" let:error)= error.message',
        'm.await',
        '  p= $.title.«a»',
      ) + fences(['ts server', 'const rows = Promise.resolve([{ id: 1 }]);']),
    view:
      LOCALS +
      lines(
        'm.await(value=orders let:value)',
        '  p= value[0].«totl»',
        'm.await(value=other let:value)',
        '  p= value.a',
      ),
  },
  'a loop over a promise is told as that': {
    module:
      typed('each row in «rows»', '  p= row.id') + fences(['ts server', 'const rows = Promise.resolve([{ id: 1 }]);']),
    says: ['this is a promise'],
  },
  'an optional field must be tested': {
    module: typed(
      'p= «$.user».name',
      'p= $.user?.name',
      'if $.user',
      '  each order in $.orders',
      '    p(on:click=alert($.user.name))= $.user.name',
      '    p(on:click=(() => alert($.user.name)))',
      '  m.ui.panel: p= $.user.name',
      '  +name',
      'mixin name',
      '  m.ui.badge(text=$.user.name)',
    ),
    says: ["'$.user' is possibly 'null' or 'undefined'"],
  },
  'a test counts although TypeScript does not follow it': {
    module: md({
      Attributes: `${Attributes}\ntags?: string[]\nprice?: number\nnote?: string`,
      Template: lines(
        '- const isIn = !!$.user, isAda = $.user?.name === "Ada", isOut = !$.user, hasTags = $.tags && $.tags.length > 0',
        'if isIn',
        '  p= $.user.name + «$.tags».length',
        'else',
        '  p= «$.user».name',
        'p= isAda ? $.user.name : «$.user».name',
        'p= [isOut || $.user.name, isOut && «$.user».name]',
        'if isIn || $.count',
        '  p= «$.user».name',
        'if hasTags',
        '  p= $.tags.join() + [...$.tags]',
        'if $.user',
        '  p= $.orders.map((order) => order.id + $.user.name)',
        'if $.note !== undefined && $.note !== null',
        '  p= $.orders.map(() => $.note.trim())',
        'each tag in $.tags',
        '  p= tag + $.tags.length',
        'else',
        '  p= «$.tags».length',
        'if $.price > 0',
        '  p= $.price.toFixed(2)',
        'case $.user && $.user.name',
        '  when "Ada": p= $.user.name',
        '  default: p= «$.user».name',
        '- const hasNote = !!$.note',
        'if hasNote',
        '  m.ui.badge(text=$.note count=«$.note»)',
        'm.ui.badge(text=«$.note»)',
      ),
    }),
    view:
      LOCALS +
      lines(
        'if locals.note',
        '  p= note.trim()',
        'if typeof note !== "undefined"',
        '  p= note.trim()',
        'p= «note».trim()',
      ),
  },
  'a filter tests what it lets through': {
    module: typed(
      '- const split = $.orders.filter((one) => one.parts), hasParts = (one) => one.parts?.length > 0',
      'each order in split.slice(0, 5)',
      '  p= order.parts.length + «order.placed».getTime()',
      'each order of [...$.orders.filter(hasParts)]',
      '  p= order.parts.length',
      'each order in $.orders.filter((one) => !one.parts)',
      '  p= «order.parts».length',
      'each order in $.orders',
      '  p= «order.parts».length',
      'p= $.orders.filter(function (one) { return one.placed }).sort((a, b) => a.placed - b.placed)',
      'p= $.orders.map((one) => one.parts).filter(Boolean).map((parts) => parts.length)',
      'p= $.orders.filter(Boolean).map((one) => «one.parts».length)',
      'p= $.orders.find(({ parts }) => parts).parts.length + split[0].parts.length',
    ),
  },
  'a handler may count on what switches its tag on, and on what the module sets': {
    module: md({
      Attributes: `${Attributes}\nediting?: shop.Order`,
      Template: lines(
        'button(disabled=!$.user on:click=alert($.user.name))',
        'button(disabled=$.title.«a» on:click=alert(«$.user».name))',
        'button(on:click=$.editing = $.orders[0])',
        'form(on:submit=alert($.editing.id))= «$.editing».id',
      ),
    }),
  },
  'a boolean counts as 0 or 1': {
    module: md({
      Attributes: 'open: boolean\nwide?: boolean\ntitle: string',
      Defaults: '{ "view": { "shown": false } }',
      Template: lines(
        'a(on:click=($.open ^= 1, $.view.shown ^= true, $.view.shown |= $.open, $.view.shown ^= 1, «$.open» = 1))',
        'p= $.open * 2 + ($.open & $.view.shown) + ($.title === "a") * 3 + !$.title * 2 + { true: "a" }[$.open]',
        'a(on:click=«$.title» ^= 1)= isNaN($.title)',
      ),
    }),
  },
  '`bind:` needs data that can hold what its control writes': {
    module: md({
      Attributes: `${Attributes}\nok?: boolean\nday?: date\ntags: string[]\nid: { type: [string, integer] }`,
      Defaults: '{ "age": "", "n": 0, "none": null, "picked": [], "form": { "age": "" } }',
      Template: lines(
        ...['title', 'size', 'id', 'none', 'own', 'extra.a', 'day'].map((name) => `input(bind:value=$.${name})`),
        ...['count', 'age', 'form.age', 'n', 'id', 'prices.a'].map(
          (name) => `input(type="number" bind:value=$.${name})`,
        ),
        ...['count', 'title', 'ok', 'size'].map((name) => `select(bind:value=$.${name})`),
        'input(type="date" bind:value=$.day)',
        'input(type="checkbox" bind:checked=$.ok)',
        'input(type="checkbox" value="a" bind:group=$.tags)',
        'input(type="checkbox" value="a" bind:group=$.picked)',
        'input(type="radio" value=1 bind:group=$.count)',
        'input(type="radio" value=$.orders[0] bind:group=$.user)',
        'select(multiple bind:value=$.tags)',
        'select(multiple=$.ok bind:value=$.tags)',
        'input(type=$.title bind:value=$.count)',
        'input(bind:value=$.count)&attributes(attributes)',
        'input(bind:value=«$.count»)',
        'textarea(bind:value=«$.n»)',
        'input(bind:value=«$.user»)',
        'input(type="range" bind:value=«$.title»)',
        'input(type="date" bind:value=«$.count»)',
        'input(type="checkbox" bind:checked=«$.title»)',
        'input(type="checkbox" value="a" bind:group=«$.ok»)',
        'input(type="radio" value="a" bind:group=«$.tags»)',
        'select(bind:value=«$.tags»)',
        'select(multiple bind:value=«$.size»)',
        'input(bind:value=«$.user».name)',
        'each order in $.orders',
        '  input(bind:value=«order.total»)',
      ),
    }),
    says: [
      "This control writes text, but `$.count` has the type 'number'.",
      "This control writes a list, but `$.ok` has the type 'boolean | null | undefined'.",
    ],
  },
  'a test around the content of a named slot narrows it, and is checked once': {
    module: typed(
      'm.ui.panel',
      '  if $.user',
      '    b(slot="title")= $.user.name',
      '    p= $.user.name',
      '  else if $.title.«nope»',
      '    b(slot="title") a',
      '    p b',
      'm.ui.panel',
      '  case $.size',
      '    when "small"',
      '      b(slot="title")= $.size.«nope»',
      '    default',
      '      p c',
    ),
  },
  'each kind of expression has its own column': {
    module: typed(
      'p a #{$.title.«a»} b !{$.title.«b»} #[i= $.title.«c»]',
      'p(a=$.title.«a» b=`x${$.title.«b»}`)&attributes($.title.«c»)',
      'unless $.title.«a»',
      '  #{$.title.«b»} c',
      'while $.title.«a»',
      '  - break',
      'case $.size',
      '  when «"lagre"»: p= $.title.«a»',
      'p(',
      '  class={',
      '    a: $.title.«a»,',
      '  }',
      ')',
      '-',
      '  const a = 1;',
      '',
      '  const b = [',
      '    a.«b»,',
      '  ];',
      '+show($.title.«a»)(b=$.title.«b»)',
      '  p= $.title.«c»',
      'mixin show(value)',
      '  p= value.any + attributes.any + $.title.«a»',
      '  block',
      'm.head: meta(content=$.title.«a»)',
      'm.frame#f(src=$.title.«a»)',
    ),
  },
  'a file with a BOM, CRLF, tabs, emoji and an indented fence has true columns': {
    module: lines(
      '## Attributes',
      '```yaml',
      'title: string',
      '```',
      '## Template',
      '  ```pug',
      '  div',
      '  \tp(a="😀é" b=$.title.«a») 😀 #{$.title.«b»}',
      '  ```',
      '## Scripts',
      ' ```ts',
      ' const a = "😀";',
      ' if (a) {',
      ' \tconst «b»: number = "😀" + a.«c»;',
      ' }',
      ' ```',
      '',
    )
      .replace(/^/, '\uFEFF')
      .replaceAll('\n', '\r\n'),
  },
  'loop variables': {
    module: typed(
      'each order, index in $.orders',
      '  p= order.«name» + index.«trim»() + order.total.toFixed(index)',
      '  each order in order.parts',
      '    p= order.id.«a»',
      'each price, name in $.prices',
      '  p= price.«trim»() + name.«toFixed»()',
      'each order of $.orders',
      '  p= order.«name»',
      'each [key, order] of new Map($.orders.entries())',
      '  p= order.«name»',
      'each one, index in anything',
      '  p= one.a + (index + 1) + index.trim()',
      'each one in []',
      '  p= one.a',
      'each one in [{ a: 1 }, { a: 2, b: 3 }]',
      '  p= one.b',
      'each one in «$.count»',
      '  p= one',
      'else',
      '  p= $.title.«a»',
      '- for (const order of $.orders) {',
      '  p= order.«name»',
      '- }',
    ),
    says: ["`each` needs a list or an object, and this has the type 'number'."],
  },
  'arguments at each call': {
    module: typed(
      'm.ui.badge(text=«$.count» count=«$.title»)',
      'm.ui.badge(text=«$.user?.name» count=$.user?.name.length size=$.size)',
      'm.ui.badge(text=$.title size=«$.count > 1 ? "large" : "smal"»)',
      'm.ui.badge(text=$.title tags=[{ «label»: $.count }, { label: $.title, more: 1 }])',
      'm.shop.line(order=«$.user»)',
      'm.shop.line(order=$.orders[0] class=$.count data-a=$.title.«a»)',
      'm.ui.counter(bind:value=«$.title»)',
      'm.ui.counter(value=«"5"»)',
      'm.ui(is=$.title.«a» text=$.count)',
    ),
    says: ["`m.ui.badge` cannot take this `text`. Type 'number' is not assignable to type 'string'."],
  },
  'text may be an option, and an object may be a model': {
    module: typed(
      '- const sizes = { a: "small" }',
      'm.ui.badge(text=$.title size=sizes.a)',
      'm.shop.line(order=$.extra)',
      'input(on:input=$.size = event.target.value)',
    ),
  },
  'slot parameters': {
    module: typed(
      'm.shop.table(orders=$.orders let:count)',
      '  p= count.«trim»()',
      'm.shop.table(orders=$.orders)',
      '  template(slot="row" let:order="one" let:index)',
      '    p= one.«totl» + index.toFixed() + one.total',
      '    m.ui.badge(text=«one.id»)',
    ),
  },
  'a module may call itself with slot parameters': {
    files: {
      'modules/t/tree.md': md({
        Attributes: 'order: shop.Order',
        Template: lines(
          'slot(order=$.order)',
          'each part in $.order.parts',
          '  m.t.tree(order=part let:order)',
          '    slot(order=order)',
          'p= $.order.«a»',
        ),
      }),
    },
  },
  '`event`': {
    module: typed(
      'a(on:click=alert(event.«key» + event.clientX + event.currentTarget.href + event.target.closest("p").id))',
      'input(on:keydown.enter=$.title = event.key on:input=«$.count» = event.target.value)',
      'input(on:change=alert(event.target.«valeu») on:input=alert(event.inputType))',
      'a(on:click=((e) => alert(e.«key»)))',
      'a(on:click=(async () => { await $.title.«a» }))',
      'p(on:resize.window=alert(event.«key») on:storage.window=alert(event.key) on:pick=alert(event.detail.a))',
      'm.ui.panel(on:select=alert(event.detail.a) on:change=alert(event.target.checked))',
      'form(on:submit.prevent)',
      'p= event.name',
    ),
    says: ["Property 'key' does not exist on type 'UIEvent'."],
  },
  'what a handler assigns does not narrow the markup after it': {
    module: typed(
      'a(on:click=$.size = "small")',
      'if $.size === "large"',
      '  p= $.size.trim()',
      'a(on:click=«$.size» = "huge")',
    ),
  },
  'a handler calls the fences’ functions': {
    module:
      typed(
        'a(on:click=«onKey»)',
        'a(on:keydown=onKey on:click=close on:focus=save(«$.title»))',
        'a(on:click=«save»())',
        'a(on:click=(loose(), loose(1, 2), timer = 1))',
        'a(on:click=«total»)',
      ) +
      fences(
        [
          'ts setup',
          'function onKey(event: KeyboardEvent) {}',
          'function save(id: number) {}',
          'const close = () => {};',
          'const total = 1;',
        ],
        ['js', 'let timer;', 'function loose(a, b) { return a.nope + nobody; }'],
      ),
    says: ['`onKey` is called with the event, but has the type', 'Expected 1 arguments, but got 0.'],
  },
  'a handler may use the page as JavaScript does': {
    module: typed(
      'a(on:click=(document.querySelector(".a").focus(), document.getElementById("b").value = "", window.gtag("a")))',
      'a(on:click=(t("a"), $el.parentElement.remove(), $store.a.b++, $emit("a"), localStorage.«getItem»()))',
      'p= location.city + name.first + history.length + status.code + Math.«flor»(1) + $.orders.at(-1).id',
    ),
  },
  '`$refs` and `$el`': {
    module:
      typed(
        'form',
        '  input(ref="box")',
        '  svg: circle(ref="dot")',
        '  x-map(ref="map")',
        '  m.ui.panel(ref="panel")',
        '  a(on:click=($refs.box.select(), $refs.box.«showModal»(), $refs.«bx».focus()))',
      ) +
      fences([
        'ts setup',
        '«$el.noValidate» = 1;',
        'const «n»: number = $refs.box.value;',
        '$refs.dot.r.baseVal, $refs.map.a, $refs.panel.b;',
      ]),
  },
  '`ts` fences of each kind': {
    module:
      typed('p= money(«$.title») + money($.count).«toFixed»()') +
      fences(
        ['ts', 'const «a»: string = 1;', '«$».title;', 'let clicks = 0;'],
        [
          'ts shared',
          'interface Price { cents: number }',
          'const money = (cents: number) => `${cents}`;',
          'enum Kind { A }',
          'function loose(«value») {}',
        ],
        [
          'ts setup',
          'const price: Price = { «cents»: $.title };',
          '«$.count» = money(Kind.A);',
          'clicks++;',
          '$effect(() => later());',
          '$cleanup(«1»);',
          '«nobody»();',
        ],
        ['js setup', 'function later() { return price.nope; }'],
      ),
  },
  'a fence has what esbuild gives it': {
    module: fences([
      'ts',
      "import '../../lib/a.css';",
      "import text from './a.txt';",
      "import { double } from '../../lib/plain.js';",
      "import { find, «lose», type Row } from '../../lib/db.ts';",
      "import type { Gone } from «'./gone.ts'»;",
      'const timer: number = setTimeout(() => {}, double(1));',
      'if (DEBUG && process.env.NODE_ENV) global.alert(text + window.Vengeance.store);',
      'find(«"1"»);',
      '// @ts-expect-error',
      'find("1");',
      'const sealed = (_class: unknown, _context: ClassDecoratorContext) => {};',
      '@sealed class A {}',
    ]),
  },
  'a `js` fence is checked if it asks': {
    module:
      typed('p') + fences(['js setup', '// @ts-check', '$.title.«toFixed»();'], ['js setup', '$.title.toFixed();']),
  },
  'a comment can widen a type in a template': { module: typed('p= /** @type {any} */ ($.title).toFixed()') },
  'imported models': {
    module:
      typed('p= Order.validate($.extra).errors?.id + Order.schema.properties.id.title + Order.«valid»') +
      fences(
        ['ts shared', "import Order from 'm:shop.Order';"],
        [
          'ts setup',
          'const result = Order.validate({});',
          'if (!result.errors) result.value.placed?.getTime(), result.value.«totl»;',
        ],
      ),
    says: ["on type 'Model<shop.Order>'"],
  },
  'a server fence and its declarations': {
    module:
      typed('p= person.name + person.«age» + rows[0].id.«trim»() + mine.a + $.masked') +
      fences([
        'ts server',
        "import { hostname } from 'node:os';",
        "import { find, type Row } from '../../lib/db.ts';",
        'const person = await find(«$.title»);',
        'if (!person) throw new Error(hostname() + process.pid);',
        'const rows: Row[] = [];',
        'const mine = session.user ?? location.city;',
        '$signal.«abort»();',
        '$.masked = 1;',
      ]),
  },
  'a server fence may replace an argument with something else': {
    module:
      typed('p= $.orders[0].label + $.title.«a» + late.«trim»()') +
      fences(
        ['ts server', '$.orders = $.orders.map((order) => ({ label: order.«totl» }));', '{ var late = $.count; }'],
        ['ts server', 'late.«trim»();'],
      ),
  },
  'what a server fence throws without is there for the template': {
    module:
      typed('p= $.user.name + row.note.trim() + «row.tag».trim()') +
      fences([
        'ts server',
        'const row: { note?: string; tag?: string } = {};',
        "if (!$.user) throw new Error('a');",
        "if (row.note === undefined) { console.log(row); throw new Error('b'); }",
        'if (!row.tag) console.log(row);',
      ]),
  },
  'what the app declares as optional must be tested': {
    module:
      typed('each row in rows', '  p= «row.note».trim() + «first».id') +
      fences(['ts server', 'const rows: { id: number; note?: string }[] = [];', 'const first = rows.at(0);']),
  },
  'a `js` server fence gives its types too': {
    module:
      typed('p= person?.«age»') +
      fences(['js server', "import { find } from '../../lib/db.ts';", 'const person = await find($.title);']),
  },
  'the rest is checked where one part does not parse': {
    files: {
      'modules/t/no-template.md': typed('p(a=') + fences(['ts setup', '$.title.«a», $.unknown, $refs.box;']),
      'modules/t/no-script.md':
        typed('p(on:click=save())= $.title.«a» + $.unknown') +
        fences(['ts setup', 'function save( {'], ['ts setup', 'save();']),
      'modules/t/no-fields.md': md({
        Attributes: 'a: [',
        Style: 'a {',
        Template: 'p= $.a.b + (1).«c»\nm.t.nowhere(a=1 let:b)\n  p= b.c',
      }),
      'modules/t/no-model.md': md({ Attributes: 'a: shop.Gone\nb: string', Template: 'p= $.a.b + $.b.«c»' }),
    },
  },
  'a module that a theme or a caller never reaches is checked too': { module: md({ Template: 'p= "a".«b»' }) },
  '`@locals` types a view, and other locals are `any`': {
    view:
      LOCALS +
      lines(
        'h1= title.«toFixed»() + «note».trim() + other.a',
        'each order in orders',
        '  m.ui.badge(text=«order.id»)',
        'each letter in «note»',
        '  p',
      ),
  },
  'a layout and an include are checked with the locals of their views, once': {
    files: {
      'views/parts/layout.pug': 'title= title.«a»\nblock content',
      'views/parts/row.pug': 'p= order.«totl»',
      'views/parts/one.pug': `extends layout\n${LOCALS}block content\n  each order in orders\n    include row`,
      'views/parts/two.pug': `extends layout\n${LOCALS}block content\n  each order in orders\n    include row`,
    },
  },
  'the habits of Pug pass in a view with `@locals`': {
    view:
      LOCALS +
      lines(
        '- var section = section || {}',
        '- var length = title.length',
        '- var list = []',
        '- if (title)',
        '  - var length2 = 1',
        '- else',
        '  - var length2 = "none"',
        '- total = 0',
        '- let first = null',
        '- orders.forEach((order) => { first = first || order })',
        'p= first && first.id',
        '- const seen = {}',
        '- orders.forEach(function (order) {',
        '  - seen[order.id] = seen.last = total += order.total',
        '  p= list.push(order) + this.a',
        '- })',
        'each order in orders',
        '  - var length3 = order.id',
        '  - if (order.id) return',
        'p= section.a + length.«trim»() + seen.last + locals.a + package.name + arguments.length + process.env.A',
      ),
  },
  'a plain view gets nothing': { view: '- var a = 1\n- a = "b"\np= Math.flor(a) + (1).b' },
  'a view without `@locals` has only its module calls checked': {
    view: lines(
      '- const count = 1',
      'm.ui.panel',
      '  p= count.trim()',
      '  m.ui.badge(text=«count» count=anything)',
      'm.shop.table(orders=orders)',
      '  p(slot="row" let:order)= order.«totl»',
    ),
  },
};
