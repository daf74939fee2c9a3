import { describe, expect, test } from 'vitest';
import { VengeanceError } from '../../src/index.ts';
import { md, thrownBy } from '../support/project.ts';
import { served, warnings } from '../support/site.ts';
import { failure, render, siteOf } from './support.ts';

/** Takes the mark » out of a source, and gives where it stood. */
function marked(source) {
  const lines = source.slice(0, source.indexOf('»')).split('\n');
  return { text: source.replace('»', ''), line: lines.length, column: lines.at(-1).length + 1 };
}

const THROWING = [
  'p a\np= »no.x',
  'p!= »no.x',
  'p no.x #{1} and #{»no.x}',
  'p a #[b c #[i= »no.x]]',
  'p.\n  a\n\n    b !{»no.x}',
  'p\n  | a\n  | b #{»no.x}',
  '<p>#{»no.x}</p>',
  'a(href="/" title=»no.x id=1)',
  'a(\n  href="/"\n  title=»no.x\n)',
  'a(title=\n  »no.x)',
  'a.b(class=»no.x)',
  'a(class={ a: 1, b: »no.x })',
  'a(class={\n  a: 1,\n  b: »no.x\n})',
  'a(href="/a/" + »no.x)',
  'a(style=»no.x)',
  'a(b=1)&attributes(»no.x)',
  '#{»no.x} a',
  'if »no.x\n  p',
  'if false\n  p\nelse if »no.x\n  p',
  'unless »no.x\n  p',
  'case »no.x\n  when 1\n    p',
  'case 2\n  when 1\n    p\n  when »no.x\n    p',
  'each n in »no.x\n  p',
  'each no2, i in »no.x\n  p',
  'each n of »no.x\n  p',
  'each n in [[1], null]\n  p= 1\n  p= »n[0]',
  '- let n = { a: 1 }\nwhile »n.a\n  - n = null\n  p= 1',
  'p\n- »no.x',
  '-\n  const a = 1\n\n  »no.x\n  const b = 2',
  '- if (false)\n  p\n- »else if (no.x)\n  p',
  '- if (false) {\n  p\n- »} else if (no.x) {\n  p\n- }',
  'mixin a\n  p= »no.x\n+a',
  'mixin a(b)\n  p\n»+a(no.x)',
  'mixin a(b)\n  p\n»+a(no.x)(c=Date.now())',
  'mixin a\n  block\n+a\n  p= »no.x',
  'm.ui.box(class=1 id=»no.x)',
  'm.ui.box\n  p= »no.x',
  'm.ui(is=»no.x)',
  'm.head\n  title= »no.x',
  'ul\n\tli\n\t\tb= »no.x',
  'p é😀 #{»no.x}',
];

const UNREADABLE = [
  ['p\n    a\n»  b', 'PUG_SYNTAX'],
  ['p\np(a=1 »a=2)', 'PUG_SYNTAX'],
  ['p\np= a »b', 'PUG_SYNTAX'],
  ['p\np»(a=1\np\np', 'PUG_SYNTAX'],
  ['div\n  »+a(1\np\np', 'PUG_SYNTAX'],
  ['p\n- const a = »;', 'JS_SYNTAX'],
  ['-\n  const a = 1\n  const »a = 2', 'JS_SYNTAX'],
  ['- »if (a) {\n  p\np', 'JS_SYNTAX'],
  ['p\n- »}', 'JS_SYNTAX'],
  ['each n in [1]\n  m.ui.box\n    p\n    - »break', 'JS_SYNTAX'],
  ['p\n  »img text', 'SELF_CLOSING_CONTENT'],
  ['p\n  include »missing', 'INCLUDE_NOT_FOUND'],
  ['p\n  »:missing a', 'FILTER_ERROR'],
  ['p\n  »m.ui.missing', 'MODULE_NOT_FOUND'],
  ['p\n  »m.ui', 'MODULE_NAME'],
  ['p\n  »+missing', 'MIXIN_NOT_FOUND'],
];

