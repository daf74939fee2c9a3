import path from 'node:path';
import type * as Sass from 'sass';
import { describe, VengeanceError } from '../../diagnostics/error.ts';
import type { Files } from '../../files/disk.ts';
import { lazy } from '../../files/lazy.ts';
import { withinTime } from '../../files/time-limit.ts';
import type { StyleFence } from '../../modules/module-file.ts';
import { trackFolders } from '../tracking.ts';
import type { AssetSettings } from '../types.ts';
import { originsFrom } from './origins.ts';
import { sassError } from './sass-error.ts';
import { fileImporter, packageWatcher } from './sass-importer.ts';
import { SassSources } from './sass-sources.ts';
import type { PlainCss } from './sheet.ts';

const sass = lazy<typeof Sass>('sass');

const TIME_LIMIT = 10_000;

export function loadPathsOf(settings: AssetSettings): string[] {
  const { loadPaths = [] } = settings.sass as Sass.Options<'sync'>;
  return [loadPaths].flat().map((folder) => path.resolve(folder));
}

export function compileSass(fence: StyleFence, settings: AssetSettings, files: Files): PlainCss {
  const { compileString, NodePackageImporter } = sass();
  const own = settings.sass as Sass.Options<'sync'>;
  const sources = new SassSources(fence, files);
  const packages = new Set<string>();
  const options: Sass.StringOptions<'sync'> = {
    logger: loggerFor(fence, sources, settings),
    ...own,
    url: sources.entryUrl,
    syntax: fence.language === 'sass' ? 'indented' : 'scss',
    importer: fileImporter([], sources, files),
    importers: [
      fileImporter(settings.roots, sources, files),
      ...(own.importers ?? []),
      fileImporter(loadPathsOf(settings), sources, files),
      packageWatcher(packages, files),
      new NodePackageImporter(path.dirname(fence.start.file.filename)),
    ],
    loadPaths: [],
    charset: false,
    // Needed even when no map is served: it tells which file wrote a `url()`.
    sourceMap: true,
  };

  let result: Sass.CompileResult;
  try {
    result = withinTime(TIME_LIMIT, () => compileString(sources.entry.text, options));
  } catch (cause) {
    // Sass reads packages by itself, and after an error does not say which of their files it read.
    trackFolders([...packages], files);
    if (Object(cause).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw sassError(cause, fence, sources, files);
    throw new VengeanceError('STYLE_TIMEOUT', {
      message: `Sass was stopped at the limit of ${TIME_LIMIT / 1000} s for one compile.`,
      fix: 'Look for a `@while` or `@for` loop that does not end, here or in a file that this fence loads.',
      at: fence.start,
    });
  }

  const map = result.sourceMap ?? { mappings: '', sources: [] };
  const mapped = map.sources.map((url) => sources.get(url));
  const loaded = result.loadedUrls.flatMap((url) => sources.get(url.href) ?? []);
  return {
    css: result.css,
    sources: [fence, ...loaded.filter((source) => source !== sources.entry)],
    origin: originsFrom(map, mapped, fence),
  };
}

function loggerFor(fence: StyleFence, sources: SassSources, { warn }: AssetSettings): Sass.Logger {
  return {
    warn(message, { span, stack }) {
      const { at, chain } = sources.trace(stack);
      warn(describe({ message, at: sources.positionOf(span) ?? at ?? fence.start, chain }));
    },
    debug: (message, { span }) => warn(describe({ message: `@debug: ${message}`, at: sources.positionOf(span) })),
  };
}
