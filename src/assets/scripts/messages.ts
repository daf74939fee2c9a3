import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Location, Message } from 'esbuild';
import { type Problem, VengeanceError } from '../../diagnostics/error.ts';
import { type Excerpt, type Position, positionAt } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Files } from '../../files/disk.ts';
import { realPath } from '../../files/real-path.ts';
import { packageNameOf } from '../paths.ts';
import { findPackage, trackFolders } from '../tracking.ts';
import type { ScriptOptions } from '../types.ts';
import { type BuildMode, loaderOf } from './options.ts';
import { isPath, trackPattern } from './track-imports.ts';
import type { ScriptUnit } from './unit.ts';

export const URL_IMPORT = 'A URL cannot be bundled.';
export const UNKNOWN_TYPE = 'A script can import only JavaScript, TypeScript, JSON, stylesheets and `.txt` files.';

/** esbuild counts columns in bytes, from 0. */
export function positionOf({ line, column, lineText }: Location, { start }: Excerpt): Position {
  const characters = Buffer.from(lineText).subarray(0, column).toString().length;
  return { file: start.file, line, column: start.column + characters };
}

/** Where a place in a unit's code stands in the user's file. Its column counts from 0. */
export function positionInUnit({ source }: ScriptUnit, { line, column }: { line: number; column: number }): Position {
  return { file: source.start.file, line, column: source.start.column + column };
}

/** A classic script cannot hold an `import` statement, so esbuild makes it a `require`, which browsers lack. */
export function externalImport(specifier: string, { source }: ScriptUnit, mode: BuildMode): Problem | undefined {
  // The metafile also calls an import external when it is dropped, as one of types is.
  const fits = (pattern: string): boolean => {
    const [start = '', end] = pattern.split('*');
    return end === undefined
      ? `${specifier}/`.startsWith(`${start}/`)
      : specifier.startsWith(start) && specifier.endsWith(end);
  };
  if (mode.host === 'module-worker' || !mode.options.external?.some(fits)) return undefined;
  const offset = [`'${specifier}'`, `"${specifier}"`].map((text) => source.text.indexOf(text)).find((at) => at >= 0);
  return {
    message: `\`${specifier}\` is in \`scripts.external\`, so this \`import\` throws unless the page defines \`require\`.`,
    fix: `Load it with \`import('${specifier}').then(…)\` and an import map, or point \`scripts.alias\` at a file of your own.`,
    at: positionAt(source, offset ?? 0),
  };
}

export function problemOf({ text, location, notes }: Message, at: Position | undefined): Problem {
  const suggestion = location?.suggestion ? `Did you mean \`${location.suggestion}\`?` : undefined;
  // A note with a place of its own makes no sense without that place.
  const advice = notes.find((note) => !note.location)?.text;
  return { message: /[.?]$/.test(text) ? text : `${text}.`, fix: suggestion ?? advice, at };
}

/** esbuild's advice is about its own flags, so the usual mistakes get ours. */
export function scriptError(
  error: Message,
  at: Position | undefined,
  files: Files,
  options: ScriptOptions,
): VengeanceError {
  const problem = problemOf(error, at);
  const missing = /^Could not resolve "(.*?)"(?: \(originally ".*"\))?$/.exec(error.text)?.[1];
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
    const fix =
      "For the file's URL, write `new URL('./file', import.meta.url)`. For its content, give its ending a loader, " +
      "as in `scripts: { loader: { '.svg': 'text' } }`.";
    return new VengeanceError('SCRIPT_IMPORT', { message: UNKNOWN_TYPE, fix, at });
  }
  const lacksExport = /^No matching export in "([^"?]*)/.exec(error.text)?.[1];
  if (lacksExport !== undefined && loaderOf(lacksExport, options) === 'css') {
    const fix =
      "Write `import './file.css'`, which adds it to the module's styles. For its text, set " +
      "`scripts: { loader: { '.css': 'text' } }`.";
    return new VengeanceError('SCRIPT_IMPORT', { message: 'A stylesheet has no exports.', fix, at });
  }
  if (error.text.startsWith('Parameter decorators')) {
    const message =
      "Only standard decorators work, and a parameter can have none: TypeScript's experimental ones are off.";
    return new VengeanceError('SCRIPT_ERROR', { message, fix: 'Decorate the class or its members.', at });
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
