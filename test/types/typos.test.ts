import { describe, expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import { fileWarnings } from '../../src/engine/file-warnings.ts';
import { md } from '../support/project.ts';
import { findingsOf } from './support.ts';

const Attributes = `title: string
user:
  properties:
    name: string
    address: { properties: { city: string } }
todos: shop.Todo[]
extra: object
errors: { additionalProperties: string }
pet:
  oneOf: [{ properties: { bark: string } }, { properties: { purr: string } }]`;

const OTHERS = {
  'modules/shop/Todo.md': md({ Model: 'text: string\ndone: boolean' }),
  'modules/shop/row.md': md({ Template: "li(on:click=($.todo.editing = true, $emit($.wide ? 'picked' : 'chose')))" }),
};

/** Each finding as the text that it marks and what it suggests, or else as its message. */
function found(Template, more = {}) {
  const module = md({ Attributes, Defaults: '{ "form": { "email": "" } }', Template, ...more });
  const findings = findingsOf({ ...OTHERS, 'modules/a/b.md': module });
  return findings.map(({ text, replacement, message }) => (text ? `${text} → ${replacement ?? '?'}` : message));
}

const setup = (code) => ({ Scripts: ['js setup', code] });

describe('a path of `$`', () => {
  test.each([
    ['h1= $.titel', 'titel → title'],
    ['p Hi #{$.title}, #{$.user.nmae}', 'nmae → name'],
    ["p(title=$.user?.address['ctiy'])", 'ctiy → city'],
    ['p= $.subtitle', 'subtitle → ?'],
    ['p= $.user.age', 'age → ?'],
    ['p= $.todos.lenght', 'lenght → length'],
    ['p= $.form.emial', 'emial → email'],
    ['p= $.pet.prur', 'prur → purr'],
    ['each todo in $.todos.filter((one) => one.done)\n  p= todo.txet', 'txet → text'],
    ['each todo of $.todos\n  p= todo.txet', 'txet → text'],
    ['- for (const { txet } of $.todos)\n  p= txet', 'txet → text'],
    ['p= $.todos.map((todo) => todo.doen)', 'doen → done'],
    ['p= $.todos[0].doen', 'doen → done'],
    ['- const { user: { address } } = $\np= address.cty', 'cty → city'],
    ['- var who = $.user\np= who.nmae', 'nmae → name'],
    ['p(\n  title=[\n    $.titel,\n  ]\n)', 'titel → title'],
    ['-\n  const a = [\n    $.titel,\n  ]', 'titel → title'],
    ['button(on:click=$.count++)= $.cuont', 'cuont → count'],
    ["button(on:click=$.todos.push({ text: '', done: false }))\neach todo in $.todos\n  p= todo.txet", 'txet → text'],
    ["m.shop.row(todo=$.todos[0] data-x='😀' + $.titel)", 'titel → title'],
  ])('%j is reported as %s', (template, expected) => {
    expect(found(template)).toEqual([expected]);
  });

  test('is followed into setup and server fences, and not into a plain one, where `$` is a library', () => {
    expect(found('p', { Scripts: ['ts setup', 'const a: string = ($.user as any).nmae;'] })).toEqual(['nmae → name']);
    expect(found('p', { Scripts: ['js server', 'const a = $.titel;'] })).toEqual(['titel → title']);
    expect(found('p', { Scripts: '$.ajax($.titel);' })).toEqual([]);
  });

  test.each([
    ['p= $.extra.anything.at.all + $.errors.name + $.pet.bark + $.pet.purr + $.form.phone'],
    ['p= $.title.trim().length + $.todos.length + $.todos.total + $.user.gravatar() + $.hasOwnProperty("x")'],
    ["p(class=$.class id=$.id data-x=$['data-x'])&attributes(attributes)"],
    ['button(on:click=$.open = !$.open)= $.open\ninput(bind:value=$.draft)\np= $.draft.length'],
    ['each todo in $.todos\n  p(on:click=todo.open = true)= todo.open'],
    ['each todo in $.todos\n  m.shop.row(todo=todo)\n  p= todo.editing'],
    ["button(on:click=$.todos.push({ text: '', fresh: true }))\neach todo in $.todos\n  p= todo.fresh"],
    ['each todo in $.todos.map((one) => ({ ...one, wide: 1 }))\n  p= todo.wide'],
    ['each todo in $.todos\n  each todo in others\n    p= todo.txet'],
    ['- let who = $.user\n- who = guest\np= who.nick'],
    ['mixin tile($)\n  p= $.titel\n+tile(data)'],
    ['script.\n  $.ajax($.titel)'],
    ['p= $.total', setup('Object.assign($, { total: 1 });')],
    ['p= $.user.age', setup("fetch('/me').then(async (answer) => { $.user = await answer.json(); });")],
    ['each todo in $.todos\n  p(on:click=mark(todo))= todo.seen', setup('function mark(one) { one.seen = true; }')],
    ['p= $.user.age', setup('window.enrich($.user);')],
    ['p= $.orders.length', { Scripts: ['js server', '$.orders = [];'] }],
    ['p= $.todos[0].id + $.todos[0].createdAt'],
    ['p= $.anything', { Attributes: undefined }],
  ])('%j is not reported', (template, more = {}) => {
    const sections = { Attributes, Template: template, Defaults: '{ "form": {} }', ...more };
    const module = md(Object.fromEntries(Object.entries(sections).filter(([, code]) => code)));
    expect(findingsOf({ ...OTHERS, 'modules/a/b.md': module }).map(({ message }) => message)).toEqual([]);
  });
});

describe('a function', () => {
  const declared = setup('function save() {}\nfunction step() {}\nconst setUser = () => {};\nconst count = 1;');

  test.each([
    ['button(on:click=svae())', 'svae → save'],
    ['button(on:click=sav)', 'sav → save'],
    ['button(on:click=() => setuser())', 'setuser → setUser'],
    ["button(on:click=$emti('a'))", '$emti → $emit'],
    ["button(on:click=alret('a'))", 'alret → alert'],
    ['- const label = (x) => x\np= lable(1)', 'lable → label'],
  ])('%j is reported as %s', (template, expected) => {
    expect(found(template, declared)).toEqual([expected]);
  });

  test('is looked for in fences, among what each can see', () => {
    expect(found('p', setup('function save() {}\n$efect(() => svae());'))).toEqual(['$efect → $effect', 'svae → save']);
    expect(found('p= moeny(1)', { Scripts: ['js shared', 'const money = (n) => n;'] })).toEqual(['moeny → money']);
  });

  test.each([
    "button(on:click=gtag('event'))",
    'button(on:click=stop())',
    'button(on:click=getUser())',
    'button(on:click=mount())',
    'button(on:click=svae?.())',
    "p= typeof svae === 'function' && svae()",
    'button(on:click=(window.sane = save, sane()))',
    "p= t('a') + sane(1) + alerts() + date(1)",
  ])('%j is not reported', (template) => {
    expect(found(template, declared)).toEqual([]);
  });
});

describe('an event', () => {
  test.each([
    ['button(on:clcik.prevent)', 'clcik → click'],
    ["input(type='text' 'on:keyDown.enter.prevent')", 'keyDown → keydown'],
    ['button(on:onclick.stop)', 'onclick → click'],
    ['div(on:frame:laod.stop)', 'frame:laod → frame:load'],
    ['m.shop.row(todo=$.todos[0] on:pickde.stop)', 'pickde → picked'],
    ['m.shop.row(todo=$.todos[0] on:sumbit.stop)', 'sumbit → submit'],
  ])('%j is reported as %s', (template, expected) => {
    expect(found(template)).toEqual([expected]);
  });

  test('may be custom', () => {
    const names = 'changed closed clone preset drag-end sl-input htmx:load saved chose clack'.split(' ');
    const template = `div(${names.map((name) => `on:${name}.stop`).join(' ')})\n  m.shop.row(todo=$.todos[0])`;
    expect(found(template, setup("$el.dispatchEvent(new CustomEvent('clack'));"))).toEqual([]);
  });
});

test('a name in `$refs` needs a `ref`', () => {
  const template =
    'input(ref="input" on:click=$refs.inptu.focus())\nif $.open\n  m.shop.row(ref="row" todo=$.todos[0])';
  const code = 'const { row, other } = $refs;\n$refs[$.title]; $refs.input; $.open = true;';
  expect(found(template, setup(code))).toEqual(['inptu → input', 'other → ?']);
});

describe('an object that binding needs whole', () => {
  test.each([
    ["button(on:click=$emit('save', $.extra))", '$.extra'],
    ['p(on:click=$.key++)= $.extra[$.key]', '$.extra'],
  ])('is reported in %j', (template, path) => {
    expect(found(template)).toEqual([expect.stringContaining(`needs all of \`${path}\``)]);
  });

  test.each([
    "button(on:click=$emit('save', [$.user, $.todos, $.errors, $.form, $.title]))",
    'button(on:click=$.title = $.extra.name)= JSON.stringify($.extra)',
    'p(on:click=$.extra.n++): slot(extra=$.extra)',
  ])('is not reported in %j', (template) => {
    expect(found(template)).toEqual([]);
  });

  test('is known by its fields, unless it is state', () => {
    const Template =
      "button(on:click=($.own = { a: 1 }, $emit('save', [$.user, $.own, $.text])))= $.user.name + $.own.a + $.text.length";
    const findings = findingsOf({ 'modules/a/b.md': md({ Template }), 'views/index.pug': 'm.a.b(user=user)' });
    expect(findings.map(({ message }) => message)).toEqual([expect.stringMatching(/b\.md:3:.*all of `\$\.user`/)]);
  });

  test.each([
    ['$.data[$.tab]', true],
    ['$.rows.map((row) => $.data[row.state])', true],
    ['$.data[$.index]', false],
    ['$.data[$.digit]', false],
    ['$.data[$.blank]', false],
    ['$.data[$.other]', false],
  ])('is known by a computed key that is a name: %s', (code, isReported) => {
    const findings = findingsOf({
      'modules/a/b.md': md({
        Attributes: 'data: any\nother: any\nrows: { items: { properties: { state: { enum: [new, paid] } } } }',
        Defaults: '{ "tab": "home", "index": 0, "digit": "0", "blank": "" }',
        Template: `p(on:click=$emit('pick', ${code}))\np(on:click=($.tab = $.index = $.digit = $.blank = $.other = event.detail, $.rows.pop()))`,
      }),
    });
    const messages = findings.map(({ message }) => message);
    expect(messages).toEqual(isReported ? [expect.stringContaining('needs all of `$.data`')] : []);
  });

  test('is reported at the view that passes it, where another module may pass a declared one', () => {
    const findings = findingsOf({
      'modules/a/save.md': md({ Template: "button(on:click=$emit('save', [$.user, $.tag, $.id]))= $.user.name" }),
      'modules/a/list.md': md({
        Attributes: 'who: { properties: { name: string } }',
        Template: 'm.a.save(user=$.who)',
      }),
      'views/index.pug': 'm.a.save(user=user tag={ a: 1 } id=id)\nm.a.save(tag=tag)',
    });
    expect(findings.map(({ line, text }) => `${line} ${text}`)).toEqual(['1 user', '1 tag']);
  });
});

describe('a file that does not compile', () => {
  const TYPOS = 'p(on:clcik=$refs.inptu.focus())= $.titel\ninput(ref="input")';
  const WARNED = ['clcik → click', 'inptu → input', 'titel → title'];
  const warningsIn = (files) =>
    findingsOf({ ...OTHERS, ...files })
      .filter(({ severity }) => severity === 'warning')
      .map(({ text, replacement }) => `${text} → ${replacement}`);
  const module = (Template, more = {}) => ({ 'modules/a/b.md': md({ Attributes, Template, ...more }) });

  test.each([
    ['a style', module(TYPOS, { Style: ['scss', 'a { color: $none }'] })],
    ['an import', module(TYPOS, { Scripts: ['js', 'import "./none.js";'] })],
    ['a call', module(`${TYPOS}\nm.shop.none`)],
    ['live code', module(`${TYPOS}\np(on:click=$.n++)= onServer($.n)`)],
    [
      'a module that it calls',
      { ...module(`${TYPOS}\nm.a.c`), 'modules/a/c.md': md({ Style: ['scss', 'a {'], Template: 'm.a.b' }) },
    ],
  ])('has its typos reported when it fails in %s', (_title, files) => {
    expect(findingsOf({ ...OTHERS, ...files }).some(({ severity }) => severity === 'error')).toBe(true);
    expect(warningsIn(files)).toEqual(WARNED);
  });

  test('is a view with `@locals`', () => {
    const view = '//- @locals\n  title: string\nh1= titel\nm.shop.none';
    expect(warningsIn({ 'views/index.pug': view })).toEqual(['titel → title']);
  });

  test('still knows what the modules below it write and emit, and suspects nothing of one that cannot be read', () => {
    const Template = 'each todo in $.todos\n  m.a.c(todo=todo on:clik=alert(1))= todo.editing\nm.shop.none';
    for (const inner of ["p(on:click=($.todo.editing = true, $emit('clik')))\n  slot\nm.shop.none", 'p('])
      expect(warningsIn({ ...module(Template), 'modules/a/c.md': md({ Template: inner }) })).toEqual([]);
  });

  test('says a typo once where it is the cause of the error', () => {
    const files = module('p(on:click=$.n++)= mnoey($.n)', { Scripts: ['js shared', 'const money = (n) => n;'] });
    expect(findingsOf({ ...OTHERS, ...files })).toMatchObject([
      { code: 'SERVER_FUNCTION', text: 'mnoey', message: expect.stringContaining('Did you mean `money`?') },
    ]);
  });
});

test("the example app's modules get no warning", () => {
  const site = new Engine({ views: 'example-app/views', dev: true, cacheDir: false }, () => {}).begin();
  const nodes = site
    .namesInRoots()
    .flatMap((name) => (site.modulePage(name).failure ? [] : site.modulePage(name).get().node));
  expect(nodes.length).toBeGreaterThan(10);
  expect(nodes.flatMap((node) => fileWarnings(node, site)).map(({ message }) => message)).toEqual([]);
});
