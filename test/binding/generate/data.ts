// Values are made as code, so that they serve in a template, in a handler and as the first state alike.

export const SECRET = 'S3CRET';

const STRINGS = ['', 'a', 'b', 'c d', '<', '~d1', '~', '"&amp;', '</script>', '<!--vg]-->', '$&', '0'];
const OTHERS = ['null', 'undefined', 'NaN', '0', '-0', '1.5', 'Infinity', 'true', 'false', 'new Date(86400000)'];
const MARKUP = ['', 'text', '<b>1</b>', '<i>a</i> &amp; <u>b</u>', '<br>', '<!-- c -->x'];

export function literal(type, random) {
  const of = (inner) => literal(inner, random);
  switch (type) {
    case 'string':
      return JSON.stringify(random.pick(STRINGS));
    case 'number':
      return `${random.below(4)}`;
    case 'boolean':
      return `${random.chance(0.5)}`;
    case 'markup':
      return JSON.stringify(random.pick(MARKUP));
    case 'strings':
      return `[${random.some(0, 3, () => of('string'))}]`;
    case 'map':
      return `{ ${['a', 'b', '7'].filter(() => random.chance(0.6)).map((key) => `${key}: ${of('any')}`)} }`;
    case 'spread': {
      const names = ['class', 'title', 'data-k', 'aria-busy'].filter(() => random.chance(0.5));
      return `{ ${names.map((name) => `"${name}": ${of('any')}`)} }`;
    }
    default:
      return random.chance(0.4) ? of('string') : random.pick(OTHERS);
  }
}

/** `more` holds further members. */
export function itemLiteral(random, id, kids = '[]', more = '') {
  const of = (type) => literal(type, random);
  const owner = random.chance(0.5) ? 'null' : `{ name: ${of('string')}, ${more} }`;
  const fields = `name: ${of('string')}, v: ${of('any')}, n: ${of('number')}, done: ${of('boolean')}`;
  return `{ id: ${id}, ${fields}, tags: ${of('strings')}, owner: ${owner}, kids: ${kids}, ${more} }`;
}

/** The arguments of a sample's top module that handlers may change, by type. */
export const FIELDS = {
  s: 'string',
  n: 'number',
  on: 'boolean',
  v: 'any',
  html: 'markup',
  tags: 'strings',
  items: 'items',
  others: 'items',
  main: 'item',
  picked: 'maybeItem',
};

/** Only a module with an Attributes section may need these whole. */
export const DECLARED_FIELDS = { map: 'map', extra: 'spread' };

/**
 * Declares `dress`, which makes an item one of four kinds by its id: a plain object, an instance of a class, or one
 * with a secret in a getter, or in what its `toJSON` gives. The fields that templates read stay its own.
 */
const DRESS = `
class Entity { get digest() { return "${SECRET}-getter"; } }
class Serializable extends Entity { toJSON() { return { ...this, extra: "${SECRET}-json" }; } }
const dress = (item) => [
  () => item,
  () => Object.assign(new Entity(), item),
  () => Object.defineProperty(item, "lazy", { enumerable: true, get: () => "${SECRET}-own-getter" }),
  () => Object.assign(new Serializable(), item),
][item.id % 4]();`;

/** For `$store`, which is sent whole. Like an ORM's document, it has more than its `toJSON` gives. */
export class Account {
  _doc = { name: 'Ann', hash: `${SECRET}-stored` };
  friends: Account[];

  constructor(...friends) {
    this.friends = friends;
    Object.defineProperty(this, 'token', { enumerable: true, get: () => `${SECRET}-stored-getter` });
  }

  toJSON() {
    return { name: this._doc.name, friends: this.friends };
  }
}

/**
 * Every object has a field that nothing reads. `note` is a secret too, in the samples that never name it. No object
 * starts out under two paths: what is live is decided by path, before any data is seen.
 */
export function stateCode(random, readsNote) {
  let ids = 0;
  const more = `hash: "${SECRET}-hash", pin: "${SECRET}-pin", note: "${readsNote ? 'note' : `${SECRET}-note`}"`;
  const item = (depth) =>
    `dress(${itemLiteral(random, ++ids, `[${random.some(0, depth, () => item(depth - 1))}]`, more)})`;
  const made = {
    items: () => `[${random.some(0, 4, () => item(1))}]`,
    item: () => item(2),
    maybeItem: () => random.pick(['null', 'undefined', item(0), item(1)]),
  };
  const fields = Object.entries({ ...FIELDS, ...DECLARED_FIELDS }).map(
    ([name, type]) => `$.${name} = ${made[type]?.() ?? literal(type, random)};`,
  );
  const secrets = `password: "${SECRET}-password", token: "${SECRET}-token", vault: { key: "${SECRET}-vault" }`;
  return `${DRESS}\nconst $ = { next: 100, label: ${literal('string', random)}, ${secrets} };\n${fields.join('\n')}\nreturn $;`;
}

export function declarations(namespace) {
  const item = `${namespace}.Item`;
  const open = { type: 'object', additionalProperties: 'any' };
  const secret = { type: 'string', private: true };
  const scalars = ['s', 'n', 'on', 'v', 'html', 'next', 'label', 'token', 'vault'];
  const loose = (names) => Object.fromEntries(names.map((name) => [`${name}?`, 'any']));
  return {
    attributes: {
      ...loose(scalars),
      'password?': secret,
      ...{ tags: 'string[]', items: `${item}[]`, others: `${item}[]`, main: item, 'picked?': item },
      ...{ map: open, extra: open },
    },
    model: {
      ...loose(['id', 'name', 'v', 'n', 'done']),
      ...{ 'pin?': secret, 'digest?': secret },
      ...{ tags: 'string[]', 'owner?': { properties: { name: 'string', 'pin?': secret } }, kids: `${item}[]` },
    },
  };
}

export const LOCALS = {
  user: { name: 'A<n', tags: ['x', '~u'], isAdmin: false, isMember: true, session: `${SECRET}-session` },
  since: new Date(0),
  shout: (text) => `${text}!`,
};
