import type * as Terser from 'terser';
import { disk } from '../../files/disk.ts';
import { lazy } from '../../files/lazy.ts';
import { shortHash } from '../hash.ts';
import type { ResultCache } from '../result-cache.ts';
import type { Bundle, ScriptOptions } from '../types.ts';
import { versionOf } from '../versions.ts';
import { nodeParses } from './check-syntax.ts';

const terser = lazy<typeof Terser>('terser');

/** The most characters that are minified again. Terser's time grows with the code, and a request is waiting. */
const MOST_WORTH_THE_WAIT = 24_000;

/**
 * A minified bundle, minified again. esbuild keeps each small function of the runtime under a name of its own, and
 * Terser writes it in where it is called once.
 */
export function tighten(bundle: Bundle, { target }: ScriptOptions, results?: ResultCache): Bundle {
  if (bundle.code.length > MOST_WORTH_THE_WAIT) return bundle;
  const compute = (): Bundle => runTerser(bundle, target);
  if (!results?.isOnDisk) return compute();
  return results.remember({ given: ['terser', versionOf('terser'), target, bundle], files: disk, compute });
}

function runTerser(bundle: Bundle, target: ScriptOptions['target']): Bundle {
  const { minify_sync: minify } = terser();
  try {
    const { code = '', map } = minify(bundle.code, {
      // Terser may bring in syntax up to this edition, which the user's target may not have.
      ecma: target === undefined ? 2020 : 2015,
      // A script's own `debugger` stays, as it does in a larger bundle.
      compress: { drop_debugger: false, passes: 2 },
      format: { ascii_only: true },
      sourceMap: bundle.map !== undefined && { content: bundle.map, includeSources: true },
    });
    return nodeParses(code) ? { code, map: map as string | undefined, hash: shortHash(code) } : bundle;
  } catch {
    // Terser fails on some sound code, such as syntax that is too new for it. The bundle works without this step.
    return bundle;
  }
}
