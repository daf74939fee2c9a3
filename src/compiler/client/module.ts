import { FENCE_SCOPE } from '../../html/names.ts';
import type { InstanceCode } from '../../modules/instance-code.ts';
import type { ScriptFence } from '../../modules/module-file.ts';
import { outerNames } from '../live/code.ts';
import { declaredBy, type Script } from '../live/scripts.ts';
import type { Template } from '../template.ts';
import { allNodes } from '../walk.ts';
import { INSTANCE, type Naming } from './expressions.ts';
import { changesInPlace } from './in-place.ts';
import { runtime } from './runtime-name.ts';
import { onTheirLines, setupCode } from './setup.ts';

// Writes the ES module that holds a module's one browser function. That function runs for each instance, with its `$`,
// and gives a table of site functions (`sites.ts`):
//
//   export default ($, v$instance) => { const $refs = {}; return { "3fa9c1": (v$mark, v$values, v$scope) => {…} }; };
//
// Setup fences become part of the same function, so that handlers see their declarations. Plain and shared fences run
// once for the page, so they are ES modules of their own, which this one imports.

/** How generated code names its imports. */
export interface Specifiers {
  readonly runtime: string;
  fence(fence: ScriptFence): string;
}

/** A module's one browser function, all but its sites. Those depend on how the module is called. */
export type BrowserModule = InstanceCode & Naming;

/** `serverNames` are the free names of the server fences, which see the shared fences as the template does. */
export function browserModule(
  template: Template,
  scripts: readonly Script[],
  specifiers: Specifiers,
  serverNames: Iterable<string>,
): BrowserModule {
  const setups = scripts.filter(({ fence }) => fence.role === 'setup');
  const others = scripts.filter((script) => !setups.includes(script));
  const ownerOf = (name: string): Script | undefined => others.findLast(({ declared }) => declared.has(name));
  const variableOf = (script: Script): string => `v$fence${others.indexOf(script)}`;
  const scriptVariable = (name: string): string => `${variableOf(ownerOf(name) as Script)}.${name}`;

  const isSetups = (name: string): boolean => setups.some(({ declared }) => declared.has(name));
  const inSetup = setups.flatMap((setup) => outerNames(setup, setup.root));
  const onServer = [...serverNames].filter((name) => ownerOf(name)?.fence.role === 'shared');
  const used = new Set(
    [...template.analysis.freeNames, ...onServer, ...inSetup.map(({ name }) => name)].filter((name) => !isSetups(name)),
  );
  if (
    allNodes(template.body).some((node) => 'directives' in node && node.directives.some(({ name }) => name === 'ref'))
  )
    used.add('$refs');

  const namesOf = (script: Script): string[] => [...used].filter((name) => ownerOf(name) === script);
  const imported = others.filter((script) => script.fence.role === 'shared' || namesOf(script).length > 0);
  const imports = [
    `import * as v$ from ${JSON.stringify(specifiers.runtime)};`,
    ...imported.map(
      (script) =>
        `import { ${FENCE_SCOPE} as ${variableOf(script)} } from ${JSON.stringify(specifiers.fence(script.fence))};`,
    ),
  ].join(' ');

  const provided = {
    $store: runtime('store'),
    $refs: '{}',
    $emit: `${runtime('emitter')}(${INSTANCE})`,
    $id: `${runtime('idMaker')}(${INSTANCE})`,
    ...(!ownerOf('structuredClone') && { structuredClone: runtime('clone') }),
  };
  const declare = (codes: Record<string, string>): string =>
    Object.entries(codes)
      .flatMap(([name, code]) => (used.has(name) ? `const ${name} = ${code}; ` : []))
      .join('');
  const prelude = (changesInPlace(template, scripts) ? `${runtime('observeInPlace')}(); ` : '') + declare(provided);
  // A bundle holds only the tools that its scripts name.
  const setupPrelude = [
    prelude,
    used.has('$effect') || used.has('$cleanup') ? `const [$effect, $cleanup] = ${runtime('lifetime')}(); ` : '',
    declare({ $expose: `${runtime('exposer')}(${INSTANCE})` }),
    'yield v$sites(); ',
    declare({ $el: `${runtime('firstElement')}(${INSTANCE}.mark)` }),
  ].join('');

  const isForeign = (name: string): boolean => used.has(name) && ownerOf(name) !== undefined;
  const setup =
    setups.length > 0
      ? setupCode(setups, setupPrelude, (name) => (isForeign(name) ? scriptVariable(name) : undefined))
      : undefined;
  const start = setups[0]?.fence.start ?? template.start;
  return {
    scriptVariable,
    tails: new Map(imported.map((script) => [script.fence, accessors(script, namesOf(script))])),
    source: { start, text: onTheirLines(setups, ({ fence }) => fence.text).slice(start.line - 1) },
    language: setups.some(({ fence }) => fence.language === 'ts') ? 'ts' : 'js',
    hasImports:
      imported.length > 0 || setups.some(({ root }) => root.body.some(({ type }) => type === 'ImportDeclaration')),
    placeholder: `v$sitesToCome(${['v$', ...imported.map(variableOf)].join(', ')})`,
    code: (sites) =>
      imports + (setup ? setup(sites) : `\nexport default ($, ${INSTANCE}) => { ${prelude}return ${sites}; };`),
  };
}

function accessors({ root }: Script, names: readonly string[]): string {
  const isVariable = (name: string): boolean =>
    root.body.some((top) => {
      const node = top.type === 'ExportNamedDeclaration' ? top.declaration : top;
      return node?.type === 'VariableDeclaration' && node.kind !== 'const' && declaredBy(node).includes(name);
    });
  const members = names.flatMap((name) => [
    `get ${name}() { return ${name}; }`,
    ...(isVariable(name) ? [`set ${name}(v$value) { ${name} = v$value; }`] : []),
  ]);
  return `\n;export const ${FENCE_SCOPE} = { ${members.join(', ')} };`;
}
