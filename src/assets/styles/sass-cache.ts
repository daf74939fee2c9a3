import { fileURLToPath } from 'node:url';
import type * as Sass from 'sass';
import { type Files, stat } from '../../files/disk.ts';
import type { StyleFence } from '../../modules/module-file.ts';
import type { AssetSettings } from '../types.ts';
import { implementationVersions, sass2 } from './sass-implementations.ts';
import { isCustomImporter, loadPathsOf, sassSettingsOf, silencedIn } from './sass-options.ts';
import type { SassOutput } from './sass-run.ts';

type Options = Sass.Options<'sync'>;

const IMPORTER_MEMBERS = ['canonicalize', 'load', 'findFileUrl', 'nonCanonicalScheme'];

/** All that a fence gave, as plain data. */
export interface SassResult {
  readonly output: SassOutput;
  readonly warnings: readonly string[];
  /** The folders of the packages that Sass read by itself. */
  readonly packages: readonly string[];
}

/** Gives a kept result, or else calls `compile` with the options to use. */
export function cachedSass(
  fence: StyleFence,
  settings: AssetSettings,
  files: Files,
  compile: (options: Options, files: Files) => SassResult,
): SassResult {
  const { implementation, options } = sassSettingsOf(settings);
  if (!settings.results) return compile(options, files);

  const { file, line, column } = fence.start;
  const startedAt = Date.now();
  let calledApp = false;
  const isNewer = (url: string): boolean =>
    url.startsWith('file:') && (stat(fileURLToPath(url))?.ctimeMs ?? 0) > startedAt;
  return settings.results.remember({
    given: [
      ['sass', implementationVersions(implementation, settings.roots), asData(options)],
      [settings.roots, loadPathsOf(settings), file.filename, line, column, fence.language, fence.text],
    ],
    files,
    compute(recording) {
      const result = compile(
        watched(options, () => {
          calledApp = true;
        }),
        recording,
      );
      for (const folder of result.packages) recording.realPath(folder);
      return result;
    },
    // The app's code may answer differently each time. And a package's files are hashed only after Sass has read them.
    mayKeep: ({ packages, output }) => !calledApp && !(packages.length > 0 && output.loadedUrls.some(isNewer)),
  });
}

/** Of the app's own code, only where it would be called matters, since a result that called it is not kept. */
function asData({ functions = {}, importers = [], logger, ...plain }: Options): unknown {
  // A deprecation is named by an object with an id, or by a version.
  const names = (list: unknown): string[] => [list ?? []].flat().map((it) => Object(it).id ?? String(it));
  return {
    ...plain,
    functions: Object.keys(functions),
    importers: importers.map(isCustomImporter),
    logger: logger && (isSilent(logger) || [!!logger.warn, !!logger.debug]),
    silenceDeprecations: silencedIn(plain),
    fatalDeprecations: names(plain.fatalDeprecations),
    futureDeprecations: names(plain.futureDeprecations),
  };
}

/** The same options, but `onCall` hears of each call of the app's functions, importers and logger. */
function watched(options: Options, onCall: () => void): Options {
  /** A copy of these members of an object, whose methods still have it as `this`. */
  function watch<T extends object>(owner: T, names: readonly string[]): T {
    const members = names.flatMap((name) => {
      const member = Reflect.get(owner, name);
      const call = (...given: unknown[]): unknown => {
        onCall();
        return (member as (...given: unknown[]) => unknown).apply(owner, given);
      };
      return member === undefined ? [] : [[name, typeof member === 'function' ? call : member]];
    });
    return Object.fromEntries(members);
  }

  const { functions = {}, importers = [], logger } = options;
  return {
    ...options,
    functions: watch(functions, Object.keys(functions)),
    importers: importers.map((importer) => (isCustomImporter(importer) ? watch(importer, IMPORTER_MEMBERS) : importer)),
    ...(logger && !isSilent(logger) && { logger: watch(logger, ['warn', 'debug']) }),
  };
}

function isSilent(logger: Sass.Logger): boolean {
  return logger === sass2().Logger.silent;
}
