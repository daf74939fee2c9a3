import type { Excerpt } from '../../diagnostics/position.ts';
import { traceMapping } from '../source-map.ts';
import type { PlainCss } from './sheet.ts';

/** Follows a compiler's map. `sources` answers to the map's own list; what has no source counts as `fence`'s start. */
export function originsFrom(
  map: { readonly mappings: string },
  sources: readonly (Excerpt | undefined)[],
  fence: Excerpt,
): PlainCss['origin'] {
  const { TraceMap, decodedMappings, traceSegment } = traceMapping();
  const traced = new TraceMap({ version: 3, sources: [], names: [], mappings: map.mappings });
  return (line, column) => {
    const segment = traceSegment(traced, line - 1, column - 1) ?? decodedMappings(traced)[line - 1]?.[0];
    if (!segment || segment.length === 1) return fence.start;
    const start = sources[segment[1]]?.start;
    return start ? { file: start.file, line: start.line + segment[2], column: start.column + segment[3] } : fence.start;
  };
}
