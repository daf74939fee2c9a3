import { describe } from '../../diagnostics/error.ts';
import { type Position, positionIn } from '../../diagnostics/position.ts';
import type { Files } from '../../files/disk.ts';
import type { StyleFence } from '../../modules/module-file.ts';
import { shortHash } from '../hash.ts';
import { labelOf } from '../labels.ts';
import { type MapSource, mapSource } from '../source-map.ts';
import type { AssetOwner, AssetSettings, StaticFile } from '../types.ts';
import { takePreamble } from './preamble.ts';
import { preprocess } from './preprocess.ts';
import { minify, type Piece, print } from './print.ts';
import { findRemovedSass } from './removed-sass.ts';
import { compileSass, loadPathsOf } from './sass.ts';
import { scopeSheet } from './scope.ts';
import { scopeAttribute } from './scope-attribute.ts';
import { parseSheet, type Sheet } from './sheet.ts';
import { type Links, linkUrls } from './urls.ts';

export interface CompiledStyle {
  readonly inline: boolean;
  /** Of the CSS, and through their names, of the files that it links. */
  readonly hash: string;
  readonly staticFiles: readonly StaticFile[];
  /** Statements for the top of the bundle, each with its at-rule's name. */
  readonly preamble: readonly (Piece & { readonly name: string })[];
  readonly body: Piece;
  readonly links: Links;
}

/** Compiles one fence as far as it can go alone, so that joining is cheap and cannot fail. */
export function compileStyle(
  fence: StyleFence,
  owner: AssetOwner,
  settings: AssetSettings,
  files: Files,
): CompiledStyle {
  const shelves = [...settings.roots, ...loadPathsOf(settings)];

  const sheet = toSheet(fence, settings, files);
  scopeSheet(sheet, fence.scoped ? scopeAttribute(owner.id) : undefined);
  const links = linkUrls(sheet, shelves, settings, files);
  const statements = takePreamble(sheet, settings, files);

  const sourceOf = settings.sourceMaps ? mapSourcesOf(sheet, fence, owner, shelves, files) : () => undefined;
  const finish = (piece: Piece): Piece => (settings.minify ? minify(piece) : piece);
  const preamble = statements.map((rule) => ({
    ...finish(print(rule, sheet, sourceOf)),
    name: rule.name.toLowerCase(),
  }));
  const body = finish(print(sheet.root, sheet, sourceOf));

  const hash = shortHash([...preamble, body].map(({ css }) => css).join(''));
  const staticFiles = [...new Map([...links.values()].map((file) => [file.name, file])).values()];
  return { inline: fence.inline, hash, staticFiles, preamble, body, links };
}

function toSheet(fence: StyleFence, settings: AssetSettings, files: Files): Sheet {
  if (fence.language === 'css') {
    return parseSheet({ css: fence.text, sources: [fence], origin: (line, column) => positionIn(fence, line, column) });
  }
  if (fence.language !== 'scss' && fence.language !== 'sass') return parseSheet(preprocess(fence, settings, files));

  const sheet = parseSheet(compileSass(fence, settings, files));
  for (const problem of findRemovedSass(sheet)) settings.warn(describe(problem));
  return sheet;
}

function mapSourcesOf(
  sheet: Sheet,
  fence: StyleFence,
  owner: AssetOwner,
  shelves: readonly string[],
  files: Files,
): (at: Position) => MapSource | undefined {
  const sources = new Map(
    sheet.sources.map((source) => {
      const { filename } = source.start.file;
      return [filename, mapSource(source === fence ? owner.label : labelOf(filename, owner, shelves, files), source)];
    }),
  );
  return (at) => sources.get(at.file.filename);
}
