import { attributes, FALLING, tag } from './elements.ts';
import { constant, expression, withVariables } from './expressions.ts';
import { indented, plainText } from './twins.ts';

const MOST_MODULES = 4;
const ARGUMENTS = { item: 'item', list: 'items', text: 'string', count: 'number', flag: 'boolean', value: 'any' };
const ROOTS = { flow: ['div', 'flow'], rows: ['tr', 'cells'], cells: ['td', 'flow'], svg: ['g', 'svg'] };

/** Adds an empty module to a sample. */
export function newModule(sample, name, variables, more = {}) {
  let names = 0;
  const fresh = (prefix) => `${prefix}${++names}`;
  const module = { name, variables, fresh, slots: new Map(), setup: [], mixins: [], lines: undefined, ...more };
  sample.modules.push(module);
  return module;
}

function newCallee({ random, sample, place }, block) {
  const isRecursive = random.chance(0.25);
  const variables = Object.entries(ARGUMENTS).map(([name, type]) => ({ code: `$.${name}`, type }));
  // All that a recursion passes on is live.
  if (!isRecursive) variables.push({ code: '$.fixed', type: 'constant' });
  const module = newModule(sample, `k${sample.modules.length}`, variables, {
    place,
    spreads: random.chance(0.3),
    defaults: random.chance(0.4) && { value: 'fallback' },
  });
  const scope = { random, sample, module, variables, place, depth: 2 };
  const body = (inner) => [...block(inner), ...(isRecursive ? recursion(inner) : [])];
  const [root, inner] = ROOTS[place];
  const hasRoot = random.chance(0.5) && (!isRecursive || inner === place);
  module.lines = hasRoot ? [tag(scope, root), ...indented(body({ ...scope, place: inner }))] : body(scope);
  return module;
}

function recursion(scope) {
  const { random, sample, module } = scope;
  const passed =
    'item=kid list=($.flag ? kid.kids : $.list) text=$.text count=($.count + 1) flag=(!$.flag) value=$.value';
  const forwarded = [...module.slots]
    .filter(() => random.chance(0.7))
    .flatMap(([name, { parameters }]) => [
      `template(slot="${name}" ${parameters.map((it) => `let:${it}="${it}Again"`).join(' ')})`,
      `  slot(name="${name}" ${parameters.map((it) => `${it}=${it}Again`).join(' ')})`,
    ]);
  const own = `m.${sample.namespace}.${module.name}(${passed}${random.chance(0.5) ? ' key=kid.id' : ''})`;
  return ['each kid in $.item.kids', ...indented([own, ...indented(forwarded)])];
}

/** A module tag, with content for some of its slots. Undefined where the sample has no room for another module. */
export function call(scope, block) {
  const { random, sample, place } = scope;
  const known = sample.modules.filter((it) => it.lines && it.place === place);
  const isNew = sample.modules.length < MOST_MODULES && (known.length === 0 || random.chance(0.5));
  const callee = isNew ? newCallee(scope, block) : random.pick(known);
  if (!callee) return undefined;

  // One that it doesn't read would be a leftover, and might be printed with all its secrets.
  const text = plainText([...callee.mixins, ...callee.lines].join('\n'));
  const written = [
    ...Object.entries(ARGUMENTS)
      .filter(([name]) => text.includes(`$.${name}`))
      .map(([name, type]) => `${name}=(${expression(scope, type, 1)})`),
    ...(text.includes('$.fixed') ? [`fixed=${constant(scope)}`] : []),
    ...(scope.keys?.splice(0) ?? []),
    ...attributes(scope, callee.spreads ? [...FALLING, 'title', 'hidden'] : FALLING),
  ];

  const children = [...callee.slots]
    .filter(() => random.chance(0.8))
    .flatMap(([name, { parameters, place }]) => {
      const variables = parameters.map((it) => ({ code: scope.module.fresh('p'), type: ARGUMENTS[it] }));
      const lets = parameters.map((it, index) => `let:${it}="${variables[index].code}"`);
      const content = block({ ...withVariables(scope, ...variables), place, keys: [] });
      if (name === 'default' && callee.slots.size === 1) {
        written.push(...lets);
        return content;
      }
      const fill = [`template(slot="${name}" ${lets.join(' ')})`, ...indented(content)];
      return random.chance(0.4) ? [`if ${expression(scope, 'boolean', 1)}`, ...indented(fill)] : fill;
    });
  const spread = scope.module.spreads && random.chance(0.4) ? '&attributes(attributes)' : '';
  const name = `m.${sample.namespace}.${callee.name}${random.chance(0.2) ? '.wide' : ''}`;
  return [`${name}(${written.join(' ')})${spread}`, ...indented(children)];
}

/** Undefined where the slot of the chosen name is for another place. */
export function slot(scope, block) {
  const { random, module, place } = scope;
  const name = random.pick(['default', 'default', 'head', 'foot']);
  const own = module.slots.get(name) ?? { place, parameters: Object.keys(ARGUMENTS).filter(() => random.chance(0.2)) };
  if (own.place !== place) return undefined;
  module.slots.set(name, own);
  const written = own.parameters.map((it) => `${it}=(${expression(scope, ARGUMENTS[it], 1)})`);
  const fallback = random.chance(0.4) ? block({ ...scope, depth: 1, keys: [], inFallback: true }) : [];
  return [`slot(${name === 'default' ? '' : `name="${name}" `}${written.join(' ')})`, ...indented(fallback)];
}
