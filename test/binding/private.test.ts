import { describe, expect, test, vi } from 'vitest';
import { md, thrownBy } from '../support/project.ts';
import { site } from '../support/site.ts';
import { filesOf, stateOf } from './support.ts';

const USER = `
name: string
hash: { type: string, private: true }
keys?: { type: 'string[]', private: true }
bank?: { properties: { city: string, iban: { type: string, private: true } } }
friends?: ui.User[]`;

const person = (name) => ({ name, hash: 'PLANTED', keys: ['PLANTED'], bank: { city: 'Oslo', iban: 'PLANTED' } });

/** `a` gets a user and a list of them, both declared. */
function siteOf(a, others = {}) {
  const own = { Attributes: 'user: ui.User\nusers: ui.User[]', ...(typeof a === 'string' ? { Template: a } : a) };
  const files = filesOf({ a: own, ...others }, 'm.ui.a(user=user users=users)');
  const made = site({ ...files, 'modules/ui/User.md': md({ Model: USER }) }, { assetBase: '' });
  const user = { ...person('Ada'), friends: [person('Bob')] };
  const locals = { user, users: [person('Cy')], same: (it) => it, count: (list) => list.length };
  return { ...made, user, render: (more = {}) => made.render({ ...locals, ...more }) };
}

describe('a private field stays on the server', () => {
  test.each([
    ['in an object that is emitted', "b(on:click=$emit('save', $.user))", ['Ada', 'Oslo', 'Bob']],
    ['in all of `$`', "b(on:click=$emit('save', $))", ['Ada', 'Cy']],
    ['in a loop of the server', "each u in $.users\n  b(on:click=$emit('save', u))", ['Cy']],
    ['after a server function', "- const u = same($.user)\nb(on:click=$emit('save', u))", ['Ada']],
    ['under a computed key', 'b(on:click=alert($.user[event.key]))= $.user.hash.length', ['Ada', '>7<']],
    ['in a live row that tests it', 'each u in $.users\n  if u.hash\n    | set\nb(on:click=$.users.pop())', ['set']],
    ['that the server cuts', "p= $.open ? '' : '…' + $.user.hash.slice(-2)\nb(on:click=$.open = true)", ['…ED']],
    ['that a const measures', '- const n = $.user.keys.length\nb(on:click=$.n = n)= count($.users)', ['>1<']],
    ['that a function describes', 'each part in same([count([$.user])])\n  a(href=count($.users))= part', ['>1<']],
    ['that a callback masks', 'each u in $.users.map((u) => ({ hash: u.hash.length }))\n  p= u.hash', ['>7<']],
    [
      'that a function digests',
      'p= count($.user.hash.trim().toLowerCase()) + $.user.hash.toLowerCase().charAt(0)',
      ['>7p<'],
    ],
    ['that a function counts', 'p= count($.user.keys)\np= JSON.stringify($.user).length > 0', ['>1<', 'true']],
    ['that a replacer leaves out', "p= JSON.stringify($.user, ['name'])", ['Ada']],
    [
      'whose name a later loop has too',
      '- const u = { hash: 12 }\n- $.users.forEach((u) => {\n  - if (u) {\n    = u.name\n  - } else {\n  - }\n- })\n= u.hash',
      ['Cy12'],
    ],
    ['that a module masks', 'm.ui.mask(text=$.user.hash)', ['PL']],
    [
      'that a module masks, which places other arguments',
      'm.ui.wraps(text=$.user.hash title=$.user.name)',
      ['PL', 'Ada'],
    ],
    ['that a module takes out of a spread', 'm.ui.bank&attributes($.user.bank)', ['city="Oslo"', '>7<']],
    ['that a module measures among its `attributes`', 'm.ui.measures(title=$.user.hash)', ['>7<']],
    ['that a module sends whole', 'm.ui.save(who=$.user)\nb(on:click=$.user = null)', ['Ada']],
    [
      'in a slot that other data shares',
      'm.ui.list(items=$.users let:item)\n  = item.name\nm.ui.list(items=[{ hash: 1 }] let:item)\n  = item.hash',
      ['Cy1'],
    ],
  ])('%s', (_name, template, shown) => {
    const html = siteOf(template, {
      mask: 'p&attributes(attributes)= $.text.slice(0, 2)',
      wraps: 'div: m.ui.mask&attributes(attributes)',
      bank: 'p&attributes(attributes)= $.iban.length',
      measures: 'p= attributes.title.length',
      save: "b(on:click=$emit('save', $.who))",
      list: 'each item in $.items\n  slot(item=item)',
    }).render();
    expect(html).not.toContain('PLANTED');
    for (const text of shown) expect(html).toContain(text);
  });

  test('where the same object is in `$store`', () => {
    const { render, user } = siteOf('b(on:click=$.n++)');
    expect(render({ $store: { user } })).toMatch(/^(?!.*PLANTED).*Ada.*Bob/s);
  });

  test('where it has a default', () => {
    const a = {
      Attributes: 'pin: { type: string, private: true, default: PLANTED }\nn: { type: number, default: 1 }',
      Template: "b(on:click=$emit('save', $))",
    };
    expect(stateOf(site(filesOf({ a })).render()).records).toContainEqual([0, { n: 1 }]);
  });

  test('and `inspect` marks it', () => {
    const { sent, attributes } = siteOf('if $.n && $.user.hash\n  b(on:click=$.n++)= $.user.hash.length').views.inspect(
      'ui.a',
    );
    expect(sent).toEqual(['(!!$.user.hash)', '($.user.hash.length)', 'n']);
    expect(attributes.$defs['ui.User'].properties.hash).toEqual({ type: 'string', writeOnly: true });
  });
});

