import { call, slot } from './composition.ts';
import { button, control, option, tag, withText } from './elements.ts';
import { constant, expression, variable, withVariables } from './expressions.ts';
import { indented } from './twins.ts';

// Markup is a list of lines. `scope.place` says what the parser allows there, and `scope.depth` how far it may nest.

export function block(outer, most = 2) {
  const { random, module } = outer;
  const lines = [];
  let scope = { ...outer, depth: outer.depth - 1 };
  if (random.chance(0.2)) {
    const type = random.pick([
      'any',
      'string',
      'number',
      'boolean',
      'strings',
      'items',
      'item',
      'maybeItem',
      'pattern',
    ]);
    const code = module.fresh('c');
    if (type === 'pattern') lines.push(`- const { name: ${code}, v: ${code}v = 5 } = ${expression(scope, 'item', 1)}`);
    else lines.push(`- const ${code} = ${expression(scope, type)}`);
    const parts = [
      { code, type: 'string' },
      { code: `${code}v`, type: 'any' },
    ];
    scope = withVariables(scope, ...(type === 'pattern' ? parts : [{ code, type }]));
  }
  return [...lines, ...random.some(1, most, () => node(scope)).flat()];
}

const under = (line, scope) => [line, ...indented(block(scope))];

function node(scope) {
  const { random, module, place, depth, inMixin } = scope;
  const isOpen = place !== 'options' && !inMixin;
  if (isOpen && !module.isTop && !scope.inFallback && random.chance(0.2)) return slot(scope, block) ?? element(scope);
  if (depth <= 0) return element(scope);
  return random.one(
    () => element(scope),
    () => element(scope),
    () => element(scope),
    () => condition(scope),
    () => loop(scope),
    () => random.one(...[condition, choice, loop, onServer].map((make) => () => make(scope))),
    isOpen && (() => call(scope, block) ?? element(scope)),
  );
}

export function element(scope) {
  const { random, place, depth } = scope;
  const within = (name, inner) => under(tag(scope, name), { ...scope, place: inner, keys: [] });
  const text = (name) => withText(scope, tag(scope, name));
  const nests = depth > 0;
  if (place === 'options') return option(scope);
  if (place === 'rows') return within('tr', 'cells');
  if (place === 'cells') return nests ? within('td', 'flow') : text('td');
  if (place === 'svg') {
    return random.one(
      () => [tag(scope, 'circle', [`r=(Math.abs(${expression(scope, 'number')}))`])],
      () => text(random.pick(['text', 'title'])),
      nests && (() => within(random.pick(['g', 'a']), 'svg')),
      nests && (() => within('foreignObject', 'flow')),
    );
  }
  const options = (chooses) => block({ ...scope, place: 'options', depth: 2, keys: [], chooses });
  return random.one(
    () => text(random.pick(['p', 'span', 'b'])),
    () => text('div'),
    () => [random.pick([`= ${expression(scope, 'any')}`, `| t #{${expression(scope, 'any')}}`, '| plain', '// note'])],
    () => button(scope),
    () =>
      random.one(
        () => control(scope, options),
        () => [`${random.pick(['', 'div'])}!= ${expression(scope, 'markup', 1)}`],
      ),
    nests && (() => within(random.pick(['div', 'section', 'span']), 'flow')),
    nests && (() => within('div', 'flow')),
    nests &&
      (() =>
        random.one(
          () => within('svg', 'svg'),
          () => within('table', 'rows'),
          () => ['table', ...indented(['caption c', ...within('tbody', 'rows')])],
        )),
  );
}

function condition(scope) {
  const { random } = scope;
  const test = () => expression(scope, random.pick(['boolean', 'boolean', 'any', 'maybeItem']));
  const maybe = variable(scope, 'maybeItem');
  const secret = { code: scope.module.isTop ? '$.vault.key' : 'user.session', type: 'string' };
  const first = random.one(
    () => under(`if ${test()}`, scope),
    () => under(`if ${test()}`, scope),
    () => under(`unless ${test()}`, scope),
    () => under(`if ${test()} && user.isAdmin`, withVariables(scope, secret)),
    maybe && (() => under(`if ${maybe}`, withVariables(scope, { code: `${maybe}.name`, type: 'string' }))),
  );
  return [
    ...first,
    ...(random.chance(0.2) ? under(`else if ${test()}`, scope) : []),
    ...(random.chance(0.4) ? under('else', scope) : []),
  ];
}

function choice(scope) {
  const { random } = scope;
  const branches = [
    ...(random.chance(0.4) ? ['when 0'] : []),
    ...under('when 1', scope),
    ...(random.chance(0.5) ? under(`when ${random.pick(['2', '"a"', 'null', 'user.tags.length'])}`, scope) : []),
    ...(random.chance(0.5) ? under('default', scope) : []),
  ];
  return [`case ${expression(scope, random.pick(['number', 'number', 'any']), 1)}`, ...indented(branches)];
}

function loop(scope) {
  const { random, module } = scope;
  const [name, index] = [module.fresh('e'), module.fresh('i')];
  const rows = (line, key, types) => {
    const variables = Object.entries(types).map(([code, type]) => ({ code, type }));
    return under(line, { ...withVariables(scope, ...variables), keys: random.chance(0.6) ? [`key=${key}`] : [] });
  };
  const items = () => expression(scope, 'items', 1);
  if (random.chance(0.1))
    return rows(`each [${index}, ${name}] of ${items()}.map((it) => [it.id, it])`, index, { [name]: 'item' });
  const lines = random.one(
    () => rows(`each ${name} in ${items()}`, `${name}.id`, { [name]: 'item' }),
    () => rows(`each ${name}, ${index} in ${items()}`, `${name}.id`, { [name]: 'item', [index]: 'number' }),
    () => rows(`each ${name} in ${expression(scope, 'maybeItem', 1)}?.kids`, name, { [name]: 'item' }),
    () => rows(`each ${name} in ${expression(scope, 'strings', 1)}`, name, { [name]: 'string' }),
    module.isDeclared && (() => rows(`each ${name}, ${index} in $.map`, index, { [name]: 'any', [index]: 'string' })),
  );
  return [...lines, ...(random.chance(0.3) ? under('else', { ...scope, keys: [] }) : [])];
}

/** What only the server runs, around and within what is live. */
function onServer(outer) {
  const { random, module } = outer;
  const scope = { ...outer, keys: [] };
  const name = module.fresh('s');
  const own = { code: name, type: 'constant' };
  return random.one(
    () => under(`each ${name} in user.tags`, withVariables(scope, own)),
    () => under(`- for (const ${name} of user.tags)`, withVariables(scope, own)),
    () => under(`- if (user.isMember)`, scope),
    scope.place !== 'options' &&
      (() => {
        const body = block({ ...scope, variables: [...module.variables, own], inMixin: true });
        const hasBlock = random.chance(0.5);
        module.mixins.push(`mixin ${name}(${name})`, ...indented([...body, ...(hasBlock ? ['block'] : [])]));
        const line = `+${name}(${constant(scope)})`;
        return hasBlock ? under(line, { ...scope, inMixin: true }) : [line];
      }),
  );
}
