import { LOADER_PREFIX } from '../../html/chunk-format.ts';
import { shortHash } from '../hash.ts';
import { MAP_TYPE, TYPES, withMapLink } from '../served-code.ts';
import { traceMapping } from '../source-map.ts';
import { joinStyles } from '../styles/join.ts';
import type { Bundle, StaticFile } from '../types.ts';
import type { ScriptPart } from './script-parts.ts';
import type { StylePart } from './style-parts.ts';

export type ChunkPart = ScriptPart | StylePart;

/** A chunk of one part is named by that part's id, so the loader can ask for any part. */
export function chunkName(parts: readonly ChunkPart[]): string {
  const hash = parts.length === 1 ? parts[0]?.id : shortHash(parts.map(({ id }) => id).join());
  const prefix = parts.some((part) => 'isLoader' in part) ? LOADER_PREFIX : '';
  return `${prefix}${hash}.${areStyles(parts) ? 'css' : 'js'}`;
}

export function sizeOf(part: ChunkPart): number {
  return 'body' in part ? part.body.css.length : part.code.length;
}

/** The chunk's file, and then its map if it has one. */
export function chunkFiles(parts: readonly ChunkPart[], sourceMaps: boolean): StaticFile[] {
  const name = chunkName(parts);
  const language = areStyles(parts) ? 'css' : 'js';
  const joined = areStyles(parts)
    ? joinStyles(parts, { urls: 'linked', sourceMaps })
    : joinScripts(parts as readonly ScriptPart[], sourceMaps);
  const file = { name, type: TYPES[language], bytes: Buffer.from(withMapLink(joined, name, language)) };
  return joined.map === undefined
    ? [file]
    : [file, { name: `${name}.map`, type: MAP_TYPE, bytes: Buffer.from(joined.map) }];
}

export function areStyles(parts: readonly ChunkPart[]): parts is readonly StylePart[] {
  return parts.some((part) => 'body' in part);
}

/** Each part is whole statements on lines of its own. */
function joinScripts(parts: readonly ScriptPart[], sourceMaps: boolean): Omit<Bundle, 'hash'> {
  const code = parts.map((part) => part.code).join('');
  if (!sourceMaps) return { code, map: undefined };
  let line = 0;
  const sections = parts.map((part) => {
    const section = { offset: { line, column: 0 }, map: JSON.parse(part.map as string) };
    line += part.code.split('\n').length - 1;
    return section;
  });
  const { FlattenMap, encodedMap } = traceMapping();
  return { code, map: JSON.stringify(encodedMap(new FlattenMap({ version: 3, sections }))) };
}