describe.for([true, false])('positions, with dev %s', (dev) => {
  const box = { 'ui.box': 'div\n  slot' };

  test.for([...THROWING.map((source) => [source, 'TEMPLATE_THREW']), ...UNREADABLE])('%j', ([source, code]) => {
    warnings();
    const { text, line, column } = marked(source);
    const indented = `# Title\n\n## Template\n\n${`\`\`\`pug\n${text}\n\`\`\``.replace(/^/gm, '  ')}\n`.replaceAll(
      '\n',
      '\r\n',
    );
    const files = {
      'ui.x': text,
      'modules/ui/y.md': indented,
      'views/x.pug': 'm.ui.x',
      'views/y.pug': 'm.ui.y',
      'views/z.pug': 'div\n  include index',
    };
    const { render, at } = siteOf(text, { ...box, ...files }, { dev });
    const place = (view) => {
      const error = thrownBy(() => render({}, view));
      return [error.code, error.filename, error.line, error.column].join(' ');
    };
    expect(['index', 'z', 'x', 'y'].map(place)).toEqual([
      `${code} ${at('views/index.pug')} ${line} ${column}`,
      `${code} ${at('views/index.pug')} ${line} ${column}`,
      `${code} ${at('modules/ui/x.md')} ${line + 2} ${column}`,
      `${code} ${at('modules/ui/y.md')} ${line + 5} ${column + 2}`,
    ]);
  });

  test('a layout and its blocks each have their own file', () => {
    const { render, at } = siteOf(
      'extends layout\nblock a\n  p= a.x',
      { 'views/layout.pug': 'block a\np= b.x' },
      { dev },
    );
    expect(thrownBy(() => render())).toMatchObject({ filename: at('views/index.pug'), line: 3 });
    expect(thrownBy(() => render({ a: 1 }))).toMatchObject({ filename: at('views/layout.pug'), line: 2 });
  });

  test('the message has the position, the frame, the chain and the fix', () => {
    const { render, root } = siteOf(
      'main\n  m.ui.list',
      { 'ui.list': 'ul\n  m.ui.item', 'ui.item': 'li\n  b= $.user.name' },
      { dev },
    );
    const error = thrownBy(render);
    expect(error).toBeInstanceOf(VengeanceError);
    expect(error.message.replaceAll(`${root}/`, '').split('\n')).toEqual([
      "modules/ui/item.md:4:6: Cannot read properties of undefined (reading 'name')",
      '',
      '  2 | ```pug',
      '  3 | li',
      '> 4 |   b= $.user.name',
      '    |      ^',
      '  5 | ```',
      '',
      '  in m.ui.item, called at modules/ui/list.md:4:3',
      '  in m.ui.list, called at views/index.pug:2:3',
      '',
      'Pass the missing value, or allow for it with `?.` or an `if`.',
    ]);
  });
});

describe('the chain of calls', () => {
  const chainOf = (view, modules) => {
    const { render, root } = siteOf(view, modules);
    const lines = thrownBy(render).message.replaceAll(`${root}/`, '').split('\n');
    return lines.filter((line) => line.startsWith('  in ')).map((line) => line.slice('  in '.length));
  };

  test('leads through slots and is=', () => {
    expect(chainOf('m.ui.box\n  m.w(is="a")', { 'ui.box': 'div\n  slot', 'w.a': '= no.x' })).toEqual([
      'm.w.a, called at views/index.pug:2:3',
      'slot content, called at modules/ui/box.md:4:3',
      'm.ui.box, called at views/index.pug:1:1',
    ]);
  });

  test('leads to a module that does not compile', () => {
    expect(chainOf('p\nm.ui.a', { 'ui.a': 'm.ui.b', 'ui.b': 'p(' })).toEqual([
      'm.ui.b, called at modules/ui/a.md:3:1',
      'm.ui.a, called at views/index.pug:2:1',
    ]);
  });

  test('holds nothing of an error that was caught', () => {
    const modules = { 'ui.a': '- throw "same"', 'ui.b': '- throw "same"' };
    expect(chainOf('- try {\n  m.ui.a\n- } catch {}\nm.ui.b', modules)).toEqual([
      'm.ui.b, called at views/index.pug:4:1',
    ]);
  });

  test('holds nothing of a caught error when a module that calls others throws the same', () => {
    const modules = { 'ui.a': '- throw "same"', 'ui.b': '- throw "same"\nm.ui.a' };
    expect(chainOf('- try {\n  m.ui.a\n- } catch {}\nm.ui.b', modules)).toEqual([
      'm.ui.b, called at views/index.pug:4:1',
    ]);
  });
});

