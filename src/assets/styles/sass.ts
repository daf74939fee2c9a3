import { describe, type Problem } from '../../diagnostics/error.ts';
import type { Files } from '../../files/disk.ts';
import type { StyleFence } from '../../modules/module-file.ts';
import type { AssetSettings } from '../types.ts';
import { findRemovedSass } from './removed-sass.ts';
import { findDividedGrids } from './sass-grid.ts';
import { namedImplementation, optionsForSass1, optionsForSass2, sass1, sass2 } from './sass-implementations.ts';
import { isInPackage } from './sass-log.ts';
import { loadPathsOf, sassSettingsOf } from './sass-options.ts';
import { runSass, type SassJob, type SassOutput, type SassRun, sheetOf } from './sass-run.ts';
import { SassSources } from './sass-sources.ts';
import { SassTimeouts } from './sass-timeouts.ts';
import type { Sheet } from './sheet.ts';

// Most frameworks are written for Sass 1, and Sass 2 gives some of the same text another meaning. So each fence goes
// to Sass 2 first. Sass 1 takes it over only if Sass 2 refuses it, or copies syntax that it has removed into the CSS.

interface Compiled {
  readonly output: SassOutput;
  readonly warnings: readonly string[];
}

/** The run that counts, and what is wrong with its CSS. */
interface Verdict {
  readonly run: SassRun;
  readonly problems: readonly Problem[];
}

export function compileSass(fence: StyleFence, settings: AssetSettings, files: Files): Sheet {
  const { results, timeouts = new SassTimeouts() } = settings;
  const { implementation, timeout, options } = sassSettingsOf(settings);
  let parsed: Sheet | undefined;

  const compile = (recorded: Files): Compiled =>
    timeouts.run(fence, timeout, recorded, (budget, files) => {
      const { run, problems } = choose({ sources: new SassSources(fence, files), settings, files, budget });
      const warnings: string[] = [];
      run.log.flush(run.error ? settings.warn : (warning) => warnings.push(warning));
      if (run.error) throw run.error;
      const { output, sheet } = run.value;
      parsed = sheet;
      return { output, warnings: [...warnings, ...problems.map(describe)] };
    });

  // The app's own code may answer differently each time.
  const callsApp = [options.functions, options.importers, options.logger].some(Boolean);
  const { file, line, column } = fence.start;
  const given = [file.filename, line, column, fence.language, fence.text, settings.roots, loadPathsOf(settings)];
  const { output, warnings } =
    results && !callsApp ? results.remember(['sass', implementation, options, given], files, compile) : compile(files);

  for (const warning of warnings) settings.warn(warning);
  return parsed ?? sheetOf(output, new SassSources(fence, files));
}

function choose(job: SassJob): Verdict {
  const { sources, settings } = job;
  const { implementation, options } = sassSettingsOf(settings);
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
