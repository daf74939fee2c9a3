import { KEPT } from '../../html/state-format.ts';
import { propertyKey } from '../javascript.ts';
import { rootOf } from '../live/code.ts';
import type { Argument, BranchesSite, CallSite, Declared, ListSite, LiveSite, OutletSite } from '../live/site.ts';
import { elementSteps, namedValue } from './element.ts';
import { expression, MARK, type Naming, SCOPE, VALUES } from './expressions.ts';
import { handlerFunction, listenAbove, listensAbove } from './handlers.ts';
import { runtime } from './runtime-name.ts';

const INNER = 'v$inner';

/** The function that brings one site to life. It holds no markup: all HTML comes from the server. */
export function siteFunction(site: LiveSite, naming: Naming): string {
  return `(${MARK}, ${VALUES}, ${SCOPE}) => {\n${stepsOf(site, naming).join('\n')}\n}`;
}

function stepsOf(site: LiveSite, naming: Naming): string[] {
  switch (site.kind) {
    case 'element':
      return elementSteps(site, naming);
    case 'print':
      if (site.escaped) return [`${runtime('text')}(${MARK}, () => ${expression(site.value, naming)});`];
      return [`${runtime('html')}(${MARK}, ${SCOPE}, () => ${expression(site.value, naming)});`];
    case 'branches':
      return [`${runtime('branches')}(${MARK}, ${regionScope(site)}, () => { ${choice(site, naming)} });`];
    case 'list':
      return [list(site, naming)];
    case 'derived': {
      const value = `${runtime('derived')}(() => ${expression(site.value, naming)})`;
      return [`const v$value = ${value};`, scopeWith(SCOPE, site.declared, 'v$value', [], naming)];
    }
    case 'call':
      return callSteps(site, naming);
    case 'outlet':
      return outletSteps(site, naming);
  }
}

function regionScope({ mayBeInTable }: BranchesSite | ListSite): string {
  return mayBeInTable ? `${runtime('tableScope')}(${MARK}, ${SCOPE})` : SCOPE;
}

function choice({ subject, tests }: BranchesSite, naming: Naming): string {
  if (subject) {
    const cases = tests.map(
      ({ test, opens }) => `${test ? `case ${expression(test, naming)}` : 'default'}: return ${opens};`,
    );
    return `switch ${expression(subject, naming)} { ${cases.join(' ')} } return -1;`;
  }
  return `return ${tests.reduceRight((rest, { test, opens }) => (test ? `${expression(test, naming)} ? ${opens} : ${rest}` : `${opens}`), '-1')};`;
}

function isName({ pattern }: Declared): boolean {
  return Object(pattern.parsed.root).params[0].type === 'Identifier';
}

/** Code that returns `outer` with more variables. `get` is the code of a function that gives their value. */
function scopeWith(outer: string, declared: Declared, get: string, more: readonly string[], naming: Naming): string {
  const variables = [...declared.variables.values()];
  if (isName(declared)) return `return { ${[`...${outer}`, `${variables[0]}: ${get}`, ...more]} };`;
  const parts = `const v$parts = ${runtime('derived')}(() => ${expression(declared.pattern, naming)}((${get})()));`;
  const members = variables.map((variable, index) => `${variable}: ${runtime('derived')}(() => v$parts()[${index}])`);
  return `${parts} return { ${[`...${outer}`, ...members, ...more]} };`;
}

function list(site: ListSite, naming: Naming): string {
  const { item, index, key } = site;
  const ofIndex = index ? [`${index}: () => ${runtime('read')}(v$index)`] : [];
  const rowScope = `(v$row, v$item, v$index) => { ${scopeWith('v$row', item, `() => ${runtime('read')}(v$item)`, ofIndex, naming)} }`;

  const variables = [...item.variables.values()];
  const variable = (name: string): string | undefined => {
    if (name === index) return 'v$index';
    if (!variables.includes(name)) return undefined;
    return isName(item) ? 'v$item' : `${expression(item.pattern, naming)}(v$item)[${variables.indexOf(name)}]`;
  };
  // Without a key, a row belongs to its index.
  const keyOf = `(v$item, v$index) => ${key ? expression(key, { ...naming, variable }) : 'v$index'}`;
  return `${runtime('list')}(${MARK}, ${regionScope(site)}, () => ${expression(site.list, naming)}, ${rowScope}, ${keyOf});`;
}

function callSteps(site: CallSite, naming: Naming): string[] {
  const connect = `connect(v$data) { ${site.arguments.map((argument) => passing(argument, naming)).join(' ')} }`;
  const steps = [`let ${INNER} = ${site.arguments.length > 0 ? `{ ...${SCOPE}, ${connect} }` : SCOPE};`];
  const nodes = `${runtime('nodesIn')}(${MARK})`;
  for (const handler of site.handlers) {
    const listener = `${JSON.stringify(handler.type)}, ${handlerFunction(handler, nodes, naming)}`;
    if (listensAbove(handler)) steps.push(listenAbove(handler, nodes, naming));
    else steps.push(`${INNER} = ${runtime('listenToRange')}(${MARK}, ${INNER}, ${listener});`);
  }
  steps.push(
    site.recursion
      ? `${runtime('recursiveCall')}(${MARK}, ${INNER});`
      : `${runtime('activate')}(${MARK}.marks, ${INNER});`,
  );
  // The instance's own marker comes straight after the call's.
  const named = site.exposes
    ? `() => ${runtime('instance')}(${MARK}.start.nextSibling)`
    : `() => ${runtime('firstElement')}(${MARK})`;
  if (site.ref !== undefined) steps.push(`${runtime('reference')}($refs, ${JSON.stringify(site.ref)}, ${named});`);
  return steps;
}

function passing(argument: Argument, naming: Naming): string {
  const value = namedValue(argument, naming);
  const [first, ...others] = argument.values;
  // Anything but a path is computed once, so that an object keeps its identity and an equal result changes nothing.
  const isPath = first && others.length === 0 && rootOf(first.parsed.root).type === 'Identifier';
  const get = isPath || argument.passing === 'copied' ? `() => ${value}` : `${runtime('derived')}(() => ${value})`;
  const target = argument.passing === 'forwarded' ? `$[${JSON.stringify(argument.name)}]` : value;
  const set = ['bound', 'forwarded'].includes(argument.passing) ? `, (v$value) => { ${target} = v$value; }` : '';
  return `${runtime(argument.passing === 'copied' ? 'passCopy' : 'pass')}(v$data, ${JSON.stringify(argument.name)}, ${get}${set});`;
}

function outletSteps({ parameters, inRegion, late, isEmpty }: OutletSite, naming: Naming): string[] {
  const getters = parameters.map(
    (parameter) => `${propertyKey(parameter.name)}: () => ${namedValue(parameter, naming)}`,
  );
  const keeps = inRegion ? `, { ${KEPT}: ${runtime('kept')} }` : '';
  const inner = `${runtime('contentScope')}(${SCOPE}, {${getters}}${keeps})`;
  const start = (scope: string): string =>
    late === undefined
      ? `${runtime('activate')}(${MARK}.marks, ${scope})`
      : `${runtime('fill')}(${MARK}, ${scope}, ${runtime('contentOf')}(${SCOPE}, ${late}))`;
  if (!isEmpty) return [`${start(inner)};`];
  const watched = `${runtime('watchEmptiness')}(${MARK}, ${inner}, (${INNER}) => ${start(INNER)})`;
  return [`return { ...${SCOPE}, ${isEmpty}: ${watched} };`];
}