describe('`$store` leaves out what any module of the render declares private', () => {
  const Attributes = 'user: ui.User';
  const modules = {
    live: { Attributes, Template: 'b(on:click=$.n++)' },
    plain: { Attributes, Template: 'p= $.user.name' },
    masking: { Attributes, Template: '- $.user = { name: $.user.name[0] }\np= $.user.name' },
    other: 'i(on:click=$.n++)',
  };
  const loading = md({ Attributes, Template: 'p= late', Scripts: ['js server', 'const late = await 1;'] });
  const viewsOf = (body) => {
    const files = {
      ...filesOf(modules, body),
      'modules/ui/loading.md': loading,
      'modules/ui/User.md': md({ Model: USER }),
    };
    return site(files, { assetBase: '' }).views;
  };
  const user = person('Ada');
  const locals = { user, $store: { user } };
  const WITHOUT_SECRETS = /^(?!.*PLANTED).*"city":"Oslo"/s;

  describe.each(['live', 'plain', 'masking', 'loading'])('a %s one', (name) => {
    const call = `m.ui.${name}(user=user)`;
    const part = 'm.await(value=Promise.resolve())\n  m.ui.other\n  p(slot="fallback")';

    test.each([
      ['beside an instance', `m.ui.other\n${call}`, {}],
      ['around a frame', `m.frame#a: m.ui.other\n${call}`, {}],
      ['in a frame', `m.ui.other\nm.frame#a: ${call}`, {}],
      ['outside the frame that is asked for', `m.frame#a: m.ui.other\n${call}`, { $frame: 'a' }],
      ['in the frame that is asked for', `m.ui.other\nm.frame#a: ${call}`, { $frame: 'a' }],
      ['beside `m.await`', `${part}\n${call}`, {}],
    ])('%s', async (_where, body, more) => {
      expect(await viewsOf(body).renderFileAsync('index', { ...locals, ...more })).toMatch(WITHOUT_SECRETS);
    });

    test('outside a block, and ahead of a part that streams', async () => {
      const views = viewsOf(`${call}\nblock rest\n  m.ui.other\n${part}`);
      expect(await views.renderBlockAsync('index', 'rest', locals)).toMatch(WITHOUT_SECRETS);
      expect(await new Response(views.renderStream('index', locals)).text()).toMatch(WITHOUT_SECRETS);
    });
  });

  test.each([
    ['takes out of its list', 'users=[user]', { Template: 'b(on:click=$.n++)= $.users.length\n- $.users.shift()' }],
    ['takes out of its list in a fence', 'users=[user]', { fence: '$.users.shift();' }],
    ['adds to its list', 'users=[]', { Template: '- $.users.push(locals.user)' }],
    ['adds to its list in a fence', 'users=[]', { fence: '$.users.push(await user);' }],
    ['loads', '', { fence: '$.user = await user;' }],
    ['loads, and then masks', '', { fence: '$.user = await user;', Template: '- $.user = null\nb(on:click=$.n++)' }],
    ['has in a private field', 'boss=user', {}],
    ['has in a tuple', 'pair=[1, user]', {}],
    ['has under a key that varies', 'byId={ a: user }', {}],
  ])('an object that a module %s', async (_what, args, { Template = 'p', fence }: Record<string, string>) => {
    const Attributes = `
user?: ui.User
users?: ui.User[]
boss?: { type: ui.User, private: true }
pair?: { prefixItems: [number, ui.User] }
byId?: { additionalProperties: ui.User }`;
    const { views } = site({
      ...filesOf(modules, `m.ui.other\nm.ui.own(${args})`),
      'modules/ui/own.md': md({ Attributes, Template, ...(fence && { Scripts: ['js server', fence] }) }),
      'modules/ui/User.md': md({ Model: USER }),
    });
    expect(await views.renderFileAsync('index', locals)).toMatch(WITHOUT_SECRETS);
  });

  test('and no other render learns of it', () => {
    const views = viewsOf('m.ui.other\nif user\n  m.ui.plain(user=user)');
    expect(views.renderFile('index', locals)).toMatch(WITHOUT_SECRETS);
    expect(views.renderFile('index', { $store: { user } })).toContain('"hash":"PLANTED"');
  });
});

