import express from 'express';
import { expect, test } from 'vitest';
import { describeInBothBrowsers, describeInBrowser } from '../support/browser.ts';
import { htmlPage } from '../support/project.ts';
import { framed } from './support.ts';

const view = (...lines) => ({ 'views/index.pug': htmlPage(...lines) });

describeInBrowser('a request for frames', (open) => {
  test('is what the browser would have sent', async () => {
    const bodies = [];
    const routes = (app) =>
      app.post('/save', express.text({ type: 'multipart/*' }), (req, res) => {
        bodies.push(req.body);
        res.status(204).end();
      });
    const t = await framed(
      open,
      view(
        'form#outer(data-frame="f" action="/index?old=1"): input(name="q" value="a b&c")',
        'm.frame#f(tag="form" method="post" action="/save")',
        '  each name in ["id", "action", "method", "reset"]',
        '    input(name=name value=name required)',
        '  textarea(name="text")= "a\\nb"',
        '  input(type="file" name="file")',
        '  button#plain(name="via" value="plain")',
        '  button#files(formenctype="multipart/form-data")',
        '  button#get(formmethod="get" formaction="/index" formnovalidate)',
        'button#far(form="outer" name="via" value="far")',
      ),
      { routes },
    );
    await t.page.setInputFiles('[type=file]', { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('BYTES') });
    await t.follow('#plain');
    await t.follow('#files');
    expect({ ...bodies[0] }).toEqual({
      ...{ id: 'id', action: 'action', method: 'method', reset: 'reset' },
      ...{ text: 'a\r\nb', file: 'a.txt', via: 'plain' },
    });
    expect(bodies[1]).toMatch(/filename="a.txt".*BYTES/s);

    await t.page.fill('[name=id]', '');
    await t.follow('#plain');
    await t.follow('#get');
    await t.follow('#far');
    expect(t.sent().slice(1)).toEqual([
      'POST /save [f]',
      'POST /save [f]',
      'GET /index?id=&action=action&method=method&reset=reset&text=a%0D%0Ab&file=a.txt [f]',
      'GET /index?q=a+b%26c&via=far [f]',
    ]);
    expect([await t.heard(), t.errors]).toEqual([Array(4).fill('frame:load f'), []]);
  });

  test('aims where `data-frame` says, and leaves the rest to the browser', async () => {
    const t = await framed(
      open,
      view(
        'nav(data-frame="a b"): a#both(href="?n=1"): b',
        'a#outside(href="?n=9")',
        'm.frame#a',
        '  p= n',
        '  m.frame#inner: a#own(href="?n=2")',
        '  a#other(href="?n=3" data-frame="b")',
        '  form: button#aimed(data-frame="b" name="n" value="4")',
        '  a.left(href="http://127.0.0.1:9/")',
        '  a.left(href="mailto:a@example.com")',
        '  a.left(href="#a")',
        '  a.left(href="#")',
        '  a.left(href="?n=9" target="_blank")',
        '  a.left(href="?n=9" download)',
        '  a.left(href="?n=9" data-frame=["miss", "ing"].join(""))',
        '  p(data-frame="none"): a.left(href="?n=9")',
        '  form(method="dialog"): button.left',
        '  form: button.left(formtarget="_blank")',
        '  form: button.left(data-frame="none")',
        '  a#prevented(href="?n=9")',
        'm.frame#b: p= n',
      ),
    );
    const warnings = [];
    t.page.on('console', (message) => warnings.push(message.text()));
    for (const selector of ['#both b', '#own', '#other', '#aimed']) await t.follow(selector);
    await t.shows('#a > p:first-child, #b p', '1|4');

    const taken = await t.page.evaluate(() => {
      const found = [];
      const note = (event) => {
        if (event.type === 'click' && event.target.form) return;
        found.push(event.defaultPrevented);
        event.preventDefault();
      };
      for (const type of ['click', 'submit']) addEventListener(type, note);
      for (const element of document.querySelectorAll('.left, #outside')) element.click();
      for (const key of ['ctrlKey', 'metaKey', 'shiftKey', 'altKey']) {
        own.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true, [key]: true }));
      }
      document.addEventListener('click', (event) => event.preventDefault());
      prevented.click();
      return found;
    });
    expect(taken).toEqual([...Array(16).fill(false), true]);
    await t.idle();
    expect(t.sent().slice(1)).toEqual([
      'GET /index?n=1 [a b]',
      'GET /index?n=2 [inner]',
      'GET /index?n=3 [b]',
      'GET /index?n=4 [b]',
    ]);
    expect(warnings).toEqual([expect.stringContaining('no frame "missing"')]);
  });

  test('`data-confirm` asks first, also where the browser then takes over', async () => {
    const t = await framed(
      open,
      view(
        'm.frame#f',
        '  a(href="?n=1" data-confirm="Link?")',
        '  form(method="post" data-confirm="Form?")',
        '    button#form',
        '    button#own(data-confirm="Button?")',
        '    button#whole(data-frame="none")',
      ),
    );
    const questions = [];
    let agrees = false;
    t.page.on('dialog', (dialog) => questions.push(dialog.message()) && (agrees ? dialog.accept() : dialog.dismiss()));
    for (const selector of ['a', '#form', '#own', '#whole']) await t.follow(selector);
    agrees = true;
    await t.follow('#own');
    expect(questions).toEqual(['Link?', 'Form?', 'Button?', 'Form?', 'Button?']);
    expect(t.sent()).toEqual(['GET /index', 'POST /index [f]']);
  });

  test('`data-submit` sends once typing pauses, and never loses a key', async () => {
    const t = await framed(
      open,
      view(
        'm.frame#f',
        '  form(data-submit="input"): input#q(name="q" value=q && q.trim() pattern="[^!]*")',
        '  form(data-submit="change"): input#c(name="c")',
        '  form(data-submit="input" method="post" action="?hold=draft"): input#d(name="d" value=d)',
        '  p= [q, c, d].join("")',
      ),
    );
    await t.page.clock.install();
    await t.page.clock.pauseAt(Date.now() + 60_000);
    const type = async (selector, text, milliseconds = 300) => {
      await t.page.locator(selector).pressSequentially(text);
      await t.page.clock.runFor(milliseconds);
    };
    await type('#q', 'a', 200);
    await type('#q', 'b ');
    await t.shows('p', 'ab ');
    await t.sees('[q.value, q.selectionStart, document.activeElement.id]', ['ab ', 3, 'q']);
    await type('#q', '!');
    await type('#c', 'x');
    await t.page.keyboard.press('Tab');
    await t.page.clock.runFor(300);
    await t.shows('p', 'x');

    await type('#d', '1');
    await t.arrival('draft');
    await type('#d', '2');
    await t.release('draft');
    await t.shows('p', '1');
    await t.page.clock.runFor(300);
    await t.release('draft');
    await t.shows('p', '12');
    expect(t.sent().slice(1)).toEqual([
      'GET /index?q=ab+ [f]',
      'GET /index?c=x [f]',
      ...Array(2).fill('POST /index?hold=draft [f]'),
    ]);

    await t.page.fill('#q', '');
    const keyboard = await t.page.context().newCDPSession(t.page);
    await keyboard.send('Input.imeSetComposition', { text: 'ni', selectionStart: 2, selectionEnd: 2 });
    await t.page.clock.runFor(900);
    await t.idle();
    expect(t.sent()).toEqual([]);
    await t.page.clock.runFor(200);
    await t.shows('p', 'ni');
    await keyboard.send('Input.insertText', { text: '你' });
    await t.sees('q.value', '你');
  });
});

