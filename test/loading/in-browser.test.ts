import { expect, test } from 'vitest';
import { describeInBothBrowsers } from '../support/browser.ts';
import { htmlPage, md } from '../support/project.ts';
import { listen, served } from '../support/site.ts';
import { COUNTER, LOADER, loading, loads, loggedErrors } from './support.ts';

const MODULES = {
  'modules/a/load.md': LOADER,
  'modules/a/counter.md': COUNTER,
  'modules/a/toggle.md': md({ Template: 'a.toggle(on:click=$.shut = !$.shut) Toggle\nsection(hidden=$.shut): slot' }),
  'modules/a/plain.md': md({ Template: 'm.head: meta(name="late")\nem', Scripts: 'document.title = "Script ran";' }),
  'modules/a/chart.md': md({
    Template: 'm.head\n  script(src="/library.js")\n  script(nonce="N") ran.push("inline")\nvar',
    Scripts: ['js setup', 'ran.push("setup");'],
  }),
  'modules/a/stepper.md': loading('const step = await load("step");', 'u(on:click=$.n += step.length)= $.n\nslot'),
  'modules/a/outer.md': md({
    Template:
      'm.a.stepper(bind:n=$.n)\n  s(on:click=$.n = 0) Reset\nm.await(value=load("tied") let:value)\n  q(on:click=$.n = value)= $.n',
  }),
};