describe('code that would send a private field does not compile', () => {
  test.each([
    ['b(on:click=$.x = $.user.hash.length)', '$.user.hash'],
    ['input(bind:value=$.user.bank.iban)', '$.user.bank.iban'],
    ['each u in $.users\n  p= u.hash.slice(-4)\nb(on:click=$.users.pop())', '$.users[].hash'],
    ['each u in $.user.friends\n  b(on:click=$emit("x", u.hash))', '$.user.friends[].hash'],
    ['- const { hash } = $.user\nb(on:click=$emit("x", { hash }))', '$.user.hash'],
    ['p= $.open && isAdmin ? $.user.hash : ""\nb(on:click=$.open = true)', '$.user.hash'],
    ['p= $.user.hash', '$.user.hash'],
    ['a(href=`/reset/${$.user.hash}`)', '$.user.hash'],
    ['a(href="/reset/" + $.user.hash)', '$.user.hash'],
    ['each key in $.user.keys\n  p= key', '$.user.keys'],
    ['each value in $.user.bank\n  p= value', '$.user.bank.iban'],
    ['- for (const { hash } of $.users)\n  p= hash', '$.users[].hash'],
    ['p(data-user=$.user)', '$.user.hash'],
    ['pre= JSON.stringify($.user.bank)', '$.user.bank.iban'],
    ['mixin row(label, text)\n  p= text\n+row("Hash", $.user.hash)', '$.user.hash'],
    ['mixin row\n  p= attributes.text\n+row()(text=$.user.hash)', '$.user.hash'],
    ['mixin row\n  p&attributes(attributes)\n+row()&attributes({ title: $.user.hash })', '$.user.hash'],
    ['- $.users.forEach(function (u) {\n  p= u.hash\n- })', '$.users[].hash'],
    ['- $.users.forEach((u) => {\n- if (u) {\n- }\nb(on:click=alert(u.hash))\n- })', '$.users[].hash'],
    ['- for (const u of $.users) {\n  p= u.hash\n- }', '$.users[].hash'],
    ['- if ($.user) { const h = $.user.hash\n  p= h\n- }', '$.user.hash'],
    ['if $.user\n  - var h = $.user.hash\np= h', '$.user.hash'],
    ['- const u = same($.user)\nb(on:click=alert(u.hash))', '$.user.hash'],
    ['p= same(structuredClone($.user)).bank.iban', '$.user.bank.iban'],
    ['p= $.user.toObject().hash', '$.user.hash'],
    ['each u in $.users.map(clone)\n  p= u.hash', '$.users[].hash'],
    ['p= newest($.users).hash', '$.users[].hash'],
    ['each u in $.open ? clone($.users) : []\n  p= u.hash\nb(on:click=$.open = true)', '$.users[].hash'],
    ['p= $.user.hash.trim()', '$.user.hash'],
    ['p= $.user.hash.toLowerCase()', '$.user.hash'],
    ['a(href="?h=" + encodeURIComponent($.user.hash))', '$.user.hash'],
    ['p= $.users.map((u) => u.hash).join(", ")', '$.users[].hash'],
    ['- const json = JSON.stringify({ user: $.user }, null, 2)\nb(on:click=alert(json))', '$.user.hash'],
    ['script!= "let u = " + JSON.stringify($.user).replace(/</g, "")', '$.user.hash'],
    ['#{$.user.hash} x', '$.user.hash'],
    ['m.ui.reads(who=$.user)', '$.user.hash'],
    ['m.ui.reads(who=$.user)\nb(on:click=$.user = null)', '$.user.hash'],
    ['m.ui.declares(who=$.user)', '$.user.hash'],
    ['m.ui.shows(text=$.user.hash)', '$.user.hash'],
    ['m.ui.shows(text="" data-hash=$.user.hash)', '$.user.hash'],
    ['m.ui.shows&attributes({ text: $.user.hash })', '$.user.hash'],
    ['m.ui.field(value=$.user.hash)', '$.user.hash'],
    ['m.ui.field(data-user=$.user)', '$.user.hash'],
    ['m.ui.field(value=$.user.hash)\nb(on:click=$.user = null)', '$.user.hash'],
    ['m.ui.field&attributes({ value: $.user.hash })', '$.user.hash'],
    ['m.ui.field&attributes($.user.bank)', '$.user.bank.iban'],
    ['m.ui.picks(title=$.user.hash)', '$.user.hash'],
    ['m.ui.wrapsField(value=$.user.hash)', '$.user.hash'],
    ['m.ui.wrapsShows(text=$.user.hash)', '$.user.hash'],
    ['m.ui.wrapsShows(text="" data-hash=$.user.hash)', '$.user.hash'],
    ['- $.copy = $.user.hash\nb(on:click=alert($.copy))', '$.user.hash'],
    ['- $.user.name = $.user.hash\nb(on:click=alert($.user.name))', '$.user.hash'],
    ['m.await(value=Promise.resolve($.user.hash) let:value)\n  p= value', '$.user.hash'],
    ['m.await(value=Promise.all([same($.user), 1]) let:value="[u]")\n  p= u.hash', '$.user.hash'],
    ['m.await(value=Promise.race([same($.user)]) let:value)\n  p= value.hash', '$.user.hash'],
    ['m.await(value=Promise.allSettled($.users) let:value="[first]")\n  p= first.value.hash', '$.users[].hash'],
    ['m.ui.computesSlot(who=$.user let:who)\n  p= who.hash', '$.user.hash'],
    ['m.ui.spreadsSlot(who=$.user let:hash)\n  p= hash', '$.user.hash'],
  ])('%s', (template, path) => {
    const { views } = siteOf(template, {
      reads: 'b(on:click=alert($.who.hash))',
      declares: { Attributes: 'who: { properties: { hash: string } }', Template: 'b(on:click=alert($.who))' },
      shows: 'p= $.text',
      field: 'label: input&attributes(attributes)',
      picks: 'p= attributes.title',
      wrapsField: 'p: m.ui.field&attributes(attributes)',
      wrapsShows: 'div: m.ui.shows&attributes(attributes)',
      computesSlot: 'slot(name=same("default") who=$.who)',
      spreadsSlot: 'slot&attributes($.who)',
    });
    const error = thrownBy(() => views.compileFile('index'));
    expect(error.code).toBe('PRIVATE_FIELD');
    expect(error.message).toContain(`\`${path}\` is private`);
  });

  test('and the error has the line', () => {
    const error = thrownBy(siteOf({ setup: 'let n = 0;\nconsole.log($.user.hash);', Template: 'p' }).render);
    expect(error.message).toMatch(/a\.md:\d+:13: .*> +\d+ \| console\.log/s);
  });
});

