import { describe, expect, it } from 'vitest';
import { md, thrownBy } from '../support/project.ts';
import { served, site } from '../support/site.ts';

const CARD = `title: string
size: { enum: [small, large], default: small }
count?: { type: integer, minimum: 0 }
open?: boolean
tags?: string[]
owner?: t.User
href?: string
label?: string
dependentRequired: { href: [label] }`;

const MODULES = {
  'modules/t/card.md': md({ Attributes: CARD, Template: 'p(class=$.size)= $.title' }),
  'modules/t/User.md': md({ Model: 'name: string\nboss?: t.User' }),
};
const siteWith = (view, options = {}, files = {}) => site({ ...MODULES, ...files, 'views/index.pug': view }, options);

describe.each([true, false])('with validate: %s, a literal', (validate) => {
  it.each([
    ['(title=5)', 'INVALID_ARGUMENT', 18, '`title` must be a string, but is 5.'],
    ['(title=null)', 'INVALID_ARGUMENT', 18, 'but is null'],
    ['(title=name size="lagre")', 'INVALID_ARGUMENT', 28, 'Did you mean `large`?'],
    ['(title="a" count="3")', 'INVALID_ARGUMENT', 28, 'Write `3` without quotes.'],
    ['(title="a" count=-1)', 'INVALID_ARGUMENT', 28, 'at least 0'],
    ['(title="a" tags=["a", 1])', 'INVALID_ARGUMENT', 27, '`tags.1` must be a string'],
    ['(title="a" owner={nmae: "b"})', 'INVALID_ARGUMENT', 28, 'Did you mean `name` where it says `nmae`?'],
    ['(title="a" owner={name: "b", boss: {name: 1}})', 'INVALID_ARGUMENT', 28, '`owner.boss.name`'],
    ['(titel="a")', 'UNKNOWN_ARGUMENT', 12, 'Did you mean `title`?'],
    ['(open)', 'MISSING_ARGUMENT', 3, 'needs `title`'],
    ['(title="a" href="/")', 'MISSING_ARGUMENT', 3, '`label` is required when `href` is given.'],
  ])('fails at compile time, at the call: %s', (args, code, column, words) => {
    const { views, at } = siteWith(`if false\n  m.t.card${args}`, { validate });
    const error = thrownBy(() => views.compileFile('index'));
    expect([error.code, error.filename, error.line, error.column]).toEqual([code, at('views/index.pug'), 2, column]);
    expect(error.message).toContain(words);
  });

  it('that fits is rendered, with the defaults', () => {
    const { render } = siteWith('m.t.card(title="a" open count=null href="/" label="b")', { validate });
    expect(render()).toBe('<p class="small">a</p>');
  });

  it('in a module is reported in that file, with the calls that lead there', () => {
    const outer = { 'modules/t/outer.md': md({ Template: 'div\n  m.t.card(title=1)' }) };
    const { render, at } = siteWith('m.t.outer', { validate }, outer);
    const error = thrownBy(render);
    expect([error.filename, error.line]).toEqual([at('modules/t/outer.md'), 4]);
    expect(error.message).toContain(`in m.t.outer, called at ${at('views/index.pug')}:1:1`);
  });
});

