import { cachedBuild } from '../esbuild/cached-build.ts';
import type { ResultCache } from '../result-cache.ts';
import type { ScriptUnit, Snapshot } from './unit.ts';

/**
 * The members of the signal graph, which only the two files below name. Bundles on a page share a core, and may not
 * all be minified, so a name that passes between the core and its users can't be among these.
 */
const PRIVATE_MEMBERS = [
  ...['flags', 'version', 'dep', 'deps', 'depsTail', 'prevDep', 'nextDep', 'prev'],
  ...['sub', 'subs', 'subsTail', 'prevSub', 'nextSub', 'order', 'runs', 'batch'],
  ...['link', 'unlink', 'propagate', 'checkDirty', 'shallowPropagate', 'update', 'notify', 'unwatched'],
];

const SIGNAL_FILES = /\/(client\/core\/signals|alien-signals\/.+)\.\w+$/;

/** The runtime with one-letter names for those. Asking that of a whole bundle would rename the user's members too. */
export function withShortNames(runtime: Snapshot, results: ResultCache | undefined): Snapshot {
  const units = new Map(runtime.units);
  for (const [key, unit] of units) if (SIGNAL_FILES.test(unit.label)) units.set(key, renamed(unit, results));
  return { ...runtime, units };
}

function renamed(unit: ScriptUnit, results: ResultCache | undefined): ScriptUnit {
  const { code } = cachedBuild(results, {
    stdin: { contents: unit.code, loader: unit.loader },
    tsconfigRaw: {},
    mangleProps: new RegExp(`^(${PRIVATE_MEMBERS.join('|')})$`),
    mangleCache: Object.fromEntries(PRIVATE_MEMBERS.map((name, index) => [name, (10 + index).toString(36)])),
  });
  return { ...unit, code, loader: 'js', source: { ...unit.source, text: code } };
}
