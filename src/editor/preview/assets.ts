import { LRUCache } from 'lru-cache';
import { assetsOf, hashOf, inlineCss, inlineJs } from '../../engine/assets/asset-set.ts';
import type { ModuleNode } from '../../engine/link/graph.ts';

/**
 * Joined styles and scripts are cached by the hash of what they hold. Most edits link a page anew, and yet leave its
 * styles and scripts as they were.
 */
const joined = new LRUCache<string, string>({ max: 50 });

export function styleTag(uses: readonly ModuleNode[]): string {
  const { critical, styles } = assetsOf(uses);
  return tagOf('style', [...critical, ...styles], inlineCss);
}

export function scriptTag(uses: readonly ModuleNode[]): string {
  return tagOf('script', assetsOf(uses).scripts, (scripts) => inlineJs(scripts, false));
}

function tagOf<Piece extends { readonly hash: string }>(
  name: string,
  pieces: readonly Piece[],
  join: (pieces: readonly Piece[]) => string,
): string {
  if (pieces.length === 0) return '';
  const key = `${name} ${hashOf(pieces)}`;
  const tag = joined.get(key) ?? `<${name}>${join(pieces)}</${name}>`;
  joined.set(key, tag);
  return tag;
}
