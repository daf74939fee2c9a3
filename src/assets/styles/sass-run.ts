import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Sass from 'sass';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt, type Outcome } from '../../diagnostics/outcome.ts';
import type { Files } from '../../files/disk.ts';
import { trackContents } from '../tracking.ts';
import type { AssetSettings } from '../types.ts';
import { originsFrom } from './origins.ts';
import type { TimeBudget } from './sass-budget.ts';
import { withCallableCallbacks } from './sass-callbacks.ts';
import { sassError } from './sass-error.ts';
import type { Implementation } from './sass-implementations.ts';
import { fileImporter, nodeModulesImporter, packageWatcher } from './sass-importer.ts';
import { isInPackage, SassLog } from './sass-log.ts';
import { loadPathsOf } from './sass-options.ts';
import type { SassSources } from './sass-sources.ts';
import { parseSheet, type Sheet } from './sheet.ts';

/** What Sass gave, as plain data. Stylesheets are named by their URLs. */
export interface SassOutput {
  readonly css: string;
  readonly mappings: string;
  readonly mappedUrls: readonly string[];
  readonly loadedUrls: readonly string[];
}

/** One fence to compile, which may take a run of each version of Sass. */
export interface SassJob {
  readonly sources: SassSources;
  readonly settings: AssetSettings;
  readonly files: Files;
  readonly budget: TimeBudget;
}

export type SassRun = Outcome<{ readonly output: SassOutput; readonly sheet: Sheet }> & { readonly log: SassLog };

/** Gives the error where Sass refuses the fence. It throws for a time-out, and where the machine fails. */
export function runSass(sass: Implementation, own: Sass.Options<'sync'>, job: SassJob): SassRun {
  const { sources, files, budget } = job;
  if (/@(while|for)\b/.test(sources.fence.text)) budget.expectLoop();
  let log = new SassLog(own, sources);
  // Sass makes an error of its own out of whatever an importer throws.
  let failureOfDisk: VengeanceError | undefined;
  const options: Sass.StringOptions<'sync'> = {
    ...own,
    ...importersFor(sass, own, job, (failure) => {
      failureOfDisk = failure;
    }),
    url: sources.entryUrl,
    syntax: sources.fence.language === 'sass' ? 'indented' : 'scss',
    loadPaths: [],
    charset: false,
    // Needed even when no map is served: it tells which file wrote a `url()`.
    sourceMap: true,
  };

  let result: Sass.CompileResult;
  try {
    result = budget.spend(() => {
      log = new SassLog(own, sources);
      return sass.compileString(sources.entry.text, withCallableCallbacks({ ...options, ...log.options }));
    });
  } catch (cause) {
    if (failureOfDisk) throw failureOfDisk;
    // Sass reads `pkg:` files by itself, and after an error does not say which.
    trackContents([...sources.packages], files);
    if (cause instanceof VengeanceError) throw cause;
    return { error: sassError(cause, sources, files), log };
  }

  // Nor does it say which paths it tried, so a new file beside those that it took may be one that it prefers.
  for (const url of sources.packages.size > 0 ? result.loadedUrls : []) {
    if (url.protocol === 'file:' && url.href !== sources.entryUrl.href) files.list(path.dirname(fileURLToPath(url)));
  }

  const output = {
    css: result.css,
    mappings: result.sourceMap?.mappings ?? '',
    mappedUrls: result.sourceMap?.sources ?? [],
    loadedUrls: result.loadedUrls.map(({ href }) => href),
  };
  const parsed = attempt(() => ({ output, sheet: sheetOf(output, sources) }));
  if (parsed.error && parsed.error.code !== 'STYLE_ERROR') throw parsed.error;
  return { ...parsed, log };
}

function importersFor(
  { NodePackageImporter }: Implementation,
  own: Sass.Options<'sync'>,
  { sources, settings, files, budget }: SassJob,
  onFailure: (failure: VengeanceError) => void,
): Pick<Sass.StringOptions<'sync'>, 'importer' | 'importers'> {
  function guard<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof VengeanceError) onFailure(error);
      throw error;
    }
  }
  const guarded = (importer: Sass.Importer<'sync'>): Sass.Importer<'sync'> => ({
    ...importer,
    canonicalize: (url, context) => guard(() => importer.canonicalize(url, context)),
    load(url) {
      const loaded = guard(() => importer.load(url));
      // A `@for` in a partial is too common to start again for.
      if (loaded?.contents.includes('@while') && !isInPackage(fileURLToPath(url), sources)) budget.expectLoop();
      return loaded;
    },
  });

  return {
    importer: guarded(fileImporter([], sources, files)),
    importers: [
      guarded(fileImporter(settings.roots, sources, files)),
      ...(own.importers ?? []),
      guarded(fileImporter(loadPathsOf(settings), sources, files)),
      guarded(packageWatcher(sources, files)),
      // A package that `sass.implementation` names may be older than `pkg:`.
      ...(NodePackageImporter ? [new NodePackageImporter(path.dirname(sources.fence.start.file.filename))] : []),
      guarded(nodeModulesImporter(sources, files)),
    ],
  };
}

export function sheetOf({ css, mappings, mappedUrls, loadedUrls }: SassOutput, sources: SassSources): Sheet {
  const { fence, entry } = sources;
  const loaded = loadedUrls.flatMap((url) => sources.get(url) ?? []).filter((source) => source !== entry);
  const mapped = mappedUrls.map((url) => sources.get(url));
  return parseSheet({ css, sources: [fence, ...loaded], origin: originsFrom({ mappings }, mapped, fence) });
}
