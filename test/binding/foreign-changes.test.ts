import { expect, test } from 'vitest';
import { describeInBothBrowsers, describeInBrowser } from '../support/browser.ts';
import { consoleWarnings, texts, visit, WITHOUT_POLICY } from './support.ts';

/** Runs in the browser, and does as Chrome's translator does: it puts elements in the place of each text node. */
function translate() {
  const walker = document.createTreeWalker(document.querySelector('main'), NodeFilter.SHOW_TEXT);
  const nodes = [];
  while (walker.nextNode()) nodes.push(walker.currentNode);
  for (const node of nodes) node.replaceWith(Object.assign(document.createElement('font'), { textContent: node.data }));
}

describeInBothBrowsers('a page that others change', (open) => {
  test('shows each value once after it is translated, before the start or after', async () => {
    const Template =
      'h1= $.n\np Total: #{$.n} items\np\n  != `<b>${$.n}</b>`\nif $.n < 3\n  i few\nbutton(on:click=$.n++)';
    const body = `main: m.ui.a(n=1)\nscript.\n  (${`${translate}`.replace(/\s+/g, ' ')})();`;
    const { page, click, errors } = await visit(open, { a: Template }, { body, delivery: WITHOUT_POLICY });
    await click('button');
    expect(await texts(page, 'h1, p, i')).toEqual(['2', 'Total: 2 items', '2', 'few']);
    await page.evaluate(translate);
    await click('button');
    expect([await texts(page, 'h1, p, i'), errors]).toEqual([['3', 'Total: 3 items', '3'], []]);
  });

  test('keeps the text and the caret of a contenteditable, and no marker gets into its data', async () => {
    const Template = [
      'div#blur(contenteditable on:blur=$.blur = event.target.innerText)!= $.blur',
      'div#html(contenteditable on:input=$.html = event.target.innerHTML)!= $.html',
      'div#text(contenteditable on:input=$.text = event.target.innerText)',
      '  = $.text',
      'p #{$.blur}|#{$.html}|#{$.text}',
      'button(on:click=($.blur = $.html = $.text = "<i>x</i>"))',
    ].join('\n');
    const { page, click, html } = await visit(open, { a: { Defaults: { blur: '', html: '', text: '' }, Template } });
    for (const id of ['#blur', '#html', '#text']) {
      await page.focus(id);
      await page.keyboard.type('abc');
    }
    expect(await texts(page, 'div, p')).toEqual([
      'abc',
      'abc',
      'abc',
      expect.stringMatching(/^abc\|abc(<br>)?\|abc\n?$/),
    ]);
    await click('button');
    expect([await html('#blur'), await html('#html'), await html('#text')]).toEqual([
      '<i>x</i>',
      '<i>x</i>',
      '&lt;i&gt;x&lt;/i&gt;',
    ]);
  });

  test('does not take the press that opens a menu for one outside it', async () => {
    const Template = [
      'button#click(on:click=$.open = true) a',
      'button#down(on:mousedown=$.open = true) b',
      'button#key(on:keydown.enter=$.open = true) c',
      'label(on:click=$.open = true for="box") d',
      'input#box(type="checkbox")',
      'if $.open',
      '  nav(on:click.outside=($.open = false, $.closed++) on:keydown.enter.window=$.closed += 100) menu',
      'p= $.closed',
    ].join('\n');
    const { page, click } = await visit(open, { a: { Defaults: { open: false, closed: 0 }, Template } });
    const openers = [
      () => click('#click'),
      () => page.press('#click', 'Enter'),
      () => click('#down'),
      () => page.press('#key', 'Enter'),
      () => click('label'),
    ];
    for (const [closed, opener] of openers.entries()) {
      await opener();
      expect(await texts(page, 'nav, p')).toEqual(['menu', `${closed}`]);
      await click('p');
    }
    expect(await texts(page, 'nav, p')).toEqual(['5']);
  });
});

describeInBrowser('a page that others change', (open) => {
  test('finds a control or a link that has gained an icon or a wrapper before the start', async () => {
    const body = [
      'm.ui.a(one="" two="")',
      'script.',
      '  one.after(document.createElement("x-icon"));',
      '  const wrapper = document.createElement("div");',
      '  two.after(wrapper, document.createElement("button"));',
      '  wrapper.append(two);',
      '  document.querySelector("a").after(document.createElement("img"));',
    ].join('\n');
    const a =
      'input#one(bind:value=$.one)\ntextarea#two(bind:value=$.two)\np #{$.one}|#{$.two}\na(on:click=$.one += 0) more';
    const { page, errors } = await visit(open, { a }, { body, delivery: WITHOUT_POLICY });
    await page.fill('#one', '1');
    await page.fill('#two', '2');
    await page.click('a');
    expect([await texts(page, 'p'), errors]).toEqual([['10|2'], []]);
  });

  test('keeps the text after a value whose closing marker was deleted', async () => {
    const { page, click } = await visit(
      open,
      { a: 'p(contenteditable) Dear #{$.name}, hello\nbutton(on:click=$.name = "Bo")' },
      { body: 'm.ui.a(name="Al")' },
    );
    await page.$eval('p', (p) => {
      for (const node of [...p.childNodes].slice(2, 4)) node.remove();
    });
    await click('button');
    expect(await texts(page, 'p')).toEqual(['Dear Bo, hello']);
  });

  test('says so if its markers were stripped, and only then', async () => {
    const routes = (app) =>
      app.get('/stripped', (_req, res) =>
        res.render('index', (_error, html) => res.send(html.replace(/<!--.*?-->/g, ''))),
      );
    const { page, origin } = await visit(open, { a: 'button(on:click=$.n++)' }, { routes, goto: false });
    const warnings = consoleWarnings(page);
    for (const path of ['index', 'stripped']) await page.goto(`${origin}/${path}`);
    await expect.poll(() => warnings).toEqual([expect.stringContaining('comments were removed')]);
  });

  test('names extraModules for a module that only a fragment uses, and then starts it', async () => {
    const modules = { a: 'button(on:click=$.n++)', late: 'b(on:click=$.n++)= $.n' };
    for (const extraModules of [[], ['ui.late']]) {
      const delivery = { ...WITHOUT_POLICY, options: { extraModules } };
      const routes = (app) => app.get('/late', (_req, res) => res.renderModule('ui.late', { n: 1 }));
      const { page, click } = await visit(open, modules, { body: 'm.ui.a\n#host', delivery, routes });
      const warnings = consoleWarnings(page);
      await page.evaluate('fetch("/late").then(async (answer) => void (host.innerHTML = await answer.text()))');
      await click('b');
      expect([await texts(page, 'b'), warnings]).toEqual(
        extraModules.length > 0 ? [['2'], []] : [['1'], [expect.stringMatching(/m\.ui\.late.*extraModules/)]],
      );
    }
  });

  test('starts live HTML that is printed with != once', async () => {
    const modules = {
      a: 'div\n  != $.html\ni(on:click=$.html = "")',
      b: { setup: 'window.starts = (window.starts ?? 0) + 1;', Template: 'button(on:click=$.n++)= $.n' },
    };
    const routes = (app) =>
      app.get('/outer', (_req, res) => res.render('part', (_error, html) => res.render('index', { html })));
    const files = { 'views/part.pug': 'm.ui.b(n=1)' };
    const { page, origin, click } = await visit(open, modules, {
      body: 'm.ui.a(html=html)',
      files,
      routes,
      goto: false,
    });
    await page.goto(`${origin}/outer`);
    await click('button');
    expect([await texts(page, 'button'), await page.evaluate('starts')]).toEqual([['2'], 1]);
  });
});
