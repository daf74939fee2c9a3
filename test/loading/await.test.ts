import { describe, expect, test, vi } from 'vitest';
import { md, thrownBy } from '../support/project.ts';
import { site, warnings } from '../support/site.ts';
import { deferred, LOADER, loggedErrors, tick } from './support.ts';

const siteOf = (view, more = {}, options = {}) =>
  site({ 'views/index.pug': view, 'modules/a/load.md': LOADER, ...more }, options);
const rendered = (view, locals = {}, more = {}) => siteOf(view, more).views.renderFileAsync('index', locals);
const failing = () => Promise.reject(new Error('Down'));

describe('`m.await`', () => {
  const VIEW = 'm.await(value=given let:value="n")\n  p= n\n  i(slot="fallback")';

  test.each([
    ['a promise', Promise.resolve(1)],
    ['a plain value', 1],
    // biome-ignore lint/suspicious/noThenProperty: query builders have one.
    ['a thenable', { then: (done) => done(1) }],
  ])('waits for %s', async (_, given) => {
    expect(await rendered(VIEW, { given })).toBe('<p>1</p>');
  });

  test('works in a module, around its slot, and is not its root', async () => {
    const files = { 'modules/a/b.md': md({ Template: 'm.await(value=$.p let:value): slot(n=value)' }) };
    warnings();
    expect(await rendered('m.a.b(p=p let:n class="x"): i= n', { p: Promise.resolve(2) }, files)).toBe('<i>2</i>');
  });

  test('leaves `m.await.name` to a namespace of that name', () => {
    expect(siteOf('m.await.x', { 'modules/await/x.md': md({ Template: 'hr' }) }).render()).toBe('<hr>');
  });

  test('shows `inspect` what is read of its value', () => {
    const { views } = siteOf(
      'm.await(value=stats let:value="s")\n  p= s.total\n  p(slot="error" let:error)= error.message + why',
    );
    expect(views.inspect('index').reads).toEqual(['stats.total', 'why']);
  });

  test.each([
    ['m.await(valu=1)', 'AWAIT_INVALID', 'value'],
    ['m.await&attributes({})', 'AWAIT_INVALID', '&attributes'],
    ['m.await(let:value): p', 'AWAIT_INVALID', 'no `value`'],
    ['m.await(value=1 let:stats): p', 'UNKNOWN_SLOT', 'let:value="stats"'],
    ['m.await: p(slot="fallbak")', 'UNKNOWN_SLOT', 'fallback'],
  ])('refuses %s', (view, code, text) => {
    expect(thrownBy(siteOf(view).render)).toMatchObject({ code, line: 1, message: expect.stringContaining(text) });
  });

  test.each([
    ['under a live `if`', 'm.a.b', 'if $.on\n  m.await(value=1): p', 'LIVE_MARKUP'],
    ['in a module there', 'm.a.b', 'if $.on\n  m.a.inner', 'LIVE_MARKUP'],
    ["in a view's content there", 'm.a.b: m.await(value=1): p', 'if $.on\n  slot', 'LIVE_MARKUP'],
    ['with a live value', 'm.a.b', 'm.await(value=$.on): p', 'NOT_LIVE'],
  ])('is refused %s', (_, view, markup, code) => {
    const { render } = siteOf(view, {
      'modules/a/b.md': md({ Template: `button(on:click=$.on = !$.on)\n${markup}` }),
      'modules/a/inner.md': md({ Template: 'm.await(value=1): p' }),
    });
    expect(thrownBy(render).code).toBe(code);
  });

  test('does not let a private field reach the browser', () => {
    const Attributes = 'user:\n  name: string\n  hash: { type: string, private: true }';
    const Template = 'm.await(value=$.user let:value="u"): button(on:click=alert(u.hash))';
    const { render } = siteOf('m.a.b(user=user)', { 'modules/a/b.md': md({ Attributes, Template }) });
    expect(thrownBy(() => render({ user: { name: 'a', hash: 'b' } })).message).toMatch(/private/);
  });
});