describeInBothBrowsers('a streamed page', (open) => {
  async function visit(lines, { options = {}, before = (_app) => {}, around = htmlPage } = {}) {
    const control = loads();
    const { app } = served(
      { ...MODULES, 'views/index.pug': around(...lines) },
      {
        options,
        routes(app) {
          before(app);
          app.get('/', (req, res) => {
            res.set('Content-Security-Policy', "script-src 'self' 'nonce-N'");
            const cspNonce = options.assets === 'inline' ? 'N' : undefined;
            res.renderStream('index', { load: control.load, cspNonce, query: req.query });
          });
        },
      },
    );
    const { page, errors } = await open();
    const origin = await listen(app);
    const arrival = page.goto(origin, { waitUntil: 'commit' });
    const texts = (selector) =>
      page.evaluate((all) => [...document.querySelectorAll(all)].map((one) => one.textContent), selector);
    const shows = (selector, ...expected) => expect.poll(() => texts(selector), { timeout: 60_000 }).toEqual(expected);
    /** Binding stamps the state of what it has started with an empty text node. */
    const isLive = () =>
      page.waitForFunction(() =>
        [...document.querySelectorAll('[data-vg-state]')].every(({ lastChild }) => lastChild.nodeValue === ''),
      );
    const click = (selector) => page.evaluate((one) => document.querySelector(one).click(), selector);
    return { ...control, page, errors, arrival, shows, isLive, click };
  }

  test.each(['bundle', 'split', 'inline'])(
    'is live before its parts, which are live when they come (%s)',
    async (assets) => {
      const lines = [
        'header: m.a.counter(n=0)',
        'm.a.toggle',
        '  m.await',
        '    m.a.load(n="first"): main: m.a.counter(n=10)',
        '    m.a.plain',
        '    m.await(value=load("inner") let:value)',
        '      p= value',
        '      i(slot="fallback") Inner',
        '    i(slot="fallback") Outer',
      ];
      const { page, errors, arrival, shows, isLive, click, finish } = await visit(lines, { options: { assets } });
      await arrival;
      await shows('i', 'Outer');
      await shows('[data-vg-state]', expect.any(String));
      await isLive();
      await click('header button');
      await shows('header button', '1');

      await finish('first');
      await shows('section i', 'Inner');
      await isLive();
      await click('main button');
      await shows('button', '1', '11');
      await shows('head meta[name=late], title', '', 'Script ran');
      expect(await page.evaluate(() => document.readyState)).toBe('loading');

      await finish('inner');
      await page.waitForLoadState();
      await click('.toggle');
      await shows('section[hidden] p, i, template', 'first', 'inner');
      expect(errors).toEqual([]);
    },
  );

  test('starts with a bundle that comes after its first part', async () => {
    const held = loads();
    const before = (app) => {
      // The hold must come ahead of the asset routes, which are mounted already.
      app.use('/vengeance.js', (_req, _res, next) => held.load('bundle').then(() => next()));
      app.router.stack.unshift(app.router.stack.pop());
    };
    const lines = ['a', 'b'].flatMap((n) => [
      `m.await(value=load("${n}"))`,
      '  m.a.counter(n=0)',
      '  i(slot="fallback")',
    ]);
    const { arrival, shows, isLive, click, finish } = await visit(lines, { before });
    await arrival;
    await finish('a');
    await shows('button', '0');
    await expect.poll(() => held.started.size).toBe(1);
    await held.finish('bundle');
    await isLive();
    await click('button');
    await shows('button', '1');
  });

  test('puts parts into tables, lists of options and drawings, in any order', async () => {
    const part = (name, content, fallback) => [
      `  m.await(value=load("${name}"))`,
      `    ${content}`,
      `    ${fallback}(slot="fallback")`,
    ];
    const { page, arrival, shows, finish } = await visit([
      'table',
      ...part('rows', 'tr: td a', 'tr'),
      '  tr: td b',
      'table: tbody: tr',
      ...part('cell', 'td c', 'td'),
      'select',
      ...part('option', 'option d', 'option'),
      'svg',
      ...part('shape', 'linearGradient: stop', 'g'),
    ]);
    await arrival;
    await finish('shape', 'option', 'cell', 'rows');
    await shows('table > tbody > tr, select > option, g', 'a', 'b', 'c', 'd');
    expect(await page.evaluate(() => document.querySelector('svg > *') instanceof SVGLinearGradientElement)).toBe(true);
  });

  test('gives a table the sections that it has when it comes whole', async () => {
    const table = (...lines) => ['table', '  m.await(value=slow)', ...lines.map((line) => `    ${line}`)];
    const { arrival, shows, finish } = await visit([
      '- const slow = load("slow")',
      ...table('thead: tr: th a', 'tr: td b', 'tfoot: tr: td c', 'tr(slot="fallback"): td wait'),
      ...table('tr: td d', 'template(slot="fallback")'),
    ]);
    await arrival;
    await finish('slow');
    await shows('table > * > tr', 'a', 'b', 'c', 'd');
    await shows('table > *', 'a', 'b', 'c', 'd');
  });

  test('that starts with a part, and has no `body` tag, keeps its head', async () => {
    const lines = ['doctype html', 'm.await(value=load("a"))', '  p a', '  p(slot="fallback") wait', 'p b'];
    const { arrival, shows, finish, errors } = await visit(lines, { around: (...all) => all.join('\n') });
    await arrival;
    await finish('a');
    await shows('head + body > p', 'a', 'b');
    expect(errors).toEqual([]);
  });

  test('keeps binding between modules that wait and those around them', async () => {
    const { arrival, started, shows, isLive, click, finish, errors, page } = await visit(['m.a.outer(n=1)']);
    await expect.poll(() => started.size, { timeout: 60_000 }).toBe(2);
    await finish('tied', 'step');
    await arrival;
    await page.waitForLoadState();
    await isLive();
    for (const [selector, text] of [
      ['u', '5'],
      ['s', '0'],
      ['q', 'tied'],
    ]) {
      await click(selector);
      await shows('u, q', text, text);
    }
    expect(errors).toEqual([]);
  });

  test.each([false, true])(
    "runs a part's `m.head` scripts once, in order, and first (after a frame: %s)",
    async (isFramed) => {
      const before = (app) =>
        app.get('/library.js', (_req, res) => res.type('js').send('(window.ran ??= []).push("library")'));
      const lines = [
        'm.frame#f(src="/?n=1")',
        `  if query.n && ${isFramed}`,
        '    m.a.chart',
        '  b= query.n',
        'm.await(value=query.n ?? load("chart"))',
        '  m.a.chart',
        '  i(slot="fallback")',
      ];
      const { arrival, page, shows, finish, errors } = await visit(lines, { before });
      await arrival;
      await shows('b', '1');
      await finish('chart');
      const ran = ['library', 'inline', 'setup', ...(isFramed ? ['setup'] : [])];
      await expect.poll(() => page.evaluate('window.ran'), { timeout: 20_000 }).toEqual(ran);
      expect(errors).toEqual([]);
    },
  );

  test('starts the inlined scripts that a frame brings while it streams', async () => {
    const before = (app) =>
      app.get('/widget', (_req, res) => {
        res.locals.cspNonce = 'N';
        res.renderModule('a.plain');
      });
    const lines = ['m.frame#f(src="/widget")', 'm.await(value=load("never"))', '  i(slot="fallback")'];
    const { arrival, page } = await visit(lines, { options: { assets: 'inline' }, before });
    await arrival;
    await expect.poll(() => page.evaluate('document.title'), { timeout: 20_000 }).toBe('Script ran');
  });

  test('has frames that work while it streams, in a part too', async () => {
    const { arrival, shows, click, finish, isLive } = await visit([
      'm.await(value=query.n ? 1 : load("frame"))',
      '  m.frame#f',
      '    a(href="/?n=5") Next',
      '    m.a.counter(n=Number(query.n ?? 0))',
      '  i(slot="fallback")',
      'm.await(value=load("never"))',
      '  i(slot="fallback") Waiting',
    ]);
    await arrival;
    await finish('frame');
    await shows('button', '0');
    await isLive();
    await click('a');
    await shows('button', '5');
    await click('button');
    await shows('button, i', '6', 'Waiting');
  });

  test('has live modules around, within and in place of content that may fail, in a frame and its answer', async () => {
    loggedErrors();
    const { arrival, shows, click, isLive, errors } = await visit([
      '- const n = Number(query.n ?? 0)',
      'm.frame#f',
      '  a#next(href="/?n=5") Next',
      '  m.a.toggle',
      '    m.await(value=Promise.resolve())',
      '      main: m.a.counter(n=n)',
      '      m.await',
      '        m.a.counter(n=-1)',
      '        m.await(value=Promise.reject(new Error("Down")))',
      '        aside(slot="error"): m.a.counter(n=n + 10)',
      '      p(slot="error")',
    ]);
    await arrival;
    for (const n of [0, 5]) {
      await shows('button', `${n}`, `${n + 10}`);
      await isLive();
      for (const selector of ['main button', 'aside button', '.toggle']) await click(selector);
      await shows('[hidden] button', `${n + 1}`, `${n + 11}`);
      if (n === 0) await click('#next');
    }
    expect(errors).toEqual([]);
  });
});
