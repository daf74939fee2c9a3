import type * as Terser from 'terser';
import { lazy } from '../../files/lazy.ts';
import { shortHash } from '../hash.ts';
import type { Bundle } from '../types.ts';

const terser = lazy<typeof Terser>('terser');

/** Characters. Terser's time grows with the code, and a request is waiting. */
const MOST_WORTH_THE_WAIT = 24_000;

/**
 * A minified bundle, minified again. esbuild keeps each small function of the runtime under a name of its own, and
 * Terser writes it in where it is called once.
 */
export function tighten(bundle: Bundle): Bundle {
  if (bundle.code.length > MOST_WORTH_THE_WAIT) return bundle;
  try {
    const { code = '', map } = terser().minify_sync(bundle.code, {
      ecma: 2020,
      // A script's own `debugger` stays, as it does in a larger bundle.
      compress: { drop_debugger: false },
      format: { ascii_only: true },
      sourceMap: bundle.map !== undefined && { content: bundle.map, includeSources: true },
    });
    return { code, map: map as string | undefined, hash: shortHash(code) };
  } catch (error) {
    // esbuild passes on syntax that is too new for Terser.
    if ((error as Error).name === 'SyntaxError') return bundle;
    throw error;
  }
}
