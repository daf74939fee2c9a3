import type { AnyNode } from 'postcss';
import type { Position } from '../../diagnostics/position.ts';
import { cachedBuild } from '../esbuild/cached-build.ts';
import type { ResultCache } from '../result-cache.ts';
import { type Mapping, type MapSource, traceMapping } from '../source-map.ts';
import { postcss } from './postcss.ts';
import { originOf, type Sheet } from './sheet.ts';

/** Finished CSS that other CSS can follow. */
export interface Piece {
  readonly css: string;
  /** In order of position. */
  readonly mappings: readonly Mapping[];
}

/** Prints nodes of a sheet, with a mapping for each rule and declaration that `sourceOf` has a source for. */
export function print(top: AnyNode, sheet: Sheet, sourceOf: (at: Position) => MapSource | undefined): Piece {
  const mappings: Mapping[] = [];
  let css = '';
  let line = 1;
  let column = 0;
  // Without its last semicolon, a statement would run into the next module's CSS.
  sheet.root.raws.semicolon = true;
  postcss().stringify(top, (chunk, node, part) => {
    const text = css === '' ? chunk.trimStart() : chunk;
    const at = node && part !== 'end' ? originOf(sheet, node) : undefined;
    const source = at && sourceOf(at);
    if (source) mappings.push({ line, column, source, original: { line: at.line, column: at.column - 1 } });
    const lastBreak = text.lastIndexOf('\n');
    if (lastBreak !== -1) line += text.split('\n').length - 1;
    column = lastBreak === -1 ? column + text.length : text.length - lastBreak - 1;
    css += text;
  });
  return { css: css && `${css.trimEnd()}${top.type === 'atrule' ? ';' : ''}\n`, mappings };
}

/** esbuild keeps fallback declarations, hacks and what it does not know. What it refuses stays as it is. */
export function minify(piece: Piece, results?: ResultCache): Piece {
  if (piece.css === '') return piece;
  const { code, map, errors } = cachedBuild(results, {
    stdin: { contents: piece.css, loader: 'css' },
    outfile: 'style.css',
    minify: true,
    charset: 'utf8',
    legalComments: 'inline',
    sourcemap: piece.mappings.length > 0 && 'external',
    sourcesContent: false,
  });
  if (errors.length > 0) return piece;
  return { css: code.trimEnd(), mappings: map === undefined ? [] : follow(map, piece.mappings) };
}

/** Moves mappings to where a later step's map says that their code went. */
function follow(map: string, earlier: readonly Mapping[]): Mapping[] {
  const { TraceMap, eachMapping } = traceMapping();
  const byPlace = new Map(earlier.map((mapping) => [`${mapping.line}:${mapping.column}`, mapping]));
  const moved: Mapping[] = [];
  eachMapping(new TraceMap(map), ({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
    const mapping = byPlace.get(`${originalLine}:${originalColumn}`);
    if (mapping) moved.push({ ...mapping, line: generatedLine, column: generatedColumn });
  });
  // esbuild maps no `@import`, and each of those is a piece of its own.
  return moved.length > 0 ? moved : earlier.slice(0, 1);
}
