import { describe, expect, it } from 'vitest';
import { checker, errorOf, FIRST_LINE } from './support.ts';

const PEOPLE = { 't.User': 'name: string\nfriends?: t.User[]\nboss?: t.User' };

describe('arguments', () => {
  const card = checker(
    'title: string\nnote?: string\nsize: { enum: [small, large], default: small }\ncount: integer\nrows?: t.User[]',
    PEOPLE,
    { count: 1, undeclared: 2 },
  );

  it('lists the required names, without those that have a default in either fence', () => {
    expect(card.required).toEqual(['title']);
  });

  it('ignores undeclared arguments, and changes nothing', () => {
    const args = Object.freeze({ title: 'a', note: null, count: undefined, class: 5 });
    expect(card.check(args)).toBeUndefined();
    expect(card.checkOne('class', 5)).toBeUndefined();
  });

  it.each([
    [{ title: undefined }, 'title', '`title` is required.', undefined],
    [{ titel: 'a' }, 'title', '`title` is required.', 'Did you mean `title` where it says `titel`?'],
    [{ title: null }, 'title', '`title` must be a string, but is null.', undefined],
    [{ title: 5 }, 'title', '`title` must be a string, but is 5.', "If it is meant as text, write `'5'`."],
    [{ title: Promise.resolve() }, 'title', '`title` must be a string, but is a promise.', undefined],
    [{ title: '', count: '3' }, 'count', '`count` must be an integer, but is "3".', 'Write `3` without quotes.'],
    [{ title: '', count: Number.NaN }, 'count', '`count` must be an integer, but is NaN.', undefined],
    [
      { title: '', size: 'lagre' },
      'size',
      '`size` must be "small" or "large", but is "lagre".',
      'Did you mean `large`?',
    ],
    [{ title: '', rows: [7] }, 'rows.0', '`rows.0` must be an object, but is 7.', undefined],
    [
      { title: '', rows: [{ name: 'a', boss: { nmae: 'b' } }] },
      'rows.0.boss.name',
      '`rows.0.boss.name` is required.',
      'Did you mean `name` where it says `nmae`?',
    ],
  ])('explains %j', (args, path, message, fix) => {
    expect(card.check(args)).toEqual({ path, message, fix });
  });

  it('checks one literal alone', () => {
    expect(card.checkOne('size', 'large')).toBeUndefined();
    expect(card.checkOne('size', 'Large')?.fix).toBe('Did you mean `large`?');
    expect(card.checkOne('title', undefined)?.message).toBe('`title` is required.');
  });

  it('knows dates, functions and any', () => {
    const { checkOne } = checker('on: date\nrun: function\nx: any\nlate?: { type: date, minimum: 2026-01-01 }');
    expect([
      checkOne('on', new Date()),
      checkOne('on', '2026-02-28'),
      checkOne('run', Math.max),
      checkOne('x', null),
    ]).toEqual(Array(4).fill(undefined));
    expect(checkOne('on', new Date(Number.NaN))?.message).toBe('`on` must be a date, but is an invalid date.');
    expect(checkOne('on', '2026-02-30')?.fix).toContain('ISO text');
    expect(checkOne('run', 'go()')?.message).toContain('must be a function');
    expect(checkOne('late', new Date(0))?.message).toContain('at least 2026-01-01');
  });

  it('ties arguments together, counting defaults', () => {
    const { check } = checker('href?: string\nlabel?: string\ndependentRequired: { href: [label] }');
    expect(check({})).toBeUndefined();
    expect(check({ href: '/' })?.message).toBe('`label` is required when `href` is given.');
    const labelled = checker('href?: string\nlabel: string\ndependentRequired: { href: [label] }', {}, { label: 'Go' });
    expect(labelled.check({ href: '/' })).toBeUndefined();
  });

  it('does not take what every object inherits for an argument', () => {
    const { check } = checker('constructor?: string\ncar?:\n  properties: { constructor: string, toString?: string }');
    expect(check({ car: { constructor: 'Lotus' } })).toBeUndefined();
    expect(check({ car: {} })?.message).toBe('`car.constructor` is required.');
  });
});

describe('rows of an ORM', () => {
  const { check } = checker('user: t.User', PEOPLE);

  class Row {
    readonly #name: unknown;
    friends: Row[] = [];
    constructor(name: unknown) {
      this.#name = name;
    }
    get name(): unknown {
      return this.#name;
    }
  }

  it('pass by their getters', () => {
    expect(check({ user: new Row('Ada') })).toBeUndefined();
    expect(check({ user: new Row(5) })?.path).toBe('user.name');
  });

  it('may all link to one another', () => {
    const rows = Array.from({ length: 2000 }, () => new Row('a'));
    for (const [index, row] of rows.entries())
      row.friends = [index + 1, index * 2, 0].map((to) => rows[to % 2000] as Row);
    expect(check({ user: rows[0] })).toBeUndefined();
    rows[1999]?.friends.push(new Row(5));
    expect(check({ user: rows[0] })?.path).toMatch(/^user\.friends\..*\.3\.name$/);
  });

  it('may be cyclic inside a union', () => {
    const union = checker('node: t.Node', { 't.Node': 'id: integer\nnext: { anyOf: [string, t.Node] }' });
    const node = { id: 1, next: {} as unknown };
    node.next = { id: 2, next: node };
    expect(union.check({ node })).toBeUndefined();
    node.next = { id: 'x', next: node };
    expect(union.check({ node })?.path).toBe('node.next.id');
  });

  it('are refused when getters make a chain without end', () => {
    const endless = (): object => ({
      name: 'a',
      get boss() {
        return endless();
      },
    });
    expect(check({ user: endless() })?.message).toBe('`user` is nested past the limit of 100 levels.');
  });
});

describe('defaults', () => {
  it.each([
    ['a: string\nb: { type: integer, default: x }', 1, '`b` must be an integer, but is "x"'],
    ['b:\n  enum: [small, large]\n  default: smal', 2, 'Did you mean `small`?'],
    ['b:\n  properties:\n    c: { minimum: 1, default: 0 }', 2, '`c` must be at least 1'],
    ['b:\n  type: t.User\n  default: {}', 2, '`b.name` is required'],
  ])('must fit: %j', (text, line, words) => {
    const error = errorOf(() => checker(text, PEOPLE));
    expect([error.code, error.line]).toEqual(['DEFAULT_INVALID', FIRST_LINE + line]);
    expect(error.message).toContain(words);
  });

  it('in the Defaults fence must fit too, unless the attribute has its own', () => {
    expect(errorOf(() => checker('n: integer', {}, { n: 'x' })).message).toContain(
      'The value in Defaults does not fit',
    );
    expect(checker('n: { type: integer, default: 1 }', {}, { n: 'x' }).required).toEqual([]);
    expect(checker('n: integer', {}, { n: null }).check({ n: null })).toBeUndefined();
  });
});
