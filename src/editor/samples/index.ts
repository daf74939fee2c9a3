import path from 'node:path';
import { FENCE_NAMES } from '../../compiler/loader/generate.ts';
import { usesOf } from '../../compiler/reads/index.ts';
import { ANY_ITEM, type Path } from '../../compiler/reads/paths.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import type { CompiledModule } from '../../engine/compiled/module.ts';
import { calleesOf, type ModuleNode, reach } from '../../engine/link/graph.ts';
import type { LinkedView } from '../../engine/linked-view.ts';
import type { Site } from '../../engine/site.ts';
import { tracedTemplate } from '../../engine/traced-templates.ts';
import { disk } from '../../files/disk.ts';
import type { Arguments, Locals } from '../../render/types.ts';
import { readDataFile } from '../../schema/data-file.ts';
import { filledIn, inventedNames, isData, isKept, type SampleData } from '../protocol/sample-data.ts';
import { cluesOf, fromUses } from './from-uses.ts';
import { isFunction, revive } from './revive.ts';
import { stateOf } from './state.ts';

/** What is previewed: a view, an Example linked as one, or a module by itself. */
export type SampleOwner = LinkedView | ModuleNode;

const traced = new WeakMap<SampleOwner, Path>();

/** Where the sample of a view or a module is kept: `list.sample.json` beside `list.pug`. */
export function sampleFileOf(filename: string): string {
  return `${filename.slice(0, filename.length - path.extname(filename).length)}.sample.json`;
}

/** What is kept for a view or a module, if anything is. Throws if that file does not read. */
export function keptSample(filename: string): SampleData | undefined {
  const file = sampleFileOf(filename);
  const bytes = disk.read(file);
  return bytes && (readDataFile(file, bytes) as SampleData);
}

/** What is kept, with the module's defaults, and an invented value for all else that is read. Arguments are under `$`. */
export function sampleOf(target: SampleOwner, site: Site, kept: SampleData = {}): SampleData {
  return completed(kept, defaultsOf(target), inventedFor(target, site));
}

function completed(kept: SampleData, defaults: SampleData, invented: SampleData): SampleData {
  const args = Object.keys(defaults).length > 0 && { $: { ...(invented.$ as SampleData), ...defaults } };
  return filledIn(kept, { ...invented, ...args }) as SampleData;
}

/** What to render with, and the names in it that are invented. For `chains`, see `revive`. */
export function previewData(
  target: SampleOwner,
  site: Site,
  kept: SampleData = {},
  chains = false,
): { locals: Locals; args: Arguments; invented: string[] } {
  const uses = usesIn(target, site);
  const defaults = defaultsOf(target);
  const invented = inventedFor(target, site);
  const { $: given, ...sample } = completed(kept, defaults, invented);
  // The module fills in its own defaults, as it does in the app.
  const isPassed = ([name]: [string, unknown]): boolean => !Object.hasOwn(defaults, name) || isKept(kept, ['$', name]);
  const passed = Object.fromEntries(Object.entries(isData(given) ? given : {}).filter(isPassed));
  const { $: args, ...locals } = revive({ ...sample, $: passed }, uses, chains) as Locals;
  const helpers = [...uses.children].flatMap(([name, use]) => (isFunction(use) ? `${String(name)}()` : []));
  return { locals, args: args as Arguments, invented: [...inventedNames(kept, invented), ...helpers] };
}

/** The state that a kept sample starts at another value than the app does, unless a caller passes one. */
export function overriddenState(target: SampleOwner, kept: SampleData = {}): string[] {
  if (!('module' in target) || !isData(kept.$)) return [];
  const { module } = target;
  const state = [...Object.keys(module.defaults), ...stateOf(module).$];
  return Object.keys(kept.$)
    .filter((name) => state.includes(name) && !module.declaration?.names.includes(name))
    .map((name) => `$.${name}`);
}

/** The locals that server fences read. A preview runs none, and so would never miss them. */
export function localsOfFences(target: SampleOwner): string[] {
  const names = nodesOf(target).flatMap((node) =>
    [...(node.module.server?.fences.freeNames ?? [])].filter(
      (name) =>
        name !== '$store' &&
        !FENCE_NAMES.has(name) &&
        !(name in globalThis) &&
        !tracedTemplate(node, true).declared.shared.has(name),
    ),
  );
  return [...new Set(names)];
}

