import { eachMapping, TraceMap } from '@jridgewell/trace-mapping';
import { expect, test } from 'vitest';
import { DELIVERIES, visit } from '../binding/support.ts';
import { cliProject } from '../cli/support.ts';
import { raw } from '../express/support.ts';
import { describeInBrowser } from '../support/browser.ts';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { listen, served, site, warnings } from '../support/site.ts';

const TEXTS = [
  ...[
    '<img src=x onerror=go()>',
    '"><u a="',
    "' a='b",
    '&amp; &lt &#60;',
    '</script><u>',
    '</style><u>',
    '<!--<script>',
  ],
  ...['</textarea></title><u>', '</head></body>', '--><u>', '<!--vg[0 p--><!--vg]-->', '<!--vg:ui.a-->', ']]>'],
  ...[
    "$& $` $' $1",
    '${go()} `',
    '#{go()} !{go()} #[u]',
    '\\ \\u0041 \\"',
    '*/ /* //',
    '\u2028\u2029',
    '😀 e\u0301 \u202e',
  ],
  ...['__proto__', 'constructor', '~', '~d0', '$d0', '%s %0A %', ' two  spaces ', 'a\nb\tc', '\u001b[2J\u009b'],
];

/** Each element with `data-text` holds the text as that attribute, and as its content. */
const PLACES = `
p(data-text=TEXT)= TEXT
p(data-text=\`\${TEXT}\`) #{TEXT}
p(data-text="" + TEXT) #[b= TEXT]
p(data-text=(TEXT ? TEXT : ''))= TEXT ? TEXT : ''
textarea(data-text=TEXT)= TEXT
m.ui.pass(data-text=TEXT)= TEXT
m.ui.spread(data-text=TEXT text=TEXT)
m.ui.spread&attributes({ 'data-text': TEXT, text: TEXT })
m.ui.give(text=TEXT let:item)
  p(data-text=item)= item
i(class=TEXT style=TEXT data-json={ text: TEXT })`.trim();

const placesFor = (name, indent = '') => PLACES.replaceAll('TEXT', name).replace(/^/gm, indent);
const PER_TEXT = 9;

const HELPERS = {
  pass: 'p\n  slot',
  spread: 'p&attributes(attributes)= $.text',
  give: 'slot(item=$.text)',
};

/** Runs in the browser. */
function readPage() {
  const all = (selector, read) => Array.from(document.querySelectorAll(selector), read);
  return {
    places: all('body [data-text]', (element) => [element.dataset.text, element.textContent]),
    others: all('i', (i) => [i.getAttribute('class'), JSON.parse(i.dataset.json).text]),
    strays: all('u, img', (element) => element.outerHTML),
  };
}

const pageOf = (texts) => ({
  places: texts.flatMap((text) => Array(PER_TEXT).fill([text, text])),
  others: texts.map((text) => [text, text]),
  strays: [],
});

describeInBrowser('awkward text, as Chromium reads it', (open) => {
  test('in a view, a module and the head', async () => {
    const head = 'm.head\n  meta(name="text" content=$.text)';
    const { page } = await visit(
      open,
      { ...HELPERS, a: `${head}\n${placesFor('$.text')}` },
      { body: `each text in texts\n${placesFor('text', '  ')}\n  m.ui.a(text=text)`, locals: { texts: TEXTS } },
    );
    expect(await page.evaluate(readPage)).toEqual(pageOf(TEXTS.flatMap((text) => [text, text])));
    expect(await page.$$eval('head meta', (tags) => tags.map(({ content }) => content))).toEqual(TEXTS);
  });

  test.for(Object.entries(DELIVERIES))('in live markup and the state, %s', async ([, delivery]) => {
    const a = {
      setup: 'window.sent = () => JSON.stringify([$.texts, $store]);',
      Attributes: 'texts: string[]',
      Template: [
        'button(on:click=$.texts = $.texts.concat($.texts).reverse())',
        `each text in $.texts\n${placesFor('text', '  ')}`,
      ].join('\n'),
    };
    const $store = Object.fromEntries(TEXTS.map((text) => [`${text}!`, text]));
    const { page, click, errors } = await visit(
      open,
      {
        ...HELPERS,
        a: { ...a, Template: a.Template.replace(/m\.ui\.spread&.*/, 'm.ui.spread(data-text=text text=text)') },
      },
      { body: 'm.ui.a(texts=texts)', locals: { texts: TEXTS, $store }, delivery },
    );
    expect(await page.evaluate(readPage)).toEqual(pageOf(TEXTS));
    expect(JSON.parse(await page.evaluate('sent()'))).toEqual([TEXTS, $store]);
    await click('button');
    expect(await page.evaluate(readPage)).toEqual(pageOf([...TEXTS, ...TEXTS].reverse()));
    expect(errors).toEqual([]);
  });

  test.for(Object.entries(DELIVERIES))('in styles, scripts and defaults, %s', async ([, delivery]) => {
    const cssString = (text) => `"${text.replace(/["\\#\p{Cc}]/gu, (it) => `\\${it.charCodeAt(0).toString(16)} `)}"`;
    const a = {
      Style: ['scss inline', TEXTS.map((text, index) => `.t${index} { font-family: ${cssString(text)} }`).join('\n')],
      Defaults: { texts: TEXTS },
      plain: `window.written = ${JSON.stringify(TEXTS)};`,
      Template: 'each text, index in $.texts\n  p(class="t" + index)= text',
    };
    const { page, errors } = await visit(open, { a }, { delivery });
    const [written, shown, styled, expected] = await page.evaluate((literals) => {
      const paragraphs = [...document.querySelectorAll('body > :not(script)')];
      const familyOf = (element) => getComputedStyle(element).fontFamily;
      const styled = paragraphs.map(familyOf);
      for (const [index, literal] of literals.entries()) paragraphs[index].style.fontFamily = literal;
      return [window.written, paragraphs.map((p) => p.textContent), styled, paragraphs.map(familyOf)];
    }, TEXTS.map(cssString));
    expect({ written, shown, styled, errors }).toEqual({ written: TEXTS, shown: TEXTS, styled: expected, errors: [] });
  });
});