describe('a computed argument', () => {
  const VIEW = 'div\n  m.t.card(title=title owner=owner)';

  it('is checked on each render, at the call', () => {
    const { render, at } = siteWith(VIEW);
    expect(render({ title: 'a' })).toBe('<div><p class="small">a</p></div>');
    const error = thrownBy(() => render({ title: 'a', owner: { name: 5 } }));
    expect(error).toMatchObject({ code: 'INVALID_ARGUMENT', filename: at('views/index.pug'), line: 2, column: 30 });
    expect(thrownBy(render)).toMatchObject({ code: 'MISSING_ARGUMENT', line: 2 });
  });

  it.each([
    [{ dev: true }, 1],
    [{ dev: false }, 0],
    [{ dev: true, validate: false }, 0],
    [{ dev: false, validate: true }, 1],
  ])('under %j is looked into %i times', (options, expected) => {
    let reads = 0;
    const owner = {
      get name() {
        reads++;
        return 'Ada';
      },
    };
    const { render } = siteWith(VIEW, options);
    render({ title: 'a', owner });
    expect(Math.min(reads, 1)).toBe(expected);
  });

  it('is checked in a spread, under `is=` and in renderModule', () => {
    const spread = siteWith('p\nm.t.card&attributes(args)');
    const picked = siteWith('p\nm.t(is="card" title=args.title)');
    for (const { render } of [spread, picked]) {
      expect(render({ args: { title: 'a' } })).toContain('>a</p>');
      expect(thrownBy(() => render({ args: { title: 1 } }))).toMatchObject({ code: 'INVALID_ARGUMENT', line: 2 });
    }
    expect(thrownBy(() => spread.views.renderModule('t.card', {})).code).toBe('MISSING_ARGUMENT');
  });

  it('that passes reaches the module as it is', () => {
    const Attributes = 'on: date\nuser:\n  properties: { role: { default: guest } }';
    const same = { 'modules/t/same.md': md({ Attributes, Template: '= [typeof $.on, $.user === user, $.user.role]' }) };
    const { render } = siteWith('m.t.same(on="2026-01-01" user=user)', {}, same);
    expect(render({ user: { extra: 1 } })).toBe('string,true,');
  });

  it("fails in Express's error handler", async () => {
    const { get, errors } = served({ ...MODULES, 'views/index.pug': VIEW }, { locals: { title: 5 } });
    expect((await get('/index')).status).toBe(500);
    expect(errors).toMatchObject([{ code: 'INVALID_ARGUMENT' }]);
  });
});

describe('declarations', () => {
  it('give a default that wins over one in Defaults', () => {
    const both = md({
      Attributes: 'a: { default: 1 }\nb: integer',
      Defaults: '{ "a": 2, "b": 3 }',
      Template: '= [$.a, $.b]',
    });
    expect(siteWith('m.t.both', {}, { 'modules/t/both.md': both }).render()).toBe('1,3');
  });

  it('check their callers again after an edit to a model', () => {
    const { render, write } = siteWith('m.t.card(title="a" owner={name: "b"})');
    expect(render()).toContain('>a</p>');
    write('modules/t/User.md', md({ Model: 'name: integer' }));
    expect(thrownBy(render).message).toContain('`owner.name` must be an integer');
  });

  it.each(['is', 'slot', 'key', 'ref'])('cannot take the reserved name %s, as a model can', (name) => {
    const fields = `a?: string\n${name}: string`;
    const files = {
      'modules/t/x.md': md({ Attributes: fields, Template: 'p' }),
      'modules/t/X2.md': md({ Model: fields }),
    };
    const { render, views, at } = siteWith('m.t.x', {}, files);
    expect(thrownBy(render)).toMatchObject({ code: 'RESERVED_NAME', filename: at('modules/t/x.md'), line: 4 });
    expect(views.model('t.X2').validate({ [name]: 'b' }).errors).toBeNull();
  });

  it('cannot name a module as a type', () => {
    const { render, at } = siteWith('m.t.x', {}, { 'modules/t/x.md': md({ Attributes: 'a?: t.card', Template: 'p' }) });
    expect(thrownBy(render)).toMatchObject({ code: 'WRONG_KIND', filename: at('modules/t/x.md'), line: 3 });
  });
});

it('a call may pass an argument that only a branch of `oneOf` declares', () => {
  const Attributes = 'label: string\noneOf: [{ properties: { href: string } }, { properties: { action: string } }]';
  const files = { 'modules/t/go.md': md({ Attributes, Template: 'p= $.href ?? $.action' }) };
  const render = (view) => siteWith(view, { validate: true }, files).views.renderFile('index', { to: '/b' });
  expect(render('m.t.go(label="a" action="/a")\nm.t.go(label="b" href=to)')).toBe('<p>/a</p><p>/b</p>');
  expect(thrownBy(() => render('m.t.go(label="a")')).code).toBe('MISSING_ARGUMENT');
  expect(thrownBy(() => render('m.t.go(label="a" href=1)')).code).toBe('INVALID_ARGUMENT');
});
