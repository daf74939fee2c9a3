import { describe, expect, test } from 'vitest';
import { htmlPage, md, thrownBy } from '../support/project.ts';
import { warnings } from '../support/site.ts';
import { failure, render, renders, siteOf } from './support.ts';

describe('is=', () => {
  const widgets = { 'w.clock': 'time= $.at', 'w.note': 'p= $.at\n  slot', 'secret.key': 'p secret' };

  renders(widgets, {
    'picks from the namespace': ['each name in ["clock", "note"]\n  m.w(is=name at=1)', '<time>1</time><p>1</p>'],
    'further classes are a class argument': ['m.w.note.wide(is="clock")', '<time class="note wide"></time>'],
    'takes children and spreads': ['m.w(is="note")&attributes({ at: 1, is: "clock" }) a', '<p>1a</p>'],
    'is no argument': ['m.w(is="keys" a=1)', 'a', { 'w.keys': '= Object.keys($)' }],
    'may recurse': [
      'm.w(is="group" parts=["clock", "group"])',
      '<ul><time></time><ul></ul></ul>',
      { 'w.group': 'ul\n  each part in $.parts\n    m.w(is=part)' },
    ],
    'picks a layout': ['m.layouts(is="a")\n  br', '<!DOCTYPE html><br>', { 'layouts.a': 'doctype html\nslot' }],
    'is an ordinary attribute elsewhere': [
      'm(is="a")\nm.w(is="b")',
      '<m is="a"></m><p is="c"></p>',
      { 'w.b': 'p(is="c")' },
    ],
  });

  const smuggled = [
    '../secret/key',
    'secret.key',
    'secret/key',
    './clock',
    'clock.md',
    'w.clock',
    'Clock',
    'clock\0',
    '',
  ];
  test.for([...smuggled, '__proto__', 'constructor', 'README'])('the name %j is a render error', (name) => {
    const error = failure('p\nm.w(is=name)', { ...widgets, 'modules/w/README.md': '# Widgets' }, { name });
    expect(error).toMatchObject({ code: 'MODULE_NOT_FOUND', line: 2 });
  });

  test.for([[undefined], [null], [1], [['clock']], [{ toString: () => 'clock' }]])('%j is no name', ([name]) => {
    expect(failure('m.w(is=name)', widgets, { name }).code).toBe('MODULE_NAME');
  });

  test('a near name is suggested, and the view goes on working', () => {
    const { render } = siteOf('m.w(is=name)', widgets);
    expect(thrownBy(() => render({ name: 'clok' })).message).toContain('Did you mean `clock`?');
    expect(render({ name: 'clock' })).toBe('<time></time>');
  });

  test('a broken module fails only when it is picked, and a new one is found', () => {
    warnings();
    const { render, write, at } = siteOf('m.w(is=name)', { ...widgets, 'w.broken': 'p(' });
    expect(render({ name: 'note' })).toBe('<p></p>');
    expect(thrownBy(() => render({ name: 'broken' }))).toMatchObject({ filename: at('modules/w/broken.md'), line: 3 });
    write('modules/w/fresh.md', md({ Template: 'i' }));
    expect(render({ name: 'fresh' })).toBe('<i></i>');
  });

  test('each layout keeps its own doctype', () => {
    const layouts = {
      'l.feed': 'doctype xml\nlink a\nslot',
      'l.mail': 'doctype strict\nbr',
      'l.page': 'doctype html\nbr\nslot',
    };
    const { render } = siteOf('m.l(is=name)', layouts);
    expect(render({ name: 'page' })).toBe('<!DOCTYPE html><br>');
    expect(render({ name: 'feed' })).toBe('<?xml version="1.0" encoding="utf-8" ?><link>a</link>');
  });
});

