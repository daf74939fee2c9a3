import type { StaticFile } from '../types.ts';
import type { Piece } from './print.ts';
import type { Links } from './urls.ts';

/** The same CSS with a `data:` URL for each link, and its mappings moved along to match. */
export function embedFiles(piece: Piece, links: Links): Piece {
  if (links.size === 0) return piece;
  // Longest first, so that a link with a query is replaced whole.
  const hrefs = [...links.keys()].sort((a, b) => b.length - a.length);
  const anyLink = new RegExp(hrefs.map((href) => href.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'), 'g');

  const growths: { column: number; by: number }[][] = [];
  const lines = piece.css.split('\n').map((text, index) =>
    text.replace(anyLink, (href, column: number) => {
      const { type, bytes } = links.get(href) as StaticFile;
      const url = `data:${type};base64,${bytes.toString('base64')}`;
      growths[index] = [...(growths[index] ?? []), { column, by: url.length - href.length }];
      return url;
    }),
  );

  const mappings = piece.mappings.map((mapping) => {
    const before = growths[mapping.line - 1]?.filter(({ column }) => column < mapping.column) ?? [];
    return { ...mapping, column: before.reduce((column, { by }) => column + by, mapping.column) };
  });
  return { css: lines.join('\n'), mappings };
}
