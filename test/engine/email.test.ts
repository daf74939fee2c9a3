import pug from 'pug';
import { describe, expect, test } from 'vitest';
import { withVengeance } from '../../src/index.ts';
import { htmlPage, md } from '../support/project.ts';
import { served, site } from '../support/site.ts';

const mail = (...lines) => `//- @email\n${htmlPage(...lines)}`;
const NOTE = { 'modules/mail/note.md': md({ Template: 'p Hi', Style: 'p { color: red }' }) };
const STYLED = '<!DOCTYPE html><html><head></head><body><p style="color: red;">Hi</p></body></html>';

/** The mail of one module. */
function mailOf(sections, locals = {}, options = {}) {
  const files = { 'views/index.pug': mail('m.mail.note'), 'modules/mail/note.md': md(sections) };
  const html = site(files, options).render(locals);
  return {
    html,
    head: /<head>(.*)<\/head>/s.exec(html)[1].replace(/\s+/g, ' '),
    body: /<body>(.*)<\/body>/s.exec(html)[1],
  };
}

describe('a mail carries its styles in attributes', () => {
  const files = { ...NOTE, 'views/index.pug': mail('m.mail.note') };

  test.each([{}, { assetBase: 'https://cdn.example.com' }, { assets: 'inline' }, { dev: false }, { liveReload: true }])(
    'however it is rendered, with %j',
    async (options) => {
      const { app, views, get } = served(files, { options, locals: { cspNonce: 'abc' } });
      const fromApp = await new Promise((done) => app.render('index', (_error, html) => done(html)));
      const all = [(await get('/index')).text, fromApp, views.renderFile('index'), views.compileFile('index')()];
      expect([...all, views.render(mail('m.mail.note'))]).toEqual(Array(5).fill(STYLED));
    },
  );

  test('through stock Pug', () => {
    const { at } = site({ ...files, 'views/child.pug': 'extends index', 'views/page.pug': htmlPage('m.mail.note') });
    const options = withVengeance({}, { modules: at('modules') });
    expect(pug.renderFile(at('views/child.pug'), { ...options })).toBe(STYLED);
    expect(pug.renderFile(at('views/page.pug'), { ...options })).toContain('<style>');
  });

  test('in one of its blocks', () => {
    const { views } = site({ ...NOTE, 'views/index.pug': mail('block text', '  m.mail.note') });
    expect(views.renderBlock('index', 'text')).toBe('<p style="color: red;">Hi</p>');
  });
});

test.each([
  ['//- @email', true],
  ['\uFEFF//-@email \r', true],
  ['//-\n  @email', true],
  ['//- @email\n  is the mark of a mail', false],
  ['//- @emails', false],
  ['//- see @email', false],
  ['// @email', false],
])('the comment %j marks a mail: %s', (comment, isMail) => {
  const { render } = site({ ...NOTE, 'views/index.pug': `${comment}\nm.mail.note` });
  expect(render().includes('style="color: red;"')).toBe(isMail);
});

test('a view that extends a mail is one, and a view that includes one is not', () => {
  const { render } = site({
    ...NOTE,
    'views/base.pug': mail('block text'),
    'views/middle.pug': 'extends base',
    'views/index.pug': 'extends middle\nblock text\n  m.mail.note',
    'views/part.pug': '//- @email\nm.mail.note',
    'views/preview.pug': htmlPage('include part'),
  });
  expect(render()).toBe(STYLED);
  expect(render({}, 'preview')).toMatch(/<style>.*<p>Hi<\/p>/s);
});

test("a mail that calls no module is Pug's own output", () => {
  const source = '//- @email\nstyle p { color: red }\nbr\np(title="") {{a}}';
  expect(site({ 'views/index.pug': source }).render()).toBe(pug.render(source));
});

