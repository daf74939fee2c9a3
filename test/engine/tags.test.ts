import { describe, expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, md } from '../support/project.ts';
import { listen, served, site } from '../support/site.ts';
import { CARD_SITE, classesIn, plain, scripted, styled } from './support.ts';

const MODULES = {
  'modules/ui/bare.md': plain('p'),
  'modules/ui/style.md': styled('style'),
  'modules/ui/script.md': md({ Scripts: 'go();' }),
  'modules/ui/both.md': scripted('both'),
  'modules/ui/first.md': md({ Style: ['scss inline', '.first { top: 0 }'] }),
  'modules/ui/layout.md': plain(htmlPage('slot')),
  'views/other.pug': 'm.ui.both',
};
const LINK = '<link rel="stylesheet" href="/vengeance.css?v=HASH">';
const SCRIPT = '<script src="/vengeance.js?v=HASH" defer></script>';

function linked(view, locals = {}, options = {}) {
  const { render } = site({ ...MODULES, 'views/index.pug': view }, { assetBase: '/', dev: false, ...options });
  return render(locals).replace(/\?v=\w+/g, '?v=HASH');
}

const headOf = (html) => /<head>(.*?)<\/head>/is.exec(html)[1];

describe('with the bundle', () => {
  test.each([
    ['p', ''],
    ['m.ui.bare', ''],
    ['m.ui.style', LINK],
    ['m.ui.script', SCRIPT],
    ['m.ui.both', LINK + SCRIPT],
    ['if false\n      m.ui.style', LINK],
    ['m.ui.first', '<style>.first{top:0}</style>'],
  ])('a page with %j gets %j', (body, tags) => {
    expect(headOf(linked(htmlPage(body)))).toBe(tags);
  });

  test.each([
    ['m.ui.layout\n  m.ui.style', ''],
    ['html\n  head\n    title a\n  m.ui.style', '<title>a</title>'],
    ['<html><head><title>a</title></head>\nm.ui.style', '<title>a</title>'],
    ['<HEAD>\n</HEAD>\nm.ui.style', '\n'],
    ['mixin top\n  head\n+top\nm.ui.style', ''],
    ['head\nhead\nm.ui.style', ''],
    ['head\nm.head\n  title a\nm.ui.style', '<title>a</title>'],
  ])('the tags end the first head of %j', (view, before) => {
    const html = linked(view);
    expect([headOf(html), html.split(LINK).length]).toEqual([before + LINK, 2]);
  });

  test('a head in data, a comment or a script is not the head', () => {
    const data = '<head></head>';
    const html = linked('!= data\n// </head>\nscript.\n  "</head>"\nhead\nm.ui.style', { data });
    expect(html).toContain(`${data}<!-- </head>--><script>"</head>"</script><head>${LINK}</head>`);
    expect(linked('!= data\nm.ui.style', { data })).not.toContain('<link');
  });

  test.each([
    ['link(rel="stylesheet" href="/vengeance.css")', SCRIPT],
    ['link(rel="stylesheet" href=base + "/vengeance.css?x")', SCRIPT],
    ["<link href='vengeance.css' rel=stylesheet>", SCRIPT],
    ['script(src="/vengeance.js")', LINK],
    ['link(rel="preload" href="/vengeance.css")', LINK + SCRIPT],
    ['link(rel="stylesheet" href="/my-vengeance.css")', LINK + SCRIPT],
    ['// <script src="/vengeance.js"></script>', LINK + SCRIPT],
    ['p= \'<script src="/vengeance.js">\'', LINK + SCRIPT],
  ])('a page that writes %s gets %s', (own, tags) => {
    expect(headOf(linked(htmlPage(own, 'm.ui.both'), { base: '/shop' }))).toBe(tags);
  });

  test('a link that the page writes only at times counts only then', () => {
    const view = htmlPage('if own', '  link(rel="stylesheet" href="/vengeance.css")', 'm.ui.style');
    expect([true, false].map((own) => headOf(linked(view, { own })))).toEqual(['', LINK]);
  });

  test('assetBase stays text', () => {
    expect(linked(htmlPage('m.ui.style'), {}, { assetBase: '/a"$&' })).toContain('href="/a&quot;$&amp;/vengeance.css');
  });

  test('a fragment gets no tags', () => {
    expect(linked('m.ui.both')).toBe('<p class="both">both</p><!--vg:ui.both-->');
  });

  test('an `inline` fence is not in the bundle, so a fragment brings it', () => {
    const { views, render } = site({ ...MODULES, 'views/index.pug': 'm.ui.first' }, { assetBase: '' });
    expect([classesIn(views.css().code), classesIn(render())]).toEqual([['both'], ['first']]);
  });

  test.each([true, false])('a view outside the views folders brings what the bundle lacks (dev: %s)', (dev) => {
    const files = { ...MODULES, 'outside.pug': htmlPage('m.ui.both', 'm.ui.style') };
    const { views, at, write } = site(files, { assetBase: '', dev, revalidate: 0 });
    const html = views.renderFile(at('outside.pug'));
    expect([classesIn(html), html.includes('/vengeance.css')]).toEqual([['style'], true]);
    write('views/new.pug', 'm.ui.style');
    expect(classesIn(views.renderFile(at('outside.pug')))).toEqual([]);
  });
});

