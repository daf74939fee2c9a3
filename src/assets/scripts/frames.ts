import type { AssetSettings } from '../types.ts';
import type { CompiledScripts } from './compile.ts';
import { clientSnapshot } from './runtime.ts';

/** The key of the unit that exports `startFrames`. */
export const FRAMES_RUNTIME = 'vengeance:frames';

const known = new WeakMap<object, CompiledScripts>();

/**
 * The browser's code for frames, as if it were the scripts of a module. So it is bundled, inlined and found lacking in
 * the same ways, and a site with no frame never reads it.
 */
export function framesScripts({
  scripts: options = {},
  results,
}: Pick<AssetSettings, 'scripts' | 'results'>): CompiledScripts {
  const scripts = known.get(options) ?? {
    ...clientSnapshot(new Map([[FRAMES_RUNTIME, 'frames/index']]), results),
    ...{ id: FRAMES_RUNTIME, hash: FRAMES_RUNTIME, covers: [FRAMES_RUNTIME], options, results },
    ...{ fences: [], shared: [], styles: [], staticFiles: [] },
  };
  known.set(options, scripts);
  return scripts;
}