describe('the cascade', () => {
  test.each([
    ['specificity', '#a { color: red } p { color: blue; top: 0 }', 'top: 0; color: red;'],
    ['importance', 'p { color: red !important } #a { color: blue }', 'color: red;'],
    ['position', 'p:first-child { color: red } p:not(#a) { color: blue }', 'color: red;'],
    ['nesting', 'body { & > p { color: red } }', 'color: red;'],
    [
      'layers',
      '@layer a, b; p { top: 0 } @layer b { p { color: red; top: 1px } } @layer a { p { color: blue } }',
      'color: red; top: 0;',
    ],
    ['variables', ':root { --ink: red } p { color: var(--ink); top: var(--none, 1px) }', 'color: red; top: 1px;'],
    [
      'variables in a circle',
      'p { --a: var(--b); --b: var(--a); top: var(--a) }',
      '--a: var(--b); --b: var(--a); top: var(--a);',
    ],
    ['a variable that is `initial`', 'p { --a: initial; top: var(--a, 1px) }', 'top: 1px;'],
    [
      'registered variables',
      '@property --a { syntax: "*"; inherits: false; initial-value: solid } body { --a: none } p { border: var(--a) }',
      'border: solid;',
    ],
    [
      'new notations for colours',
      ':root, :host { --a: oklch(62.8% 0.2577 29.23) } p { color: var(--a); border: 1px solid rgb(0 0 0 / 50%); fill: url(#abcd) #0000 }',
      'color: #ff0000; border: 1px solid rgba(0, 0, 0, 0.5); fill: url(#abcd) rgba(0, 0, 0, 0);',
    ],
    ['a long list', 'p { font-family: a, b, c, d }', 'font-family: a, b, c, d;'],
    ['a quote in a string', `p { font-family: "Ada's; hand"; top: 0 }`, "font-family: 'Ada\\27 s\\3b  hand'; top: 0;"],
    ['quotes', 'p { font-family: "A & B" }', "font-family: 'A &amp; B';"],
  ])('%s', (_name, css, style) => {
    expect(mailOf({ Template: 'p#a', Style: ['css', css] }).body).toBe(`<p id="a" style="${style}"></p>`);
  });

  test("a template's own style comes last", () => {
    const { body } = mailOf({ Template: 'p(style="color: blue")', Style: 'p { color: red }' });
    expect(body).toBe('<p style="color: red; color: blue"></p>');
  });

  test('but for important rules', () => {
    const Style = 'p { color: red !important; top: 0 }';
    const { body } = mailOf({ Template: 'p(style="color: blue")', Style });
    expect(body).toBe('<p style="top: 0; color: blue; color: red;"></p>');
  });

  test('rows are matched within the `tbody` that a browser adds, which is printed only if it has a style', () => {
    const Template = 'table.a\n  caption\n  tr: td\n  // b\n  tr\ntable.b: tr';
    const { body } = mailOf({ Template, Style: '.a > * > * > * { top: 0 } .b > tbody { left: 0 }' });
    expect(body).toBe(
      '<table class="a"><caption></caption><tr><td style="top: 0;"></td></tr><!-- b--><tr></tr></table>' +
        '<table class="b"><tbody style="left: 0;"><tr></tr></tbody></table>',
    );
  });

  test('a class is matched though it is escaped', () => {
    const { body } = mailOf({ Template: 'p(class="a&>b")', Style: ['css', '.a\\&\\>b { top: 0 }'] });
    expect(body).toBe('<p class="a&amp;&gt;b" style="top: 0;"></p>');
  });

  test('an image is embedded, since no route serves it', () => {
    const { render } = site({
      'views/index.pug': mail('m.mail.note'),
      'modules/mail/note.md': md({ Template: 'p', Style: 'p { background: url(dot.png); top: 0 }' }),
      'modules/mail/dot.png': 'PNG',
    });
    expect(render()).toMatch(/<p style="background: url\('?data:image\/png;base64,UE5H'?\); top: 0;">/);
  });
});

describe('what an attribute cannot say stays in the head', () => {
  test('and outranks the attributes', () => {
    const Style =
      'a, a:hover { color: red } @media (width <= 600px) { a { color: blue } } @keyframes k { 12.5% { top: 0 } }';
    const { head, body } = mailOf({ Template: 'a', Style: ['css', Style] });
    expect(body).toBe('<a style="color: red;"></a>');
    expect(head).toBe(
      '<style>a:hover { color: red !important; } @media (max-width: 600px) { a { color: blue !important; } } ' +
        '@keyframes k { 12.5% { top: 0; } }</style>',
    );
  });

  test('unless it styles a class that this mail does not have', () => {
    const Style = '.a:hover { top: 0 } @media print { .b { top: 1px } .client .c, .d { top: 2px } }';
    const headOf = (name) => mailOf({ Template: 'p(class=name)', Style }, { name }).head;
    expect(['a', 'c', 'other'].map(headOf)).toEqual([
      '<style>.a:hover { top: 0 !important; }</style>',
      '<style>@media print { .client .c, .d { top: 2px !important; } }</style>',
      '',
    ]);
  });

  test('with the variables that it reads', () => {
    const { head } = mailOf({ Template: 'a', Style: ':root { --ink: red; top: 0 } a:hover { color: var(--ink) }' });
    expect(head).toMatch(/:root \{ --ink: red;? \}.*a:hover/);
  });

  test('and those that they read, but no others', () => {
    const Style = ':root { --red: red; --ink: var(--red); --idle: 0 } p { --gap: 0 } a:hover { color: var(--ink) }';
    expect(mailOf({ Template: 'a', Style }).head.match(/--\w+(?=:)/g)).toEqual(['--red', '--ink']);
  });

  test.each([
    ['.row > *', 'row', 'other'],
    ['.a.b', 'b a', 'a'],
    ['.group > .a', 'group a', 'a'],
    ['.check:checked + .a ~ p', 'check a', 'a'],
    ['.client .row>p', 'row', 'client'],
    ['.client\n\t.a:not(.b)', 'a', 'client b'],
  ])('%j stays with the classes %j, and goes with %j', (selector, enough, tooFew) => {
    const Style = ['css', `@media print { ${selector} { top: 0 } }`];
    const isKept = (name) => mailOf({ Template: 'p(class=name)', Style }, { name }).head !== '';
    expect([enough, tooFew].map(isKept)).toEqual([true, false]);
  });

  test('and a scope becomes a class', () => {
    const { head, body } = mailOf({
      Template: 'p.a',
      Style: ['scss scoped', 'p { top: 0; @media print { top: 1px } }'],
    });
    const [, scope] = /p\.(vg-\w+)/.exec(head);
    expect(body).toBe(`<p class="a ${scope}" style="top: 0;"></p>`);
  });
});

