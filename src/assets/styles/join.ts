import { shortHash } from '../hash.ts';
import { type Mapping, writeMap } from '../source-map.ts';
import type { Bundle } from '../types.ts';
import type { CompiledStyle } from './compile.ts';
import { embedFiles } from './embed-files.ts';
import { PREAMBLE_ORDER } from './preamble.ts';
import type { Piece } from './print.ts';

export interface JoinOptions {
  /** Whether images and fonts are named relative to the stylesheet, or are in it as `data:` URLs. */
  readonly urls: 'linked' | 'embedded';
  readonly sourceMaps: boolean;
}

/** One stylesheet, in the order given. */
export function joinStyles(
  styles: readonly Pick<CompiledStyle, 'preamble' | 'body' | 'links'>[],
  { urls, sourceMaps }: JoinOptions,
): Bundle {
  const statements = styles.flatMap((style) => style.preamble);
  const preamble = PREAMBLE_ORDER.flatMap((name) => statements.filter((statement) => statement.name === name));
  const bodies = styles.map(({ body, links }) => (urls === 'embedded' ? embedFiles(body, links) : body));
  const distinct = new Map(preamble.map((statement) => [statement.css, statement]));
  const pieces = [...distinct.values(), ...bodies];

  const code = pieces.map(({ css }) => css).join('');
  return { code, map: sourceMaps ? writeMap(mappingsOf(pieces)) : undefined, hash: shortHash(code) };
}

function* mappingsOf(pieces: readonly Piece[]): Iterable<Mapping> {
  let linesAbove = 0;
  let columnsBefore = 0;
  for (const { css, mappings } of pieces) {
    for (const { line, column, ...origin } of mappings) {
      yield { ...origin, line: linesAbove + line, column: line === 1 ? columnsBefore + column : column };
    }
    const lines = css.split('\n');
    linesAbove += lines.length - 1;
    columnsBefore = (lines.length === 1 ? columnsBefore : 0) + (lines.at(-1)?.length ?? 0);
  }
}
