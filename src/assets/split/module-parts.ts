import type { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { compareNames } from '../../files/order.ts';
import { reachable } from '../../flow/reachable.ts';
import { bundleSoundScripts, entryCodeOf } from '../scripts/bundle.ts';
import type { CompiledScripts } from '../scripts/compile.ts';
import type { ImportGraph } from '../scripts/import-graph.ts';
import { type BuiltParts, buildParts, type PartSettings, type PartsRequest } from './script-parts.ts';

/** `entries` is by module id. It lacks the modules that cannot be built, and each of those has an error. */
export interface ModuleParts extends BuiltParts {
  readonly errors: readonly VengeanceError[];
}

/**
 * Sorts modules into groups that have no file in common. Each group is built by itself, so an edit builds one group
 * again, and cannot rename the parts of another.
 */
export function groupsOf(modules: readonly CompiledScripts[]): CompiledScripts[][] {
  const importers = new Map<string, CompiledScripts[]>();
  const listsOf = new Map<CompiledScripts, CompiledScripts[][]>();
  for (const module of modules) {
    // Generated units and the stand-ins for stylesheets have no state, so each group may have a copy.
    const units = [...module.units.keys()].filter(
      (key) => !key.startsWith('vengeance:') && !module.stylesheets.includes(key),
    );
    const lists = [...units, ...(module.packageFiles ?? [])].map((key) => {
      const list = importers.get(key) ?? [];
      importers.set(key, list);
      list.push(module);
      return list;
    });
    listsOf.set(module, lists);
  }
  const grouped = new Set<CompiledScripts>();
  return modules.flatMap((first) => {
    if (grouped.has(first)) return [];
    const group = reachable([first], (module) => listsOf.get(module)?.flatMap((list) => list.splice(0)) ?? []);
    for (const module of group) grouped.add(module);
    return [[...group].sort((a, b) => compareNames(a.id, b.id))];
  });
}

/** `core` is the id of the part with binding's core. */
export function buildGroup(modules: readonly CompiledScripts[], core: string, settings: PartSettings): ModuleParts {
  const entries = (graph: ImportGraph): Map<string, string> =>
    new Map(modules.map((module) => [module.id, entryCode([module], graph)]));
  const split = attempt(() =>
    buildParts({ snapshots: modules, entries, core, splits: true, ...asOneFence(modules) }, settings),
  );
  if (!split.error) return { ...split.value, errors: [] };

  // Only ES modules can be split, and those refuse some old code, such as `with`. What a bundle takes becomes one part.
  const { errors, sound } = bundleSoundScripts(modules, settings);
  if (sound.length === 0) return { parts: [], entries: new Map(), errors };
  if (errors.length > 0) return { ...buildGroup(sound, core, settings), errors };
  const whole = (graph: ImportGraph): Map<string, string> => new Map([['all', entryCode(modules, graph)]]);
  const { parts } = buildParts({ snapshots: modules, entries: whole, core, splits: false }, settings);
  return { parts, entries: new Map(parts.flatMap((part) => modules.map(({ id }) => [id, part.id]))), errors };
}

/**
 * A group is most often one module with one fence. Then all of its code can be that fence's function, which saves the
 * helpers with which esbuild defers a file. They are several times the size of a short fence.
 */
function asOneFence([module, ...others]: readonly CompiledScripts[]): Partial<PartsRequest> {
  const [fence, ...further] = module?.fences ?? [];
  if (!module || !fence || module.instance || others.length + further.length > 0) return {};
  // An `import()` would make several parts. A false alarm only costs those bytes.
  if (module.packageFiles?.length || [...module.units.values()].some(({ code }) => /\bimport\s*[(/]/.test(code)))
    return {};
  return {
    entries: (graph) => new Map([[module.id, `import ${JSON.stringify(graph.nameOf(module, fence))};`]]),
    around: [`v$page.scripts.push([${JSON.stringify(module.id)},[()=>{`, '}]])'],
  };
}

/** Hands the modules to the loader, which starts them. See `client/split/scripts.ts`. */
function entryCode(modules: readonly CompiledScripts[], graph: ImportGraph): string {
  const { imports, definitions, rows } = entryCodeOf(modules, graph);
  return [
    ...imports,
    ...(definitions.length > 0 ? [`v$page.definitions.push({\n${definitions.join(',\n')}\n});`] : []),
    ...rows.map((row) => `v$page.scripts.push(${row});`),
  ].join('\n');
}
