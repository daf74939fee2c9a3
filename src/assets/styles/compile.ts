import { type Position, positionIn } from '../../diagnostics/position.ts';
import type { Files } from '../../files/disk.ts';
import type { StyleFence } from '../../modules/module-file.ts';
import { shortHash } from '../hash.ts';
import { labelOf } from '../labels.ts';
import { runPlugins } from '../postcss/run.ts';
import { warnOfTailwindRules } from '../postcss/tailwind.ts';
import { type MapSource, mapSource } from '../source-map.ts';
import type { AssetOwner, AssetSettings, StaticFile } from '../types.ts';
import { type Keyframes, keyframesOf } from './keyframes.ts';
import { takePreamble } from './preamble.ts';
import { preprocess } from './preprocess.ts';
import { minify, type Piece, print } from './print.ts';
import { compileSass } from './sass.ts';
import { loadPathsOf } from './sass-options.ts';
import { type ScopedRule, scopeSheet } from './scope.ts';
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
  /** Its `@layer` order statements again, as a style of their own that can go ahead of other modules' styles. */
  readonly layerOrder?: CompiledStyle | undefined;
  readonly keyframes: readonly Keyframes[];
  readonly scopedRules: readonly ScopedRule[];
}

const EMPTY = { staticFiles: [], body: { css: '', mappings: [] }, links: new Map(), keyframes: [], scopedRules: [] };

/** Compiles one fence as far as it can go alone, so that joining is cheap and cannot fail. */
export function compileStyle(
  fence: StyleFence,
  owner: AssetOwner,
  settings: AssetSettings,
  files: Files,
): CompiledStyle {
  const sourceFolders = [...settings.roots, ...loadPathsOf(settings)];

  const sheet = runPlugins(toSheet(fence, settings, files), fence, settings, files);
  warnOfTailwindRules(sheet, settings);
  const scopedRules = scopeSheet(sheet, fence.scoped ? scopeAttribute(owner.id) : undefined);
  const links = linkUrls(sheet, sourceFolders, settings, files);
  const statements = takePreamble(sheet, settings, files);

  const sourceOf = settings.sourceMaps ? mapSourcesOf(sheet, fence, owner, sourceFolders, files) : () => undefined;
  const finish = (piece: Piece): Piece => (settings.minify ? minify(piece, settings.results) : piece);
  const preamble = statements.map((rule) => ({
    ...finish(print(rule, sheet, sourceOf)),
    name: rule.name.toLowerCase(),
  }));
  const body = finish(print(sheet.root, sheet, sourceOf));

  const { inline } = fence;
  const hash = hashOf([...preamble, body]);
  const layers = preamble.filter(({ name }) => name === 'layer');
  const layerOrder = layers.length > 0 ? { ...EMPTY, inline, hash: hashOf(layers), preamble: layers } : undefined;
  const staticFiles = [...new Map([...links.values()].map((file) => [file.name, file])).values()];
  return { inline, hash, staticFiles, preamble, body, links, layerOrder, keyframes: keyframesOf(sheet), scopedRules };
}

function hashOf(pieces: readonly Piece[]): string {
  return shortHash(pieces.map(({ css }) => css).join(''));
}

function toSheet(fence: StyleFence, settings: AssetSettings, files: Files): Sheet {
  if (fence.language === 'css') {
    return parseSheet({ css: fence.text, sources: [fence], origin: (line, column) => positionIn(fence, line, column) });
  }
  if (fence.language === 'scss' || fence.language === 'sass') return compileSass(fence, settings, files);
  return parseSheet(preprocess(fence, settings, files));
}

function mapSourcesOf(
  sheet: Sheet,
  fence: StyleFence,
  owner: AssetOwner,
  sourceFolders: readonly string[],
  files: Files,
): (at: Position) => MapSource | undefined {
  const sources = new Map(
    sheet.sources.map((source) => {
      const { filename } = source.start.file;
      return [
        filename,
        mapSource(source === fence ? owner.label : labelOf(filename, owner, sourceFolders, files), source),
      ];
    }),
  );
  return (at) => sources.get(at.file.filename);
}