describe.each([{ assetBase: undefined }, { assets: 'inline' }])('inlining, with %j', (options) => {
  test('a page holds the assets of just its own modules, once', () => {
    const head = headOf(linked(htmlPage('m.ui.style', 'm.ui.style', 'm.ui.script', 'm.ui.first'), {}, options));
    expect(head).toMatch(/^<style>[^<]*<\/style><script>.*go\(\).*<\/script>$/s);
    expect(classesIn(head)).toEqual(['first', 'style']);
    expect(head).not.toContain('both');
  });

  test('a fragment brings its own, after its markup', () => {
    expect(linked('m.ui.style', { cspNonce: 'n' }, options)).toBe(
      '<p class="style">style</p><style nonce="n">.style{color:red}</style>',
    );
  });
});

test('when inlining, a url() file becomes a data: URL', () => {
  const files = { 'modules/ui/a.md': md({ Style: 'a { background: url(dot.png) }' }), 'modules/ui/dot.png': 'dot' };
  expect(site(files).views.renderModule('ui.a')).toContain(`data:image/png;base64,${btoa('dot')}`);
});

describeInBrowser('in a browser', (open) => {
  test('what the bundle lacks comes after what it holds', async () => {
    const parts = (name, template) =>
      md({ Template: template, Style: `p { color: ${name} }`, Scripts: `document.title += '${name};';` });
    const { app, at } = served({
      'views/index.pug': 'm.ui.inner',
      'outside.pug': htmlPage('m.ui.outer'),
      'modules/ui/inner.md': parts('red', 'p'),
      'modules/ui/outer.md': parts('blue', 'm.ui.inner'),
    });
    app.get('/out/side', (_req, res) => res.render(at('outside.pug')));
    const { page } = await open();
    await page.goto(`${await listen(app)}/out/side`);
    const color = await page.locator('p').evaluate((element) => getComputedStyle(element).color);
    expect([color, await page.title()]).toEqual(['rgb(0, 0, 255)', 'red;blue;']);
  });

  test.each(['bundle', 'inline'])('assets: %s works under a mount path and a strict policy', async (assets) => {
    const card = md({
      Template: 'p',
      Style: 'p { color: red; &::after { content: "</style>"; } }',
      Scripts: 'document.title = "</script><!--";',
    });
    const { app, views } = served({ ...CARD_SITE, 'modules/ui/card.md': card }, { options: { assets } });
    app.use('/shop', views, (_req, res) => {
      res.set('Content-Security-Policy', "script-src 'nonce-abc'; style-src 'nonce-abc'");
      res.render('index', { cspNonce: 'abc' });
    });
    const { page, errors } = await open();
    await page.goto(`${await listen(app)}/shop/a/b`);
    const color = await page.locator('p').evaluate((element) => getComputedStyle(element).color);
    expect([color, await page.title(), errors]).toEqual(['rgb(255, 0, 0)', '</script><!--', []]);
  });
});
