import type { AssetSettings } from '../types.ts';
import type { CompiledScripts } from './compile.ts';
import { clientSnapshot } from './runtime.ts';
import { withShortNames } from './short-names.ts';
import { withTrimmedIdiomorph } from './trim-idiomorph.ts';
import type { UnitSnapshot } from './unit.ts';

/** The key of the unit that exports `startFrames`, and the functions that start its optional parts. */
export const FRAMES_RUNTIME = 'vengeance:frames';

/** Which of the optional parts some templates need. */
export interface FrameNeeds {
  readonly hasHistory: boolean;
  /** Whether a frame has `src` or `refresh`. */
  readonly hasSources: boolean;
}

let readable: UnitSnapshot | undefined;
let shortened: UnitSnapshot | undefined;
/** A bundle is joined again when one of its members is another object. */
const known = new WeakMap<object, Map<string, CompiledScripts>>();

/**
 * The browser's code for frames, as if it were the scripts of a module. So it is bundled, inlined and found lacking in
 * the same ways, and a site with no frame never reads it. It `covers` the names of the functions that start it.
 */
export function framesScripts(
  needs: readonly FrameNeeds[],
  { scripts: options = {}, results, minify }: Pick<AssetSettings, 'scripts' | 'results' | 'minify'>,
): CompiledScripts {
  const covers = ['startFrames'];
  if (needs.some(({ hasHistory }) => hasHistory)) covers.push('followHistory');
  if (needs.some(({ hasSources }) => hasSources)) covers.push('loadSources');
  const hash = covers.join();

  readable ??= withTrimmedIdiomorph(clientSnapshot(new Map([[FRAMES_RUNTIME, 'frames/index']]), results));
  if (minify) shortened ??= withShortNames(readable, results);
  const ofOptions = known.get(options) ?? new Map<string, CompiledScripts>();
  const key = `${hash} ${minify}`;
  const scripts = ofOptions.get(key) ?? {
    ...((minify && shortened) || readable),
    ...{ id: FRAMES_RUNTIME, hash, covers, options, results },
    ...{ fences: [], shared: [], styles: [], staticFiles: [] },
  };
  known.set(options, ofOptions.set(key, scripts));
  return scripts;
}

/** The lines of a bundle's entry that start frames. `specifier` is what the entry imports them from. */
export function framesEntry(frames: CompiledScripts, all: readonly CompiledScripts[], specifier: string): string[] {
  // A route for `src` may answer with a live module that no view calls, and so is not in this bundle.
  const mayHaveStore = frames.covers.includes('loadSources') || all.some(({ instance }) => instance);
  const starts = [...new Set([...frames.covers, ...(mayHaveStore ? ['followStore'] : [])])];
  return [`import { ${starts.join(', ')} } from ${JSON.stringify(specifier)};`, ...starts.map((name) => `${name}();`)];
}