describeInBothBrowsers('a bad line', (open) => {
  test('slow and reordered answers, a lost connection, and a token that changes', async () => {
    let [saved, token, isCut] = [0, 0, false];
    const routes = (app) => {
      app.use((req, res, next) => {
        if (isCut) return req.socket.destroy();
        if (req.method === 'POST' && req.body.token !== `${token}`) return res.status(403).send('Forged');
        if (req.method === 'POST') [saved, token] = [saved + 1, token + 1];
        Object.assign(res.locals, { saved, token });
        next();
      });
    };
    const t = await framed(
      open,
      view(
        'm.frame#note(always): p= n',
        'm.frame#f',
        '  p #{n} #{saved}',
        '  a#slow(href="?n=slow&hold=get")',
        '  a#quick(href="?n=quick")',
        '  form(method="post" action="?n=posted&hold=post")',
        '    input(type="hidden" name="token" value=token)',
        '    button#save',
        'm.frame#outer(morph=false)',
        '  a#again(href="?n=outer")',
        '  m.frame#g: a#late(href="?n=late&hold=late")= n',
        '  if !n',
        '    m.frame#gone: a#lost(href="?hold=gone")',
      ),
      { routes, options: { dev: false } },
    );
    t.sent();

    await t.press('#slow');
    await t.arrival('get');
    await t.sees('f.ariaBusy', 'true');
    await t.follow('#quick');
    await t.release('get');
    await t.shows('#f p', 'quick 0');
    expect([t.sent().length, await t.heard()]).toEqual([2, ['frame:load f']]);

    for (const count of [1, 2]) {
      await t.press('#save');
      await t.press('#save');
      await t.release('post');
      await t.shows('#f p', `posted ${count}`);
      expect(t.sent()).toHaveLength(1);
    }

    // The link is the visitor's last word, but it was answered before the POST changed the data.
    await t.press('#save');
    await t.arrival('post');
    await t.press('#quick');
    await t.shows('#f p', 'quick 2');
    await t.sees('f.ariaBusy', 'true');
    await t.release('post');
    await t.shows('#f p', 'quick 3');
    await t.idle();

    // One frame is replaced while its answer is on the way, and another goes. Neither answer is the newest.
    await t.press('#late');
    await t.press('#lost');
    await t.press('#again');
    await t.shows('#note, #late', 'outer|outer');
    await t.release('gone');
    await t.release('late');
    await t.shows('#note, #late', 'outer|late');

    await t.idle();
    await t.heard();
    t.sent();
    isCut = true;
    await t.press('#save');
    await t.release('post');
    await t.idle();
    expect([t.sent().length, await t.heard()]).toEqual([1, ['frame:error f']]);
    await t.shows('#f p', 'quick 3');
    isCut = false;
    await t.press('#save');
    await t.release('post');
    await t.shows('#f p', 'posted 4');
  });
});
