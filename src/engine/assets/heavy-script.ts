import { gzipSync } from 'node:zlib';
import { bundleSoundScripts } from '../../assets/scripts/bundle.ts';
import type { CompiledScripts } from '../../assets/scripts/compile.ts';
import { FRAMES_RUNTIME } from '../../assets/scripts/frames.ts';
import { describe } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { disk } from '../../files/disk.ts';
import type { Site } from '../site.ts';

const MOST_KILOBYTES = 50;
/** A module with less than this share of the script is not worth naming, unless none has more. */
const HEAVY_SHARE = 0.1;
const MOST_NAMED = 5;
/** Each module that is weighed costs a build. */
const MOST_WEIGHED = 12;

/** A warning if every page with a script pays for a large one. Sizes are those of production, whatever `dev` says. */
export function heavyScriptWarning({ bundle, context }: Site): string[] {
  const code = context.settings.assets === 'bundle' && attempt(() => bundle.js.get().code).value;
  if (!code || kilobytesOf(code) <= MOST_KILOBYTES) return [];
  const { scripts } = bundle.contents();
  const total = weigh(scripts);
  if (total <= MOST_KILOBYTES) return [];

  const weights = scripts
    .filter(({ id }) => id !== FRAMES_RUNTIME)
    .map((module) => ({ module, length: sourceLengthOf(module) }))
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_WEIGHED)
    .map(({ module }) => ({ module, weight: weigh([module]) }))
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST_NAMED);
  const heavy = weights.filter(({ weight }) => weight >= total * HEAVY_SHARE);
  const named = (heavy.length > 0 ? heavy : weights).map(
    ({ module, weight }) => `\`${module.id}\` (${Math.ceil(weight)} KB)`,
  );
  const [firstFence] = weights[0]?.module.units.values() ?? [];
  return [
    describe({
      message:
        `The site's script is ${Math.ceil(total)} KB gzipped, which is over ${MOST_KILOBYTES} KB, and every page with a ` +
        `script loads all of it. The heaviest modules, with their imports: ${named.join(', ')}.`,
      fix:
        "Set `assets: 'split'` in the app's options and in `vengeance.config.js`, so that a page loads only the " +
        'modules that its view reaches.',
      at: firstFence?.source.start,
    }),
  ];
}

function weigh(scripts: readonly CompiledScripts[]): number {
  return kilobytesOf(bundleSoundScripts(scripts, { minify: true, sourceMaps: false }).bundle.code);
}

function kilobytesOf(code: string): number {
  return gzipSync(code).length / 1000;
}

function sourceLengthOf({ units, packageFiles = [] }: CompiledScripts): number {
  const lengths = [
    ...Array.from(units.values(), ({ code }) => code.length),
    ...packageFiles.map((file) => disk.size(file) ?? 0),
  ];
  return lengths.reduce((sum, length) => sum + length, 0);
}
