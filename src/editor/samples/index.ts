import path from 'node:path';
import { usesOf } from '../../compiler/reads/index.ts';
import { ANY_ITEM, type Path } from '../../compiler/reads/paths.ts';
import type { ModuleNode } from '../../engine/link/graph.ts';
import type { LinkedView } from '../../engine/linked-view.ts';
import type { Site } from '../../engine/site.ts';
import { tracedTemplate } from '../../engine/traced-templates.ts';
import { disk } from '../../files/disk.ts';
import type { Arguments, Locals } from '../../render/types.ts';
import { readDataFile } from '../../schema/data-file.ts';
import { fromUses, isData, type SampleData } from './from-uses.ts';
import { revive } from './revive.ts';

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

/** What is kept, and a generated value for each local and argument that it lacks. Arguments are under `$`. */
export function sampleOf(target: SampleOwner, site: Site, kept: SampleData = {}): SampleData {
  const generated = fromUses(usesIn(target, site));
  const sample = { ...kept, ...generated, ...kept };
  if (isData(generated.$) && isData(kept.$)) sample.$ = { ...kept.$, ...generated.$, ...kept.$ };
  return sample;
}

/** What to render with. For `chains`, see `revive`. */
export function previewData(
  target: SampleOwner,
  site: Site,
  kept?: SampleData,
  chains = false,
): { locals: Locals; args: Arguments } {
  const { $: args = {}, ...locals } = revive(sampleOf(target, site, kept), usesIn(target, site), chains) as Locals;
  return { locals, args: args as Arguments };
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
  // A name such as `process` is far more likely the global than a local that hides it.
  for (const name of locals.children.keys()) if (name === ANY_ITEM || isNodeGlobal(name)) locals.children.delete(name);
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

function argumentNames(target: SampleOwner): string[] {
  if (!('module' in target)) return [];
  const { declaration, defaults, code, binds } = target.module;
  const names = [
    ...new Set([...(declaration?.names ?? []), ...Object.keys(defaults), ...code.template.analysis.arguments.names]),
  ];
  // State starts from its default.
  return names.filter((name) => !binds || !Object.hasOwn(defaults, name) || declaration?.names.includes(name));
}
