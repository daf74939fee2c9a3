import { describe, expect, test } from 'vitest';
import { thrownBy } from '../support/project.ts';
import { rendered, stateOf } from './support.ts';

/** Like an ORM's document, it keeps its data one level down, behind getters. */
class Account {
  _doc = { name: 'Ada', card: '4000-1234', hash: 'PLANTED' };
  get name() {
    return this._doc.name;
  }
  get card() {
    return this._doc.card;
  }
  get hash() {
    return this._doc.hash;
  }
  toJSON() {
    return { name: this.name, card: this.card.slice(-4), role: 'admin' };
  }
}

const decimal128 = (text) => ({
  _bsontype: 'Decimal128',
  bytes: new Uint8Array(16),
  toString: () => text,
  toJSON: () => ({ $numberDecimal: text }),
});

const stateText = (html) => JSON.stringify(stateOf(html));

describe('in `$store`', () => {
  const sent = ($store) => stateText(rendered({ a: 'b(on:click=$store.n++)' }).render({ $store }));
  const JSON_OF_ACCOUNT = '{"name":"Ada","card":"1234","role":"admin"}';

  test.each([
    ['a field', { user: new Account() }],
    ['an item', { users: [new Account()] }],
    ['the store itself', new Account()],
    ['within what another gives', { team: { secret: 'PLANTED', toJSON: () => ({ lead: new Account() }) } }],
  ])('an object sends only what its `toJSON` gives: %s', (_name, store) => {
    expect(sent(store)).toContain(JSON_OF_ACCOUNT);
    expect(sent(store)).not.toContain('PLANTED');
  });

  test('a Date stays one, and a URL and a decimal are text', () => {
    const store = { at: new Date(5), url: new URL('http://a.test/'), price: decimal128('9.90') };
    expect(sent(store)).toContain('{"at":"~d5","url":"http://a.test/","price":"9.90"}');
  });

  test('an object that is named twice is sent once, and a cycle is an error', () => {
    const user = new Account();
    expect(sent({ one: user, other: user }).match(/Ada/g)).toHaveLength(1);
    const loop = { toJSON: () => ({ next: loop }) };
    expect(thrownBy(() => sent({ loop })).message).toContain('`$store.loop.next`, which contains itself');
  });
});

describe('in an argument', () => {
  const sent = (type, user, Template = "b(on:click=$emit('save', $.user))") => {
    const a = { Attributes: `user: ${type}`, Template };
    return stateOf(rendered({ a }, 'm.ui.a(user=user)', { dev: false }).render({ user })).objects[0];
  };
  const own = () => ({ name: 'Ada', hash: 'PLANTED', toJSON: () => ({ name: 'A.', role: 'admin' }) });

  test('declared fields are read from the object, and `toJSON` adds none', () => {
    const fields = sent('{ properties: { name: string, card: string } }', new Account());
    expect(fields).toEqual({ name: 'Ada', card: '4000-1234' });
  });

  test('`additionalProperties` takes its keys and values from `toJSON`', () => {
    expect(sent('{ additionalProperties: string }', own())).toEqual({ name: 'A.', role: 'admin' });
    const mixed = '{ properties: { name: string }, additionalProperties: any }';
    expect(sent(mixed, new Account())).toEqual({ name: 'Ada', card: '1234', role: 'admin' });
    const indexed = 'b(on:click=alert($.user[event.key]))';
    expect(sent('{ additionalProperties: string }', own(), indexed)).toEqual({ name: 'A.', role: 'admin' });
  });

  test('a value under `additionalProperties: any` is sent if it has `toJSON`, and is otherwise undeclared', () => {
    const type = '{ additionalProperties: any }';
    expect(sent(type, { all: [own()] })).toEqual({ all: [{ name: 'A.', role: 'admin' }] });
    expect(thrownBy(() => sent(type, { one: { hash: 'PLANTED' } })).code).toBe('UNDECLARED_OBJECT');
  });

  test('what `toJSON` gives is sent at any depth, and an object within it is asked in turn', () => {
    const team = { toJSON: () => ({ home: { city: 'Oslo', lead: own() } }) };
    const given = { home: { city: 'Oslo', lead: { name: 'A.', role: 'admin' } } };
    expect(sent('{ additionalProperties: any }', team)).toEqual(given);
    expect(sent('{ additionalProperties: any }', { team })).toEqual({ team: given });
  });

  test('a Map with `toJSON` can stand for an object whose keys vary', () => {
    const prefs = Object.assign(new Map(), { toJSON: () => ({ theme: 'dark' }) });
    const type = '{ properties: { prefs: { additionalProperties: string } } }';
    expect(sent(type, { prefs })).toEqual({ prefs: { theme: 'dark' } });
  });

  test.each(['$.user.price', '$.user.price ?? 0', '$.user.price === null'])('a decimal is text in %s', (code) => {
    const tagged = { [Symbol.toStringTag]: 'Decimal', toString: () => '9.90', toJSON: () => '9.90' };
    for (const price of [decimal128('9.90'), tagged])
      expect(sent('any', { price }, `b(on:click=alert(${code}))`)).toEqual({ price: '9.90' });
  });
});