describe('a server fence', () => {
  const renderWith = (fence: string): string => {
    const a = { Template: 'b(on:click=$.n++)', Scripts: ['js server', fence] };
    return siteOf(a).render({ $store: {} });
  };

  test.each([
    '$store.token = $.user.hash;',
    '$store.session = { token: $.user.hash };',
    '$store.tokens = []; $store.tokens.push($.user.hash);',
    'Object.assign($store, $.user);',
  ])('cannot put a private field into `$store`: %s', (fence) => {
    expect(thrownBy(() => renderWith(fence))).toMatchObject({
      code: 'PRIVATE_FIELD',
      message: expect.stringMatching(/a\.md:\d+:\d+: `\$\.user\.hash`/),
    });
  });

  test('can put its object there, and what it computes from it', () => {
    const html = renderWith('$store.user = $.user; $store.sizes = [$.user.hash.length, $.user.keys.length];');
    expect(html).toMatch(/^(?!.*PLANTED).*"name":"Ada".*"sizes":\[7,1\]/s);
  });
});

describe("a private field stays private as a slot's parameter", () => {
  const renderWith = (Template: string): string => {
    const others = {
      gives: { Attributes: 'user: ui.User', Template: 'slot(who=$.user)' },
      forwards: 'm.ui.gives(user=user let:who)\n  slot(who=who)',
    };
    return siteOf({ Attributes: 'user: any\nusers: any', Template }, others).render();
  };

  describe.each(['m.ui.gives(user=$.user let:who)', 'm.ui.forwards(let:who)'])('of %s', (call) => {
    test.each(['p= who.hash', 'b(on:click=alert(who.hash))'])('%s', (content) => {
      expect(thrownBy(() => renderWith(`${call}\n  ${content}`)).code).toBe('PRIVATE_FIELD');
    });

    test('whose other fields may be shown', () => {
      expect(renderWith(`${call}\n  b(on:click=alert(who.name))= who.hash.length`)).toMatch(/>7<.*Ada/s);
    });
  });
});

