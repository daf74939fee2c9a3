import { describe, expect, test, vi } from 'vitest';
import { thrownBy } from '../support/project.ts';
import { rendered, stateOf, withoutMarkers } from './support.ts';

describe('a server function under a live `if` is called once', () => {
  const others = {
    notes: 'each text in flash()\n  p= text',
    panel: { Defaults: { open: true }, Template: 'if $.open\n  slot\ni(on:click=$.open = false)' },
  };
  function render(lines, more = {}) {
    const Template = `if $.open\n${lines.replace(/^/gm, '  ')}\nb(on:click=($.open = false, $.n++))`;
    const queue = ['A', 'B'];
    const flash = vi.fn(() => queue.splice(0));
    const { render } = rendered({ a: Template, ...others }, 'm.ui.a&attributes({ open: true, n: 1, take: flash })');
    const html = render({ flash, req: { flash }, ...more });
    const prototypes = stateOf(html).records.filter((record) => typeof record === 'string');
    return {
      calls: flash.mock.calls.length,
      shown: withoutMarkers(html).replace(/<[^>]*>/g, ''),
      prototypes: prototypes.join(),
    };
  }

  test.each([
    ['in a loop', 'each text in flash()\n  p= text', 'AB'],
    ['as a method', "p= req.flash('info').join('')", 'AB'],
    ['as an argument', "p= $.take().join('')", 'AB'],
    ['after `?.`', 'each text of req?.flash()\n  p= text', 'AB'],
    ['beside live values', 'each text in flash()\n  p #{text}#{$.n}', 'A1B1'],
    ['in a const that a live value reads', '- const all = flash()\np= all[$.n]\np= all[0]', 'BA'],
    ['in statements', '-\n  var all = []\n  flash().forEach((it) => all.push(it))\np= all', 'A,B'],
    ['in the head of a block', '- for (const text of flash())\n  p= text', 'AB'],
    ['in a mixin', 'mixin show(all)\n  p= all\n+show(flash())', 'A,B'],
    ['under a second live `if`', 'if $.n\n  if $.n < 2\n    p= flash()', 'A,B'],
    ['in a module', 'm.ui.notes', 'AB'],
    ['in slot content', 'm.ui.panel\n  p= flash()', 'A,B'],
    ['whose result the template changes', '- const all = flash().reverse()\nwhile all.length\n  p= all.pop()', 'AB'],
  ])('%s', (_name, lines, shown) => {
    expect(render(lines)).toMatchObject({ calls: 1, shown, prototypes: expect.stringContaining('A') });
  });

  test('for each time that the code comes to it', () => {
    let count = 0;
    expect(render('each i in [1, 2]\n  p= next()\np= next()', { next: () => ++count }).shown).toBe('123');
  });

  test('but again where it gives an iterator, or its arguments differ', () => {
    const letters = () => ['x', 'y'].values();
    expect(render('each it of letters()\n  p= it', { letters }).shown).toBe('xy');
    const field = 'p(id=$id() title=same($id()))';
    const html = rendered({ a: 'if $.n\n  m.ui.field\nb(on:click=$.n++)', field }, 'm.ui.a(n=1)').render({
      same: String,
    });
    expect(withoutMarkers(html)).toMatch(/id="(v\d+)" title="\1"/);
  });

  test('but again where it gives an object with a state, or fills a new argument', () => {
    const day = (n) => new Date(n);
    const counter = (n = 0) => ({ next: () => ++n });
    const fill = (list) => list.push('z');
    const lines =
      '- const d = day(1), list = []\n- d.setTime(+d + 1)\n- fill(list)\np #{+d} #{counter().next()} #{list}';
    expect(render(lines, { day, counter, fill }).shown).toBe('2 1 z');
  });

  test('also where it empties an object that it is given', () => {
    const more = { session: { notes: ['A'] }, drain: (session) => session.notes.splice(0) };
    expect(render('p= drain(session)', more).shown).toBe('A');
  });

  test('and once for each row of a live list', () => {
    let count = 0;
    const a = 'if $.rows.length\n  each row in $.rows\n    p= next()\nb(on:click=$.rows.pop())';
    const html = rendered({ a }, 'm.ui.a(rows=[1, 2])').render({ next: () => ++count });
    expect(new Set(withoutMarkers(html).match(/\d/g)).size).toBe(2);
  });
});

describe('a method of an object that has a live field', () => {
  class User {
    #salt = 's';
    _doc = Object.freeze({ name: 'Ada', email: 'ada@a.test', tags: Object.freeze(['x']) });
    get name() {
      return this._doc.name;
    }
    get(field) {
      return this._doc[field];
    }
    gravatar(size = 1) {
      return `${this.get('email').length}-${size}-${this._doc.tags.map(String)}`;
    }
    links() {
      return { tags: this._doc.tags };
    }
    initial() {
      return this.get('name')[0];
    }
    dump() {
      return JSON.stringify(this._doc);
    }
    self() {
      return this;
    }
    salted() {
      return this.#salt;
    }
  }
  const render = (line, user: object = new User(), others = {}) => {
    const a = `input(bind:value=$.user.name)\n${line}`;
    return rendered({ a, ...others }, 'm.ui.a(user=user)').render({ user });
  };

  test.each([
    ['p= $.user.gravatar(80)', '10-80-x'],
    ['p= $.user?.gravatar?.()', '10-1-x'],
    ['p= $.user.name + $.user.gravatar()', 'Ada10-1-x'],
    ['- const u = $.user\nif $.user.name\n  p= u.gravatar()', '10-1-x'],
    ['p= $.user.links().tags', 'x'],
    ['m.ui.avatar(of=$.user)', '10-1-x'],
  ])('runs on the server if it does not read that: %s', (line, text) => {
    const html = render(line, new User(), { avatar: 'p= $.of.gravatar()' });
    expect(withoutMarkers(html)).toContain(`<p>${text}</p>`);
    expect(html).not.toContain('a.test');
  });

  test.each([
    'p= $.user.initial()',
    'p= $.user.dump()',
    'p= $.user.self().name',
    'p= $.user.salted()',
    'p= $.user.gravatar($.user.name)',
    'if !$.user.name\n  p= $.user.initial()',
    'm.ui.avatar(of=$.user)',
  ])('is otherwise refused, with the way out: %s', (line) => {
    const error = thrownBy(() => render(line, new User(), { avatar: 'p= $.of.initial()' }));
    expect(error.code).toBe('SERVER_FUNCTION');
    expect(error.message).toMatch(/\.md:\d+:\d+: .*map the data in the route/s);
  });

  test('is judged by its text if it is an arrow function', () => {
    const user = { name: 'Ada', id: 7, url: () => `/u/${user.id}`, title: () => user.name };
    expect(render('p= $.user.url()', user)).toContain('/u/7');
    expect(() => render('p= $.user.title()', user)).toThrow('it reads `name`');
  });
});
