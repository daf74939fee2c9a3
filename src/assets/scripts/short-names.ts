import { cachedBuild } from '../esbuild/cached-build.ts';
import type { ResultCache } from '../result-cache.ts';
import type { ScriptUnit, UnitSnapshot } from './unit.ts';

/**
 * Members that only some files of the runtime name: those of the signal graph, of rows and branches, and of frames. Bundles on
 * a page share a core, and may not all be minified, so a name that passes between the core and its users can't be here.
 */
const PRIVATE_MEMBERS = [
  {
    files: /\/(client\/core\/signals|alien-signals\/.+)\.\w+$/,
    names: [
      ...['flags', 'version', 'dep', 'deps', 'depsTail', 'prevDep', 'nextDep', 'prev'],
      ...['sub', 'subs', 'subsTail', 'prevSub', 'nextSub', 'order', 'runs', 'batch'],
      ...['link', 'unlink', 'propagate', 'checkDirty', 'shallowPropagate', 'update', 'notify', 'unwatched'],
    ],
  },
  {
    files: /\/client\/sites\/(list|parts|branches)\.\w+$/,
    names: ['part', 'item', 'index', 'key', 'position', 'staysWith', 'element', 'anchor', 'owned', 'region', 'parsed'],
  },
  {
    files: /\/(client\/frames|idiomorph)\/.+\.\w+$/,
    names: [
      ...['callbacks', 'beforeNodeMorphed', 'beforeAttributeUpdated', 'idMap', 'persistentIds', 'pantry', 'elt'],
      ...[
        'activeElementAndParents',
        'morph',
        'morphStyle',
        'restoreFocus',
        'html',
        'keepsAddress',
        'appends',
        'leavesOnRedirect',
        'output',
      ],
    ],
  },
];

/** The runtime with one-letter names for those. Asking that of a whole bundle would rename the user's members too. */
export function withShortNames(runtime: UnitSnapshot, results: ResultCache | undefined): UnitSnapshot {
  const units = new Map(runtime.units);
  for (const [key, unit] of units) {
    const names = PRIVATE_MEMBERS.find(({ files }) => files.test(unit.label))?.names;
    if (names) units.set(key, renamed(unit, names, results));
  }
  return { ...runtime, units };
}

function renamed(unit: ScriptUnit, names: readonly string[], results: ResultCache | undefined): ScriptUnit {
  const { code } = cachedBuild(results, {
    stdin: { contents: unit.code, loader: unit.loader },
    tsconfigRaw: {},
    // For a browser, esbuild would settle `process.env.NODE_ENV` here already, as `development`.
    platform: 'neutral',
    mangleProps: new RegExp(`^(${names.join('|')})$`),
    mangleCache: Object.fromEntries(names.map((name, index) => [name, (10 + index).toString(36)])),
  });
  return { ...unit, code, loader: 'js', source: { ...unit.source, text: code } };
}