/** The arguments that have a default. State, and what a server fence sets, is no argument unless it is declared as one. */
export function defaultsOf(target: SampleOwner): SampleData {
  if (!('module' in target)) return {};
  const { declaration, defaults, binds, server } = target.module;
  const all = Object.entries({ ...defaults, ...declaration?.defaults }).filter(
    ([name]) => !server?.fences.assigned.has(name) && (!binds || declaration?.names.includes(name)),
  );
  return JSON.parse(JSON.stringify(Object.fromEntries(all)));
}

/** What a server fence would load is taken from the sample of its own module, so it is the same on every page. */
function inventedFor(target: SampleOwner, site: Site): SampleData {
  const invented = fromUses(usesIn(target, site));
  const loaded = modulesOf(target).flatMap((module) => {
    if (!module.server || ('module' in target && module === target.module)) return [];
    const kept = attempt(() => keptSample(module.source.file.filename)).value ?? {};
    return Object.entries(kept).filter(([name]) => Object.hasOwn(invented, name) && isLoaded(name, module));
  });
  return filledIn(Object.fromEntries(loaded), invented) as SampleData;
}

const nodesOf = (target: SampleOwner): ModuleNode[] => reach('module' in target ? [target] : calleesOf(target));
const modulesOf = (target: SampleOwner): CompiledModule[] => nodesOf(target).map(({ module }) => module);

function isLoaded(name: string, { server }: CompiledModule): boolean {
  return server?.fences.declarations.get(name)?.kind === 'value' || !!server?.fences.assigned.has(name);
}

/** Whether the templates read the value that these names lead to. Lists on the way stand for their items. */
export function isRead(names: readonly string[], target: SampleOwner, site: Site): boolean {
  const reaches = (path: Path | undefined, [name, ...rest]: readonly string[]): boolean =>
    path !== undefined &&
    (name === undefined ||
      reaches(path.children.get(name), rest) ||
      reaches(path.children.get(ANY_ITEM), [name, ...rest]));
  return reaches(usesIn(target, site), names);
}

/** One tree of the locals, with a module's arguments under `$`. */
function usesIn(target: SampleOwner, { context }: Site): Path {
  const known = traced.get(target);
  if (known) return known;
  const { locals, args } = usesOf(tracedTemplate(target, true), context.parse.pug, argumentNames(target));
  const modules = modulesOf(target);
  for (const name of locals.children.keys()) {
    // A name such as `process` is far more likely the global than a local that hides it.
    const isGlobal = name === ANY_ITEM || (isNodeGlobal(name) && !modules.some((module) => isLoaded(name, module)));
    if (isGlobal) locals.children.delete(name);
  }
  const store = locals.children.get('$store');
  for (const name of store ? modules.flatMap((module) => stateOf(module).$store) : []) {
    // The app must pass what has members or methods. A count or a flag may well start from nothing.
    const value = store?.children.get(name);
    if (value?.children.size === 0 && cluesOf(value, 'method').length === 0) store?.children.delete(name);
  }
  if (store?.children.size === 0) locals.children.delete('$store');
  if (!('module' in target)) noteDeclared(locals, target);
  if (args.children.size > 0) locals.children.set('$', args);
  traced.set(target, locals);
  return locals;
}

/** What a view's `//- @locals` declares comes ahead of what its code and its modules suggest. */
function noteDeclared(locals: Path, view: LinkedView): void {
  if (!view.locals?.declared) return;
  const { declaration, models } = view.locals.declared;
  for (const [name, rule] of Object.entries(declaration.rule.properties ?? {})) {
    // A sample holds no functions. One is supplied where a template calls it.
    if (!rule.types?.includes('function')) locals.child(name).clues.unshift({ kind: 'declared', rule, models });
  }
}

function isNodeGlobal(name: string): boolean {
  return name in globalThis && !['navigator', 'performance'].includes(name);
}

/** The arguments to invent. State starts as it does in the app: from its default, or from nothing. */
function argumentNames(target: SampleOwner): string[] {
  if (!('module' in target)) return [];
  const { declaration, defaults, code, checker, server } = target.module;
  const isOwn = (name: string): boolean =>
    Object.hasOwn({ ...defaults, ...declaration?.defaults }, name) ||
    stateOf(target.module).$.includes(name) ||
    !!server?.fences.assigned.has(name);
  const names = new Set([...(declaration?.names ?? []), ...code.template.analysis.arguments.names]);
  return [...names].filter((name) => checker?.required.includes(name) || !isOwn(name));
}