test('a live module leaves no script, marker or state', () => {
  const { html, body } = mailOf({
    Defaults: '{ "count": 1, "items": ["a"], "hidden": "SECRET" }',
    Template:
      'button(on:click="$.count++")= $.count\ninput(bind:value=$.count)\neach item in $.items\n  i(on:click=$.items.pop())= item\nif $.count > 1\n  b= $.hidden'.replaceAll(
        '"',
        '',
      ),
    Style: ['scss scoped', 'i { top: 0 }'],
    Scripts: 'console.log(1);',
  });
  expect(body).toBe('<button>1</button><input value="1"><i style="top: 0;">a</i>');
  expect(html).not.toMatch(/<script|vg|SECRET/);
});

test("a reader's text stays text, and Outlook's comments stay", () => {
  const text = '{{ "><b>&amp; }} <% JUICE_CODE_BLOCK_0_ %> } p { top: 9px';
  const Template = 'p(title=text style=text)= text\n<!--[if mso]><table><![endif]-->\nimg(alt="")';
  const escaped = '{{ &quot;&gt;&lt;b&gt;&amp;amp; }} &lt;% JUICE_CODE_BLOCK_0_ %&gt; } p { top: 9px';
  expect(mailOf({ Template, Style: 'p { top: 0 }' }, { text }).body).toBe(
    `<p title="${escaped}" style="top: 0; ${escaped}">${escaped}</p><!--[if mso]><table><![endif]--><img alt="">`,
  );
});

test("Outlook's empty tags take in nothing that follows them", () => {
  const { body } = mailOf({ Template: '<w:anchorlock/><center>a</center>', Style: 'p { top: 0 }' });
  expect(body).toBe('<w:anchorlock></w:anchorlock><center>a</center>');
});

describe("the site's bundle", () => {
  const module = (name) => [
    `modules/ui/${name}.md`,
    md({ Template: 'p', Style: `.${name} { top: 0 }`, Scripts: `window.${name} = 1;` }),
  ];
  const files = {
    ...Object.fromEntries(['inMail', 'inFooter', 'inLayout', 'inBoth', 'inPage'].map(module)),
    'views/mail/layout.pug': htmlPage('m.ui.inLayout', 'block text'),
    'views/mail/footer.pug': 'm.ui.inFooter',
    'views/mail/welcome.pug':
      '//- @email\nextends layout\nblock text\n  m.ui.inMail\n  include footer\n  include ../logo',
    'views/logo.pug': 'm.ui.inBoth',
    'views/index.pug': htmlPage('m.ui.inPage', 'include logo'),
  };

  test('leaves out what only mails reach, also through their layouts and partials', () => {
    const { views, write } = site(files);
    const names = () =>
      [views.css(), views.js()].map(({ code }) => [...new Set(code.match(/\bin[A-Z][a-z]+/g))].sort());
    expect(names()).toEqual([
      ['inBoth', 'inPage'],
      ['inBoth', 'inPage'],
    ]);
    write('views/about.pug', 'include mail/footer');
    expect(names()[0]).toEqual(['inBoth', 'inFooter', 'inPage']);
  });

  test.each([true, false])('and such a partial, rendered alone, brings its own styles (dev: %s)', async (dev) => {
    const { get } = served(files, { options: { dev } });
    await get('/vengeance.css');
    expect((await get('/mail%2Ffooter')).text).toContain('<style>.inFooter');
  });
});