test.for(['css', 'js'])('a %s map holds awkward code and file names as they are', async (kind) => {
  const name = `a b#%20'é"&`;
  const comment = `/*! ${TEXTS.filter((text) => !/\*\/|#\{/.test(text)).join(' ')} */`;
  const [file, code] = { css: [`${name}.scss`, `${comment}\na { top: 0 }`], js: [`${name}.js`, `${comment}\ngo();`] }[
    kind
  ];
  const sections = {
    css: { Style: `@use ${JSON.stringify(encodeURIComponent(name))} as a;` },
    js: { Scripts: `import ${JSON.stringify(`./${file}`)};` },
  };
  const { get } = served({
    'views/index.pug': htmlPage('m.ui.a'),
    'modules/ui/a.md': md(sections[kind]),
    [`modules/ui/${file}`]: code,
  });
  const map = new TraceMap((await get(`/vengeance.${kind}.map`).expect(200)).text);
  const index = map.sourcesContent.indexOf(code);
  // A map's sources are URLs.
  const url = new URL(map.sources[index], 'http://127.0.0.1/');
  expect(decodeURIComponent(url.pathname)).toBe(`/modules/ui/${file}`);
  const mapped = new Set();
  eachMapping(map, ({ source }) => mapped.add(source));
  expect(mapped).toContain(map.resolvedSources[index]);
});

test("no header of a route holds a request's text or a file's name", async () => {
  const { app, views } = served({
    'views/index.pug': htmlPage('m.ui.a'),
    'modules/ui/a.md': md({ Style: 'a { background: url("a%0D%0ASet-Cookie: b é.svg") }' }),
    'modules/ui/a\r\nSet-Cookie: b é.svg': '<svg/>',
  });
  const origin = await listen(app);
  const [image] = /vengeance\/[^")]*/.exec(views.css().code);
  const headersOf = async (url, given) => {
    const { status, headers } = await raw(origin, url, given);
    return { status, ...headers, date: undefined };
  };
  for (const route of ['/vengeance.css', '/vengeance.js', '/vengeance.css.map', `/${image}`]) {
    const plain = await headersOf(route, {});
    expect(plain.status).toBe(200);
    expect(JSON.stringify(plain)).not.toMatch(/cookie/i);
    for (const text of ['\r\nSet-Cookie: a', ...TEXTS].map(encodeURIComponent)) {
      const given = { 'If-None-Match': `"${text}`, 'Accept-Encoding': `${text};q=${text}` };
      expect(await headersOf(`${route}?v=${text}`, given)).toEqual(plain);
    }
  }
});

const COMMANDS = '\u001b]0;title\u0007\u001b[2J\u009b2J\b';
const CONTROL = /[^\P{Cc}\t\n]/u;

test('control characters from files, names and data reach no message or log', async () => {
  const files = {
    [`views/${COMMANDS}.pug`]: `p(a=) ${COMMANDS}\n  b(`,
    'views/index.pug': 'm.ui.a&attributes(data)\nm.ui(is=name)',
    'modules/ui/a.md': md({ Template: 'p', Style: `@warn "${COMMANDS}";\n@debug "${COMMANDS}";` }),
    'modules/ui/typed.md': md({ Attributes: 'n: number', Template: '- throw new Error(text)' }),
  };
  const logged = warnings();
  const { views, render } = site(files);
  const errors = [
    () => render({}, COMMANDS),
    () => render({}, `${COMMANDS}missing`),
    () => render({ data: { [COMMANDS]: 1 }, name: COMMANDS }),
    () => views.renderModule(COMMANDS),
    () => views.renderModule('ui.typed', { n: COMMANDS }),
    () => views.renderModule('ui.typed', { n: 1 }, { text: COMMANDS }),
    () => site({}, { [COMMANDS]: 1 }),
  ].map((action) => thrownBy(action).message);
  const { stdout, stderr } = await cliProject(files).run('check');
  expect(logged.length).toBeGreaterThan(1);
  for (const message of [...errors, ...logged, stdout + stderr]) {
    expect(message).toContain('2J');
    expect(message).not.toMatch(CONTROL);
  }
});
