import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Location, Message } from 'esbuild';
import { type Problem, VengeanceError } from '../../diagnostics/error.ts';
import type { Excerpt, Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Files } from '../../files/disk.ts';
import { realPath } from '../../files/real-path.ts';
import { packageNameOf } from '../paths.ts';
import { findPackage, trackFolders } from '../tracking.ts';
import { isPath, trackPattern } from './track-imports.ts';

export const URL_IMPORT = 'A URL cannot be bundled.';
export const UNKNOWN_TYPE = 'A script can import only JavaScript, TypeScript, JSON and `.txt` files.';

/** esbuild counts columns in bytes, from 0. */
export function positionOf({ line, column, lineText }: Location, { start }: Excerpt): Position {
  const characters = Buffer.from(lineText).subarray(0, column).toString().length;
  return { file: start.file, line, column: start.column + characters };
}

export function problemOf({ text, location, notes }: Message, at: Position | undefined): Problem {
  const suggestion = location?.suggestion ? `Did you mean \`${location.suggestion}\`?` : undefined;
  // A note with a place of its own makes no sense without that place.
  const advice = notes.find((note) => !note.location)?.text;
  return { message: /[.?]$/.test(text) ? text : `${text}.`, fix: suggestion ?? advice, at };
}

/** esbuild's advice is about its own flags, so the usual mistakes get ours. */
export function scriptError(error: Message, at: Position | undefined, files: Files): VengeanceError {
  const problem = problemOf(error, at);
  const missing = /^Could not resolve "(.*)"$/.exec(error.text)?.[1];
  if (missing !== undefined && at) {
    const fix = missingImportFix(missing, realPath(path.dirname(at.file.filename)), files);
    return new VengeanceError('SCRIPT_IMPORT', { ...problem, fix });
  }
  const pattern = /^Could not resolve \w+\("(.*)"\)$/.exec(error.text)?.[1];
  if (pattern !== undefined && at) {
    trackPattern(pattern, realPath(path.dirname(at.file.filename)), files);
    const fix = 'A computed path bundles every file that it could mean. Create the folder, or correct the path to it.';
    return new VengeanceError('SCRIPT_IMPORT', { ...problem, fix });
  }
  if (error.text === URL_IMPORT) {
    const fix = 'Install the package and import it by name, or load the URL with `import(url).then(…)`.';
    return new VengeanceError('SCRIPT_IMPORT', { ...problem, fix });
  }
  if (
    error.text === UNKNOWN_TYPE ||
    /^(No loader is configured|Cannot import ".*" into a JavaScript file)/.test(error.text)
  ) {
    const fix = 'Load a stylesheet with `@use` in a Style fence, and an image or a font with `url()`.';
    return new VengeanceError('SCRIPT_IMPORT', { message: UNKNOWN_TYPE, fix, at });
  }
  if (error.text.startsWith('Top-level await') || isInSetup(error)) {
    const message = 'Top-level `await` is not supported: scripts run one after another, and none waits.';
    const fix = 'Move it into a function: `(async () => { … })();`.';
    return new VengeanceError('SCRIPT_TOP_LEVEL_AWAIT', { message, fix, at });
  }
  return new VengeanceError('SCRIPT_ERROR', { ...problem, fix: problem.fix ?? 'Correct the script at this place.' });
}

/** A setup fence becomes the body of a function, which esbuild's note then names. */
function isInSetup({ text, notes }: Message): boolean {
  return (
    text.startsWith('"await" can only be used') &&
    notes.some(({ location }) => location?.lineText.includes('withSetup'))
  );
}

function missingImportFix(specifier: string, folder: string, files: Files): string {
  if (isBuiltin(specifier)) return `Scripts run in the browser, which does not have Node's \`${specifier}\`.`;
  if (isPath(specifier)) {
    const neighbours = files.list(path.resolve(folder, path.dirname(specifier))).map(({ name }) => name);
    const names = path.extname(specifier) ? neighbours : neighbours.map((name) => path.parse(name).name);
    return didYouMean(path.basename(specifier), names) ?? 'Create the file, or correct the path from this file to it.';
  }
  const found = findPackage(specifier, folder, files);
  if (found === undefined) {
    return `Run \`npm install ${packageNameOf(specifier)}\`. A file of your own needs a path: \`./${specifier}\`.`;
  }
  trackFolders([found], files);
  return `The package is in ${found}, but has no such file for browsers. Check its \`exports\`, and that it is built.`;
}
