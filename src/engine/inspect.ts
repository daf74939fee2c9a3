import { liveReport, sentReport } from '../compiler/live/report.ts';
import { readsOf } from '../compiler/reads/index.ts';
import { attempt, unwrap } from '../diagnostics/outcome.ts';
import { isPug } from '../files/pug-names.ts';
import { splitName } from '../modules/names.ts';
import { type JsonSchema, standaloneSchema } from '../schema/declaration.ts';
import type { CompiledModule } from './compiled/module.ts';
import { calleesOf, type ModuleNode, reach } from './link/graph.ts';
import type { LinkedView } from './linked-view.ts';
import type { Site } from './site.ts';
import { tracedTemplate } from './traced-templates.ts';

/** What a view or a module depends on. It is plain JSON, and a copy. */
export interface Inspection {
  /** The sorted paths of the locals that it may read, such as `orders[].total`, `user.*` or `*`. */
  reads: string[];
  /** The sorted names of the modules that it reaches. */
  modules: string[];
  /** The sorted, absolute paths of the files that it and those modules are made of. */
  files: string[];
  /** Of a module: the Markdown ahead of its first section. */
  description?: string;
  /** Of a module: a JSON Schema of its arguments. */
  attributes?: JsonSchema;
  /** Of a module: the sorted names of its slots, with `*` if it names one at run time. */
  slots?: string[];
  /** Of a module: the sorted paths of `$` that may change in the browser. */
  live?: string[];
  /** Of a module: the sorted paths of `$` that may reach the browser, and in brackets what the server computes for it. */
  sent?: string[];
}

/**
 * `shop.card` is the module if there is one, and else a view. `m.shop.card` is only ever the module.
 * @internal
 */
export function inspect(name: string, site: Site): Inspection {
  if (name.startsWith('m.') && splitName(name.slice('m.'.length))) return ofModule(name.slice('m.'.length), site);
  if (!splitName(name)) return ofView(site.view(name).get(), site);

  const module = attempt(() => site.modulePage(name).get());
  if (module.error?.code !== 'MODULE_NOT_FOUND' || module.error.filename) return ofModule(name, site);
  const view = attempt(() => site.view(name).get());
  if (view.error?.code === 'VIEW_NOT_FOUND' && !isPug(name)) throw module.error;
  return ofView(unwrap(view), site);
}

function ofView(view: LinkedView, site: Site): Inspection {
  return { reads: localsRead(view, site), ...partsOf(view.code.files, reach(calleesOf(view))) };
}

function localsRead(start: LinkedView | ModuleNode, { context }: Site): string[] {
  return readsOf(tracedTemplate(start, context.settings.validate), context.parse.pug);
}

function ofModule(name: string, site: Site): Inspection {
  const { node } = site.modulePage(name).get();
  const { module } = node;
  const { slots, anySlot } = module.code.template.analysis;
  const variant = node.binding.root(node);
  return {
    reads: localsRead(node, site),
    ...partsOf(module.files, reach(calleesOf(node))),
    description: module.source.description,
    attributes: attributesOf(module),
    slots: sorted([...slots.keys(), ...(anySlot ? ['*'] : [])]),
    live: sorted(variant ? liveReport(variant) : []),
    sent: sorted(variant ? sentReport(variant) : []),
  };
}

function partsOf(own: readonly string[], reached: readonly ModuleNode[]): Pick<Inspection, 'modules' | 'files'> {
  return {
    modules: sorted(reached.map(({ module }) => module.name)),
    files: sorted([...own, ...reached.flatMap(({ module }) => module.files)]),
  };
}

/** The declared arguments, and with no type those that the module only has a default for, or reads. */
function attributesOf({ declaration, models, defaults, code, server }: CompiledModule): JsonSchema {
  const { required, ...schema } = declaration
    ? standaloneSchema(declaration, models)
    : ({ type: 'object' } as JsonSchema);
  const properties = new Map(Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>));
  for (const [name, value] of Object.entries(structuredClone(defaults))) {
    properties.set(name, { default: value, ...properties.get(name) });
  }
  const read = [...code.template.analysis.arguments.names, ...(server?.fences.arguments.names ?? [])];
  for (const name of read) if (!properties.has(name)) properties.set(name, {});

  const needed = ((required ?? []) as string[]).filter((name) => !Object.hasOwn(defaults, name));
  return { ...schema, properties: Object.fromEntries(properties), ...(needed.length > 0 && { required: needed }) };
}

function sorted(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
