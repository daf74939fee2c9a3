import { literal } from './data.ts';

// A scope holds `random`, its `module`, and `variables`: each a piece of `code` with a `type`. No expression throws.

export function variablesOf(scope, type) {
  return scope.variables.filter((variable) => variable.type === type);
}

/** A variable of this type, more often one of the nearest. */
export function variable(scope, type) {
  const all = variablesOf(scope, type);
  return scope.random.pick(scope.random.chance(0.5) ? all.slice(-1) : all)?.code;
}

export function withVariables(scope, ...variables) {
  return { ...scope, variables: [...scope.variables, ...variables] };
}

/** Text that only the server can compute. */
export function constant(scope) {
  const { random } = scope;
  const known = variable(scope, 'constant');
  return random.one(
    () => 'user.name',
    () => literal('string', random),
    () => `shout(${constant(scope)})`,
    known && (() => known),
    known && (() => known),
  );
}

const MEMBERS = { string: 'name', number: 'n', boolean: 'done', any: 'v', strings: 'tags', items: 'kids' };

/** A variable, or a field of an item. */
export function path(scope, type) {
  const [own, item] = [variable(scope, type), MEMBERS[type] && variable(scope, 'item')];
  return own && (!item || scope.random.chance(0.55)) ? own : item && `${item}.${MEMBERS[type]}`;
}

export function expression(scope, type, depth = 2) {
  const { random } = scope;
  if (depth === 0 || random.chance(0.4)) {
    const leaf = type === 'any' ? random.pick(['any', 'any', 'string', 'number', 'boolean']) : type;
    if (leaf === 'string' && random.chance(0.2)) return constant(scope);
    return path(scope, leaf) ?? (leaf === 'maybeItem' ? variable(scope, 'item') : literal(leaf, random));
  }
  const of = (inner) => expression(scope, inner, depth - 1);
  const callback = (inner, over = 'item') => {
    const name = scope.module.fresh('x');
    return `(${name}) => ${expression(withVariables(scope, { code: name, type: over }), inner, depth - 1)}`;
  };
  const tools = { of, callback, scope, ...scope.module };
  return random.one(() => `(${of('boolean')} ? ${of(type)} : ${of(type)})`, ...(COMPOUNDS[type]?.(tools) ?? []));
}

const COMPOUNDS = {
  any: ({ of, isTop, isDeclared, scope }) => [
    () => of('string'),
    () => of('number'),
    () => `(${of('any')} && ${of('any')})`,
    () => `(${of('any')} || ${of('any')})`,
    () => `(${of('any')} ?? ${of('any')})`,
    () => `${of('maybeItem')}?.${scope.random.pick(['name', 'v', 'note', 'owner?.name', 'tags[0]', 'kids.length'])}`,
    () => `(${of('maybeItem')}?.owner && ${of('string')})`,
    () => `${of('strings')}[${of('number')}]`,
    () => `(${of('boolean')} ? since : ${of('any')})`,
    () => `(user.isAdmin ? ${isTop ? '$.vault.key' : 'user.session'} : ${of('any')})`,
    () => `(${of('boolean')} && user.isAdmin && user.session)`,
    isTop && (() => `($.token && ${of('any')})`),
    isDeclared && (() => `$.map[${of('string')}]`),
    isDeclared && (() => '$.map.a'),
  ],
  string: ({ of, callback, isDeclared, scope }) => [
    () => `(${of('string')} + ${of('number')})`,
    () => `\`\${${of('number')}}-\${${of('string')}}\``,
    () => `${of('string')}.toUpperCase()`,
    () => `${of('strings')}.join("|")`,
    () => `${of('items')}.map(${callback('string')}).join()`,
    () => `(typeof ${of('any')})`,
    () => `(${constant(scope)} + ${of('string')})`,
    () => `wrap(${of('string')})`,
    isDeclared && (() => `describe(${of('item')})`),
  ],
  number: ({ of, callback, scope }) => [
    () => `(${of('number')} + ${of('number')})`,
    () => `(${of('number')} % 2)`,
    () => `Math.max(${of('number')}, 1)`,
    () => `${of(scope.random.pick(['items', 'strings']))}.length`,
    () => `${of('items')}.findIndex(${callback('boolean')})`,
    () => `${of('items')}.reduce((sum, { n }) => sum + n, 0)`,
    () => `${of('items')}.indexOf(${of('maybeItem')})`,
  ],
  boolean: ({ of, callback, scope, slots }) => [
    () => `(!${of('any')})`,
    () => `(!!${of('maybeItem')})`,
    () => `(${of('number')} > 1)`,
    () => `(${of('string')} === ${of('string')})`,
    () => `(${of('maybeItem')} === ${of('item')})`,
    () => `(${of('any')} == null)`,
    () => `(${of('boolean')} ${scope.random.pick(['&&', '||'])} ${of('boolean')})`,
    () => `(user.isMember && ${of('boolean')})`,
    () => `${of('items')}.${scope.random.pick(['some', 'every'])}(${callback('any')})`,
    () => `${of('strings')}.includes(${of('string')})`,
    slots.size > 0 && (() => `(!!$slots.${scope.random.pick([...slots.keys()])})`),
  ],
  strings: ({ of, callback }) => [
    () => 'user.tags',
    () => `[${of('string')}, ${of('string')}]`,
    () => `${of('items')}.map(${callback('string')})`,
    () => `${of('items')}.flatMap(${callback('strings')}).slice(0, 3)`,
    () => `${of('strings')}.filter(${callback('boolean', 'string')})`,
    () => `[...new Set(${of('strings')})].sort()`,
    () => `(${of('maybeItem')}?.tags ?? [])`,
  ],
  items: ({ of, callback }) => [
    () => `${of('items')}.filter(${callback('boolean')})`,
    () => `${of('items')}.slice(${of('number')})`,
    () => `[...${of('items')}].sort((a, b) => a.n - b.n)`,
    () => `${of('items')}.toReversed()`,
    () => `${of('items')}.concat(${of('item')})`,
    () => `[${of('item')}, ...${of('items')}]`,
  ],
  item: ({ of }) => [() => `(${of('maybeItem')} ?? ${of('item')})`, () => `(${of('maybeItem')} || ${of('item')})`],
  maybeItem: ({ of, callback }) => [
    () => `${of('items')}.find(${callback('boolean')})`,
    () => `${of('items')}[${of('number')}]`,
    () => `${of('items')}[0]`,
    () => `${of('items')}.at(-1)`,
  ],
};

/** What a module's `shared` fence may declare. */
export const SHARED = {
  wrap: 'const wrap = (text) => "(" + text + ")";',
  describe: 'function describe(item) { return item.name + item.tags.length + (item.owner?.name ?? ""); }',
};