describe('m.head', () => {
  const page = (head, body) => `<!DOCTYPE html><html><head>${head}</head><body>${body}</body></html>`;
  const modules = { 'ui.map': 'm.head\n  link(href="map")\n  meta(name=$.name)\np', 'ui.box': 'div\n  slot' };

  renders(modules, {
    'moves its children to the end of the head': [
      'doctype html\nhtml\n  head\n    title a\n  body\n    m.head: base',
      page('<title>a</title><base>', ''),
    ],
    'each identical tag once, from any depth': [
      htmlPage('m.ui.box: m.ui.map(name="a")', 'm.ui.map(name="b")', 'm.ui.map(name="a")'),
      page('<link href="map"><meta name="a"><meta name="b">', '<div><p></p></div><p></p><p></p>'),
    ],
    'a tag that the head has is not added': [
      'doctype html\nhtml\n  head\n    link(href="map")\n  body\n    m.ui.map',
      page('<link href="map"><meta>', '<p></p>'),
    ],
    'unless it has it only in a comment or a noscript': [
      'doctype html\nhtml\n  head\n    // <meta>\n    noscript: link(href="map")\n  body\n    m.ui.map',
      page('<!-- <meta>--><noscript><link href="map"></noscript><link href="map"><meta>', '<p></p>'),
    ],
    'from ahead of the head, and from within it': [
      'doctype html\nm.head: base\nhtml\n  head\n    m.head: link\n    meta\n  body',
      page('<meta><base><link>', ''),
    ],
    'from slot content, a mixin and a loop': [
      htmlPage('mixin a(n)', '  m.head: meta(id=n)', 'm.ui.box', '  each n in [1, 2, 1]', '    +a(n)'),
      page('<meta id="1"><meta id="2">', '<div></div>'),
    ],
    'not from a branch or a slot that does not run': [
      htmlPage('if false', '  m.ui.map', 'm.ui.x: m.ui.map'),
      page('', ''),
      { 'ui.x': 'if false\n  slot' },
    ],
    'into the head of a layout module': [
      'm.ui.page\n  m.head: title a',
      page('<title>a</title>', ''),
      { 'ui.page': htmlPage('slot') },
    ],
    'into a head of literal HTML': ['<head></head>\nm.head: base', '<head><base/></head>'],
    'not into one from data': ['!= "<head></head>"\nm.head: base', '<head></head><base/>'],
    'with a module or a slot as its child': [
      htmlPage('m.ui.x: m.ui.y'),
      page('<base>', ''),
      { 'ui.x': 'm.head\n  slot', 'ui.y': 'm.head: base' },
    ],
    'tags with content stay whole': [
      htmlPage(
        'each n in [1, 2]',
        '  m.head',
        '    script if (a<b) f("<i>$&")',
        '    noscript',
        '      link',
        '      link',
      ),
      page('<script>if (a<b) f("<i>$&")</script><noscript><link><link></noscript>', ''),
    ],
    'with no head they stay in place, once': ['m.ui.map\nm.ui.map', '<link href="map"><meta><p></p><p></p>'],
    'an error that is caught loses no output': [
      htmlPage('p a', '- try {', '  m.head', '    meta(a=missing.x)', '- } catch {}', 'p b'),
      page('', '<p>a</p><p>b</p>'),
    ],
    'a continue loses none': [
      htmlPage('each n in [1, 2]', '  p= n', '  m.head', '    base', '    - continue'),
      page('<base>', '<p>1</p><p>2</p>'),
    ],
    'a return loses none': ['m.ui.x', '<p>a</p><base>', { 'ui.x': 'p a\nm.head\n  base\n  - return\np b' }],
  });

  test('one render adds nothing to the next', () => {
    const { render } = siteOf(htmlPage('m.head: meta(name=name)'));
    expect([render({ name: 'a' }), render({ name: '<' })]).toEqual([
      page('<meta name="a">', ''),
      page('<meta name="&lt;">', ''),
    ]);
  });

  test('under pretty, tags from different depths are still identical', () => {
    const html = render(
      htmlPage('m.ui.x', 'div: div: m.ui.x'),
      { 'ui.x': 'm.head\n  link\n  noscript\n    base\n  script.\n    a()\n    b()' },
      { pretty: true },
    );
    expect(html.match(/<(?:link|base|script)/g)).toEqual(['<link', '<base', '<script']);
  });

  test('it takes no attributes', () => {
    expect(failure('m.head(a=1)')).toMatchObject({ code: 'MODULE_NAME', line: 1 });
  });
});
