import { itemLiteral, literal } from './data.ts';
import { expression, variable, variablesOf } from './expressions.ts';
import { either } from './twins.ts';

const FIELD_OF = { string: 'name', number: 'n', boolean: 'done', any: 'v', strings: 'tags', items: 'kids' };

/** Something of this type that a handler may assign to. */
export function target(scope, type) {
  const own = scope.random.pick(variablesOf(scope, type).filter(({ isWritable }) => isWritable))?.code;
  const field = FIELD_OF[type] && `${variable(scope, 'item')}.${FIELD_OF[type]}`;
  return own && (!field || scope.random.chance(0.6)) ? own : field;
}

/** Code that changes the state, and never throws. An item goes into `kids` only when it is new, so there is no cycle. */
function change(scope) {
  const { random, module } = scope;
  const of = (type) => literal(type, random);
  const to = (type) => target(scope, type);
  const item = variable(scope, 'item');
  const fresh = () => itemLiteral(random, module.isTop ? '++$.next' : `${item}.kids.length + 50`);
  const list = to('items');
  const topList = random.pick(['$.items', '$.others']);
  const number = to('number');
  const flag = to('boolean');

  const anywhere = [
    () => `${number} = (${number} + 1) % 4`,
    () => `${number}++`,
    () => `${flag} = !${flag}`,
    () => `${to('string')} += ${of('string')}`,
    () => `${to('any')} = ${of('any')}`,
    () => `${to('any')} = ${variable(scope, 'item')}.${random.pick(['name', 'v', 'n', 'owner?.name'])}`,
    () => `${to('strings')}.${random.pick([`push(${of('string')})`, 'shift()', 'sort()', 'reverse()'])}`,
    () => `${to('strings')} = ${of('strings')}`,
    () => `${item}.owner = ${item}.owner ? null : { name: ${of('string')} }`,
    () => `${item}.owner && (${item}.owner.name += "o")`,
    () => `delete ${item}.v`,
    () => `Object.assign(${item}, { name: ${of('string')}, n: ${of('number')} })`,
    () => `${list}.${random.pick(['push', 'unshift'])}(${fresh()})`,
    () => `${list}.splice(${of('number')}, ${random.below(3)}${random.chance(0.5) ? `, ${fresh()}` : ''})`,
    () => `${list}.${random.pick(['pop()', 'shift()', 'reverse()', 'sort((a, b) => b.n - a.n)'])}`,
    // What is put into a loop's item is needed whole.
    (module.isDeclared || list.startsWith('$')) &&
      (() => `${list}.length > 1 && ([${list}[0], ${list}[1]] = [${list}[1], ${list}[0]])`),
    () => `${list}.length > 0 && (${list}[0] = ${fresh()})`,
    () => `${list}.length = Math.min(${list}.length, ${random.below(2)})`,
    () => `${list} = ${list}.filter((other) => other !== ${item} && other.n !== 1)`,
    () => `${list}.forEach((other) => { other.done = !other.done; other.n++; })`,
  ];
  const atTop = [
    () => `$.picked = ${item}`,
    () => `$.picked = ${random.pick(['null', '$.items[0]', '$.others.at(-1)', '$.main.kids[0]'])}`,
    () => `$.picked && ($.picked.name += "p", $.picked.done = !$.picked.done)`,
    () => `$.main = ${random.pick([item, '$.picked ?? $.main', fresh()])}`,
    () => `${topList}.push(${item})`,
    () => '$.others.unshift(...$.items.splice(0, 1))',
    () => '[$.items, $.others] = [$.others, $.items]',
    () => `${topList} = ${topList}.map((other) => ({ ...other, n: other.n + 1 }))`,
    () => `${topList} = [${fresh()}, ...${topList}]`,
    () => `$.html = ${of('markup')}`,
    () =>
      `$.s = ${expression({ ...scope, variables: scope.variables.filter(({ type }) => type !== 'constant') }, 'string', 0)}`,
  ];
  const declared = [
    () => `$.map[${random.pick(['"a"', '"z"', '$.n'])}] = ${of('any')}`,
    () => `delete $.map.${random.pick(['a', 'b'])}`,
    () => `$.map = ${of('map')}`,
    () => `$.extra = ${of('spread')}`,
    () => `$.extra.title = ${of('any')}`,
  ];
  return random.one(...anywhere, ...(module.isTop ? atTop : []), ...(module.isDeclared ? declared : []));
}

/**
 * The attributes of an element that acts when it is clicked. The twin hands the same code to the local `act`, so
 * the test can run it on the server's state. There the top module's `$` is the local `state`.
 */
export function acting(scope, code, directive) {
  const names = scope.variables.map((it) => it.code).filter((name) => /^\w+$/.test(name));
  const action = scope.module.isTop ? `(($) => (${code}))(state)` : `(${code})`;
  return either(`data-act="" ${directive}`, `data-act=act(${[`(${names}) => ${action}`, ...names]})`);
}

/**
 * A handler reads a `const` or a slot parameter as it is at that moment, so after a write it may name another object.
 * The twin keeps the first one. To do the same, a handler that reads one after a write takes it at its start.
 */
function inline(code, changes, used) {
  const word = (name) => new RegExp(`\\b${name}\\b`, 'g');
  const late = used
    .map((it) => it.code)
    .filter((name) => /^[cp]\d/.test(name) && word(name).test(`${changes.slice(1)}`));
  if (late.length === 0) return code;
  const body = late.reduce((text, name) => text.replace(word(name), `${name}_`), code);
  return `() => { const ${late.map((name) => `${name}_ = ${name}`)}; ${body}; }`;
}

export function handler(scope) {
  const { random, module } = scope;
  const changes = random.some(1, 3, () => `(${change(scope)})`);
  const code = changes.join(', ');
  const used = scope.variables.filter((it) => /^\w+$/.test(it.code) && new RegExp(`\\b${it.code}\\b`).test(code));
  // An object that is handed to a function is needed whole, and a setup fence sees no locals and no guard.
  const mayBeSetup = !/user\.|shout\(|\$\.vault/.test(code) && (module.isDeclared || used.length === 0);
  if (!mayBeSetup || random.chance(0.6)) return acting(scope, code, `on:click=(${inline(code, changes, used)})`);

  const name = module.fresh('change');
  const parameters = used.map((it) => it.code);
  module.setup.push(`function ${name}(${parameters}) { ${code}; }`);
  return acting(scope, code, `on:click=${name}${used.length > 0 ? `(${parameters})` : ''}`);
}
