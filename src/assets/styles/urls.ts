import path from 'node:path';
import { describe } from '../../diagnostics/error.ts';
import { type Position, positionAt } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Files } from '../../files/disk.ts';
import type { AssetSettings, StaticFile } from '../types.ts';
import { valueParser } from './postcss.ts';
import { narrow, originOfValue, type Sheet } from './sheet.ts';
import { readStaticFile } from './static-file.ts';
import { parseRelativeUrl, urlNodes } from './url-nodes.ts';

/** Relative to the stylesheet, so that it holds under any mount path. */
const STATIC_FOLDER = 'vengeance/';

/** The files that a sheet names, each by the URL that now stands for it, less its fragment. */
export type Links = ReadonlyMap<string, StaticFile>;

/** Points each relative URL at its file's hashed name. */
export function linkUrls(sheet: Sheet, sourceFolders: readonly string[], { warn }: AssetSettings, files: Files): Links {
  const links = new Map<string, StaticFile>();

  function link(written: string, origin: Position): string {
    const url = parseRelativeUrl(written);
    if (!url) return written;
    const writers = writersOf(written, origin, sheet);
    const fileFrom = (at: Position): string => path.resolve(path.dirname(at.file.filename), url.path);
    const writer = writers.find((at) => files.kind(fileFrom(at)) === 'file');
    if (!writer) {
      const [at = origin] = writers;
      warn(missingFile(fileFrom(at), at, files));
      return written;
    }
    const file = readStaticFile(fileFrom(writer), sourceFolders, writer, files);
    const href = STATIC_FOLDER + file.name + url.query;
    links.set(href, file);
    return href + url.fragment;
  }

  sheet.root.walkDecls((declaration) => {
    if (!/(url|image-set)\(/i.test(declaration.value)) return;
    const value = valueParser()(declaration.value);
    for (const node of urlNodes(value.nodes)) node.value = link(node.value, originOfValue(sheet, declaration));
    declaration.value = value.toString();
  });
  return links;
}

/**
 * Where a URL was written, likeliest first. That is mostly the declaration's own file, but it may have come as a
 * mixin's argument or in a variable. One that was put together from parts may be relative to either end.
 */
function writersOf(written: string, origin: Position, { sources }: Sheet): Position[] {
  const found = sources.flatMap((source) => {
    const offsets = ['"', "'", '('].map((opener) => source.text.indexOf(opener + written));
    const offset = offsets.find((index) => index !== -1);
    return offset === undefined ? [] : [positionAt(source, offset + 1)];
  });
  if (found.some(({ file }) => file.filename === origin.file.filename)) return [narrow(origin, written)];
  return found.length > 0 ? found : [origin, ...sources.slice(0, 1).map(({ start }) => start)];
}

/** Only a warning: the URL may be meant for the app's own static files, and the rest of the style is sound. */
function missingFile(filename: string, at: Position, files: Files): string {
  const neighbours = files.list(path.dirname(filename)).map(({ name }) => name);
  return describe({
    message: `There is no file ${filename}, so this \`url()\` is left as it is written.`,
    fix:
      didYouMean(path.basename(filename), neighbours) ??
      'A URL is relative to the file that it is written in. Start it with `/` if the app serves the file itself.',
    at,
  });
}
