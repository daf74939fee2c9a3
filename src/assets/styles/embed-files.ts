import type { StaticFile } from '../types.ts';
import type { Piece } from './print.ts';
import type { Links } from './urls.ts';

/** The same CSS with a `data:` URL for each link. */
export function embedFiles(piece: Piece, links: Links): Piece {
  return replaceLinks(piece, links, (_href, { type, bytes }) => `data:${type};base64,${bytes.toString('base64')}`);
}

/** The same CSS for a stylesheet that is served from the folder of the files that it links. */
export function linkAsSiblings(piece: Piece, links: Links): Piece {
  return replaceLinks(piece, links, (href) => href.slice(href.indexOf('/') + 1));
}

/** The mappings are moved along to match. */
function replaceLinks(piece: Piece, links: Links, urlOf: (href: string, file: StaticFile) => string): Piece {
  if (links.size === 0) return piece;
  // Longest first, so that a link with a query is replaced whole.
  const hrefs = [...links.keys()].sort((a, b) => b.length - a.length);
  const anyLink = new RegExp(hrefs.map((href) => href.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'), 'g');

  const growths: { column: number; by: number }[][] = [];
  const lines = piece.css.split('\n').map((text, index) =>
    text.replace(anyLink, (href, column: number) => {
      const url = urlOf(href, links.get(href) as StaticFile);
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
