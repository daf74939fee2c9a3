import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { type Excerpt, positionIn } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Files } from '../../files/disk.ts';
import { realPath } from '../../files/real-path.ts';
import type { StyleFence } from '../../modules/module-file.ts';
import { trackContents } from '../tracking.ts';
import type { AssetSettings, Preprocessor } from '../types.ts';
import { readWholeFile } from '../whole-file.ts';
import { originsFrom } from './origins.ts';
import type { PlainCss } from './sheet.ts';

interface RawMap {
  readonly mappings: string;
  readonly sources: readonly string[];
}

/** Stylus gives its position only in the message, above a code frame of its own. */
const STYLUS_HEADING = /^(.+):(\d+):(\d+)\n(?:.*\n)*?\n/;

/** Compiles a fence with the user's function for its language. */
export function preprocess(fence: StyleFence, settings: AssetSettings, files: Files): PlainCss {
  const preprocessor = preprocessorFor(fence, settings);
  const { filename } = fence.start.file;
  let result: ReturnType<Preprocessor>;
  let map: RawMap | undefined;
  try {
    result = preprocessor(fence.text, filename);
    // A promise is a mistake that is reported below. Its rejection must not end the process as well.
    if (result instanceof Promise) result.catch(() => {});
    if (typeof result?.css !== 'string') throw new TypeError('It must return `{ css }`, and not a promise of it.');
    if (result.files && !isListOfNames(result.files)) throw new TypeError('Its `files` must be an array of paths.');
    map = readMap(result.map);
  } catch (cause) {
    trackContents([path.dirname(filename), ...settings.roots], files);
    throw preprocessorError(cause, fence, files);
  }

  const imported = (result.files ?? []).map((name) => sourceNamed(name, fence, files));
  const mapped = map?.sources.map((name) => sourceNamed(name, fence, files)) ?? [];
  return {
    css: result.css,
    sources: [...new Set([fence, ...imported, ...mapped])],
    origin: map ? originsFrom(map, mapped, fence) : () => fence.start,
  };
}

function preprocessorFor({ language, opening }: StyleFence, { preprocessors }: AssetSettings): Preprocessor {
  const found = Object.entries(preprocessors).find(([name]) => name.toLowerCase() === language);
  if (found) return found[1];
  const near = didYouMean(language, ['scss', 'sass', 'css', ...Object.keys(preprocessors)]);
  const add = `Other languages need the option \`preprocessors: { ${language}: (source, filename) => ({ css }) }\`.`;
  throw new VengeanceError('STYLE_LANGUAGE', {
    message: `The style language \`${language}\` is not \`scss\`, \`sass\`, \`css\` or one of \`preprocessors\`.`,
    fix: near ? `${near} ${add}` : add,
    at: opening,
  });
}

function isListOfNames(value: unknown): boolean {
  return Array.isArray(value) && value.every((name) => typeof name === 'string');
}

/** Going through JSON also serves a map generator, which has `toJSON`. */
function readMap(map: object | string | undefined): RawMap | undefined {
  if (!map) return undefined;
  const { mappings, sources } = JSON.parse(typeof map === 'string' ? map : JSON.stringify(map));
  if (typeof mappings === 'string' && Array.isArray(sources)) return { mappings, sources: sources.map(String) };
  throw new TypeError('Its `map` must be a source map, with `mappings` and `sources`.');
}

/**
 * Tools name files from the working folder or from the entry, and make up a name for text that came as a string.
 * What they hold as a file's content is never used: for the fence, it may be the whole `.md` file.
 */
function sourceNamed(name: string, fence: Excerpt, files: Files): Excerpt {
  const { filename } = fence.start.file;
  const candidates = name.startsWith('file:')
    ? [fileURLToPath(name)]
    : [path.resolve(name), path.resolve(path.dirname(filename), name)];
  if (candidates.some((candidate) => realPath(candidate) === realPath(filename))) return fence;
  const found = candidates.find((candidate) => files.kind(candidate) === 'file');
  return (found !== undefined && !found.endsWith('.md') && readWholeFile(found, files)) || fence;
}

function preprocessorError(cause: unknown, fence: StyleFence, files: Files): VengeanceError {
  const thrown = Object(cause);
  const text = typeof thrown.reason === 'string' ? thrown.reason : messageOf(cause);
  const [heading = '', ...place] = STYLUS_HEADING.exec(text) ?? [];
  const name = place[0] ?? thrown.filename ?? thrown.file;
  const line = Number(place[1] ?? thrown.line ?? thrown.lineno);
  const column = Number(place[2] ?? thrown.column);

  const source = typeof name === 'string' ? sourceNamed(name, fence, files) : fence;
  if (source !== fence) trackContents([path.dirname(source.start.file.filename)], files);
  const lastLine = source.text.split('\n').length;
  return new VengeanceError('STYLE_ERROR', {
    message: `The \`${fence.language}\` preprocessor failed: ${text.slice(heading.length).trim()}`,
    fix: `Correct the style at this place, or the function in \`preprocessors.${fence.language}\`.`,
    at: line >= 1 ? positionIn(source, Math.min(line, lastLine), column || 1) : fence.start,
    cause,
  });
}