describe('a failure', () => {
  test.each([
    ['of the value', 'm.await(value=load())\n  p'],
    ['of a module inside', 'm.await\n  m.a.load'],
    ['of an inner `m.await`', 'm.await\n  m.await(value=load()): p'],
    ['of the content, at once', 'm.await\n  p\n  - throw new Error("Down")\n  p'],
    ['of the content, later', 'm.await(value=Promise.resolve())\n  p\n  - throw new Error("Down")\n  p'],
  ])('%s goes to the `error` slot, and to the log', async (_, view) => {
    const logged = loggedErrors();
    const html = await rendered(`${view}\n  b(slot="error" let:error)= error.message\nhr`, { load: failing });
    expect([html, logged]).toEqual(['<b>Down</b><hr/>', [expect.stringContaining('Down')]]);
  });

  test('takes back what the content had added to the head and to the state', async () => {
    loggedErrors();
    const view =
      'html\n  head\n  body\n    m.await\n      m.head: meta(name="x")\n      m.a.live(secret="S3")\n      m.a.load\n      b(slot="error")';
    const files = { 'modules/a/live.md': md({ Template: 'i(on:click=alert($.secret))' }) };
    expect(await rendered(view, { load: failing }, files)).not.toMatch(/<meta|S3/);
  });

  test('with no `error` slot fails the render, at the tag', async () => {
    await expect(rendered('p\nm.await(value=p): p', { p: failing() })).rejects.toMatchObject({ line: 2 });
  });

  test('gives the slot none of the source that our own errors quote', async () => {
    loggedErrors();
    const view = 'm.await(value=never)\n  p\n  b(slot="error" let:error)= error.code + error.message';
    const html = await siteOf(view, {}, { renderTimeout: 5 }).views.renderFileAsync('index', {
      never: deferred().promise,
    });
    expect(html).toBe('<b>RENDER_TIMEOUTThe render did not finish within 5 ms. Still loading: `m.await`.</b>');
  });

  const NESTED = (value) => `m.await(value=first)\n  m.await(value=${value})\n    p\n    b(slot="error")`;

  test.each([
    ['a local', NESTED('data.second')],
    ['a variable', `- const second = failing()\n${NESTED('second')}`],
    ['an argument', 'm.a.both(second=failing())'],
  ])('of %s before its turn is no unhandled rejection', async (_name, view) => {
    loggedErrors();
    const unhandled = vi.fn();
    process.once('unhandledRejection', unhandled);
    const first = deferred();
    const locals = { first: first.promise, data: { second: failing() }, unused: failing(), failing };
    const html = rendered(view, locals, { 'modules/a/both.md': md({ Template: NESTED('$.second') }) });
    await tick();
    first.resolve();
    expect(await html).toBe('<b></b>');
    process.off('unhandledRejection', unhandled);
    expect(unhandled).not.toHaveBeenCalled();
  });
});

test('a query among the locals, which runs when it is awaited, runs only if the page waits for it', async () => {
  const started = [];
  class Query extends Promise {
    // biome-ignore lint/suspicious/noThenProperty: This is how a database client's lazy query is made.
    then(...callbacks) {
      started.push(this.name);
      return Promise.resolve(this.name).then(...callbacks);
    }
  }
  const query = (name) => Object.assign(new Query(() => {}), { name });
  const locals = { used: query('used'), unused: query('unused'), more: [query('listed')] };
  expect(await rendered('m.await(value=used let:value="name")= name', locals)).toBe('used');
  expect(started).toEqual(['used']);
});

describe('content that an `error` slot replaces sends none of its data', () => {
  const files = {
    'modules/a/live.md': md({
      Template:
        'm.head: meta(name=$.text)\nb(on:click=alert($.user[$.text]) on:keyup=$.on = true)\nif $.on\n  p= $.text',
      Attributes: 'text: string\nuser: { properties: { name: string } }',
    }),
    'modules/a/notes.md': md({ Template: 'b(on:click=alert($.user.notes))' }),
    'modules/a/name.md': md({ Template: 'b(on:click=alert($.user.name))' }),
  };
  const user = { name: 'Ada', notes: 'PLANTED' };

  test('in a block that is rendered alone', async () => {
    loggedErrors();
    const view = `
each text in ["PLANTED", "One", "Two"]
  m.await(value=Promise.resolve())
    block row
      m.a.live(text=text user=user)
      m.a.id
    = text === "PLANTED" && missing()
    p(slot="error")`;
    const { views } = siteOf(view, { ...files, 'modules/a/id.md': md({ Template: 'i(id=$id())' }) });
    const html = await views.renderBlockAsync('index', 'row', { user });
    expect(html).toMatch(/^(?!.*PLANTED).*"text":"One".*"text":"Two"/s);
    expect(new Set(html.match(/<i id="[^"]+"/g)).size).toBe(2);
  });

  describe.each([
    ['later', 'm.await(value=failing())'],
    ['at once', '= missing()'],
  ])('if it fails %s', (_when, failure) => {
    test.each([
      ['on a page', 'div', undefined],
      ['in a frame', 'm.frame#f', undefined],
      ["in a frame's answer", 'm.frame#f', 'f'],
    ])('%s', async (_where, around, $frame) => {
      loggedErrors();
      const view = `
${around}
  m.await
    m.a.live(text="PLANTED" user=user)
    m.a.notes(user=user)
    ${failure}
    div(slot="error"): m.a.name(user=user)
  m.await(value=Promise.resolve())
    m.a.live(text="Kept" user=user)
    p(slot="error")`;
      const html = await rendered(view, { user, failing, $frame }, files);
      expect(html).not.toContain('PLANTED');
      expect(html).toMatch(/<meta name="Kept".*"text":"Kept".*Ada/s);
    });
  });
});
