import type * as Sass from 'sass';
import { describe, type Problem } from '../../diagnostics/error.ts';
import type { Files } from '../../files/disk.ts';
import type { StyleFence } from '../../modules/module-file.ts';
import type { AssetSettings } from '../types.ts';
import { findRemovedSass } from './removed-sass.ts';
import { TimeBudget } from './sass-budget.ts';
import { cachedSass } from './sass-cache.ts';
import { findDividedGrids } from './sass-grid.ts';
import { namedImplementation, optionsForSass1, optionsForSass2, sass1, sass2 } from './sass-implementations.ts';
import { isInPackage } from './sass-log.ts';
import { sassSettingsOf } from './sass-options.ts';
import { runSass, type SassJob, type SassRun, sheetOf } from './sass-run.ts';
import { SassSources } from './sass-sources.ts';
import type { Sheet } from './sheet.ts';
import { StyleTimeouts } from './timeouts.ts';

// Most frameworks are written for Sass 1, and Sass 2 gives some of the same text another meaning. So each fence goes
// to Sass 2 first. Sass 1 takes it over only if Sass 2 refuses it, or copies syntax that it has removed into the CSS.

/** The run that counts, and what is wrong with its CSS. */
interface Verdict {
  readonly run: SassRun;
  readonly problems: readonly Problem[];
}

export function compileSass(fence: StyleFence, settings: AssetSettings, files: Files): Sheet {
  const { timeouts = new StyleTimeouts() } = settings;
  let parsed: Sheet | undefined;
  const { output, warnings } = cachedSass(fence, settings, files, (options, recorded) =>
    timeouts.run({ tool: 'Sass', fence, limit: sassSettingsOf(settings).timeout }, recorded, (time, files) => {
      const sources = new SassSources(fence, files);
      const { run, problems } = choose(options, { sources, settings, files, budget: new TimeBudget(time) });
      const said: string[] = [];
      run.log.flush(run.error ? settings.warn : (warning) => said.push(warning));
      if (run.error) throw run.error;
      parsed = run.value.sheet;
      return {
        output: run.value.output,
        warnings: [...said, ...problems.map(describe)],
        packages: [...sources.packages],
      };
    }),
  );
  for (const warning of warnings) settings.warn(warning);
  return parsed ?? sheetOf(output, new SassSources(fence, files));
}

function choose(options: Sass.Options<'sync'>, job: SassJob): Verdict {
  const { sources, settings } = job;
  const { implementation } = sassSettingsOf(settings);
  const removedIn = ({ value }: SassRun): Problem[] => (value ? findRemovedSass(value.sheet) : []);
  // What even Sass 1 leaves, such as `width: 10px/2`, is worth a word only to the one who can change it.
  const leftBySass1 = (run: SassRun): Problem[] =>
    removedIn(run).filter(({ at }) => !at || !isInPackage(at.file.filename, sources));

  if (implementation !== undefined) {
    const sass = namedImplementation(implementation, settings.roots);
    const run = runSass(sass, options, job);
    return { run, problems: 'renderSync' in sass ? leftBySass1(run) : removedIn(run) };
  }

  const current = runSass(sass2(), optionsForSass2(options), job);
  const removed = removedIn(current);
  if (!current.error && removed.length === 0) return { run: current, problems: [] };

  const old = runSass(sass1(), optionsForSass1(options), job);
  if (old.error) return current.error ? { run: old, problems: [] } : { run: current, problems: removed };
  const divisions = old.log.divisions.flatMap((span) => sources.positionOf(span) ?? []);
  const divided = findDividedGrids(old.value.sheet, divisions, current.value?.sheet);
  return { run: old, problems: [...divided, ...leftBySass1(old)] };
}