test('a render refuses a private field of an object that a server function handed on', () => {
  const { render } = siteOf(
    'each u in $.open ? same({ list: $.users }).list : []\n  p= u.hash\nb(on:click=$.open = true)',
  );
  expect(thrownBy(render)).toMatchObject({ code: 'PRIVATE_FIELD', message: expect.stringContaining('[0].hash') });
});

test("a source map holds no value of a model's private field", () => {
  const { views } = site(
    {
      ...filesOf({ a: { plain: "import User from 'm:ui.User';\nconsole.log(User);", Template: 'p' } }),
      'modules/ui/User.md': md({ Model: 'code: { const: PLANTED, private: true }\nbank: ui.Bank' }),
      'modules/ui/Bank.md': md({ Model: 'city: { default: Oslo }\npin: { default: PLANTED, private: true }' }),
    },
    { sourceMaps: true },
  );
  expect(views.js().map).toMatch(/^(?!.*PLANTED).*Oslo/s);
});

test.each([
  ['pin: { type: number, private: true }', 'PLANTED', '`pin` must be a number.'],
  ['pin: { enum: [PLANTED], private: true }', 'PLANTEE', '`pin` must be one of its options.'],
  ['pin: { const: PLANTED, private: true }', 'PLANTEE', '`pin` must be one of its options.'],
  ["pin: { type: 'number[]', private: true }", ['PLANTED'], '`pin.0` must be a number.'],
])('an error about `%s` quotes no value', (Attributes, pin, problem) => {
  const body = 'm.await\n  m.ui.a(pin=pin)\n  p(slot="error" let:error)= error.message';
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const html = site(filesOf({ a: { Attributes, Template: 'p' } }, body)).render({ pin });
  expect(html).toContain(problem);
  expect(html + logged.mock.calls).not.toContain('PLANTE');
});