describe('advice', () => {
  const files = { 'ui.button': 'button', 'views/header.pug': 'p', 'views/layout.pug': 'block content' };
  const options = { pug: { filters: { markdown: String } } };

  test.for([
    ['m.ui.buton', 'ui.button'],
    ['m.iu.button', 'ui.button'],
    ['m.ui.Button', 'ui.button'],
    ['m.haed\n  meta', 'm.head'],
    ['include haeder', 'header.pug'],
    ['extends layuot', 'layout.pug'],
    ['extends layout\nblock contnet\n  p', 'content'],
    ['mixin field\n  p\n+feild', 'field'],
    [':markdwon a', 'markdown'],
    ['p= formatDat(1)', 'formatDate'],
  ])('%j suggests %s', ([view, meant]) => {
    const advice = failure(view, files, { formatDate: String }, options).message.split('\n').at(-1);
    expect(advice).toMatch(/Did you mean/);
    expect(advice).toContain(`${meant}\`?`);
  });

  test('nothing is suggested where nothing is near', () => {
    expect(failure('m.shop.basket', files).message).not.toContain('Did you mean');
  });

  test.for([
    'each n of no\n  p',
    'each n of 5\n  p',
    'each n in no\n  p',
    '= no()',
    '- const [a] = no',
    'm.ui.list(let:item="{ a }")= a',
    'm.ui.list(let:item="[a]")= a',
  ])('%j is explained without generated names', (view) => {
    expect(failure(view, { 'ui.list': 'slot(item=no)' }).message).not.toMatch(/v\$|intermediate value/);
  });
});

describe('what a template throws', () => {
  const thrower = (thrown) => ({
    fail() {
      throw thrown;
    },
  });

  test.for([
    [new RangeError('a')],
    [Object.freeze(new Error('a'))],
    ['text'],
    [null],
    [undefined],
    [Object.create(null)],
    [Symbol('a')],
  ])('stays reachable as cause: %o', ([thrown]) => {
    const error = failure('m.ui.x', { 'ui.x': 'p= fail()' }, thrower(thrown));
    expect(error).toMatchObject({ code: 'TEMPLATE_THREW', line: 3, column: 4 });
    expect(error.cause).toBe(thrown);
  });

  test('is itself when a template catches it', () => {
    const thrown = new Error('a');
    const view = '- try {\n  m.ui.x\n- } catch (error) {\n  = error === thrown\n- }';
    expect(render(view, { 'ui.x': '= fail()' }, { ...thrower(thrown), thrown })).toBe('true');
  });

  test('keeps its status on the way to Express, and a good save heals the page', async () => {
    const thrown = Object.assign(new Error('Gone'), { status: 410, statusCode: 410 });
    const files = { 'views/index.pug': 'm.ui.x', 'modules/ui/x.md': md({ Template: '= fail()' }) };
    const { get, errors, write } = served(files, { locals: thrower(thrown) });
    await get('/index').expect(410);
    expect(errors).toMatchObject([{ code: 'TEMPLATE_THREW', status: 410, statusCode: 410 }]);
    write('modules/ui/x.md', md({ Template: 'p(' }));
    await get('/index').expect(500);
    write('modules/ui/x.md', md({ Template: 'p well' }));
    await get('/index').expect(200, '<p>well</p>');
  });

  test('keeps its place and status through a render within a render', () => {
    const { render, views, at } = siteOf('p!= inner()', { 'ui.x': '= fail()' });
    const thrown = Object.assign(new Error('Gone'), { status: 410 });
    const error = thrownBy(() => render({ inner: () => views.renderModule('ui.x', {}, thrower(thrown)) }));
    expect(error).toMatchObject({ filename: at('modules/ui/x.md'), status: 410, cause: thrown });
  });
});

describe('500 nested calls', () => {
  const next = 'if $.n > 1\n  ';
  const forms = {
    plain: `${next}m.ui.x(n=$.n - 1)\nelse\n  | end`,
    'with is=, a spread and leftovers': `${next}m.ui.a(is="x")&attributes({ n: $.n - 1 })\nelse\n  p end`,
    'with checked arguments, mixins and loops': {
      Attributes: 'n: number',
      Template: `mixin a\n  block\n${next}+a\n    each k in [1]\n      - var n = $.n - k\n      m.ui.x(n=n)\nelse\n  | end`,
    },
  };

  test.for(Object.entries(forms))('%s: 500 pass, and 501 do not', ([_name, module]) => {
    const { render, at } = siteOf('m.ui.x(n=n)', { 'ui.x': module });
    const error = thrownBy(() => render({ n: 501 }));
    expect(error).toMatchObject({ code: 'TOO_DEEP', filename: at('modules/ui/x.md') });
    expect(error.message).toContain('limit of 500');
    expect(error.message.split('\n').length).toBeLessThan(30);
    expect(render({ n: 500 })).toContain('end');
  });

  test('calls side by side, and calls that failed, do not count', () => {
    const view = 'each n in Array(600)\n  m.ui.x\n  - try {\n    m.ui.y\n  - } catch {}';
    expect(render(view, { 'ui.x': '| a', 'ui.y': '= no.x' })).toBe('a'.repeat(600));
  });

  test('a mixin with no end is an error with a position', () => {
    expect(failure('mixin a\n  +a\n+a')).toMatchObject({
      code: 'TEMPLATE_THREW',
      line: 2,
      cause: expect.any(RangeError),
    });
  });
});
