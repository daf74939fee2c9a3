import path from 'node:path';
import { relativeUrl } from '../../files/paths.ts';
import { installFolderOf } from '../paths.ts';
import { type Mapping, mapSource, traceMapping, writeMap } from '../source-map.ts';
import type { ImportGraph } from './import-graph.ts';
import { GLUE, NAMESPACE } from './unit.ts';

/** Turns esbuild's map, whose sources are units and paths from `folder`, into one of labels and `.md` positions. */
export function relabelMap(json: string, graph: ImportGraph, folder: string): string {
  const { TraceMap, decodedMappings } = traceMapping();
  const map = new TraceMap(json);
  const keys = new Set([...graph.units.values()].map(({ key }) => key));

  const origins = map.sources.map((written, index) => {
    const name = decodeName(written ?? '');
    const unit = name.startsWith(`${NAMESPACE}:`) ? graph.units.get(name.slice(NAMESPACE.length + 1)) : undefined;
    if (unit)
      return {
        source: mapSource(unit.label, unit.source),
        start: unit.source.start,
        lines: unit.source.text.split('\n').length,
      };
    const filename = path.resolve(folder, name);
    // The entry is generated, and so is a file that only forwards to its unit. Neither belongs in the map.
    if (name === '<stdin>' || name.startsWith(`${GLUE}:`) || keys.has(filename)) return undefined;
    const source = { label: packageLabel(filename), content: map.sourcesContent?.[index] ?? '' };
    return { source, start: { line: 1, column: 1 }, lines: Number.POSITIVE_INFINITY };
  });

  const mappings = decodedMappings(map).flatMap((segments, index) =>
    segments.flatMap((segment): Mapping[] => {
      if (segment.length === 1) return [];
      const [column, sourceIndex, line, sourceColumn, nameIndex] = segment;
      const origin = origins[sourceIndex];
      // The lines above and below a fence's own are generated.
      if (!origin || line + 1 < origin.start.line || line + 1 >= origin.start.line + origin.lines) return [];
      const original = { line: line + 1, column: sourceColumn + origin.start.column - 1 };
      const name = nameIndex === undefined ? undefined : map.names[nameIndex];
      return [{ line: index + 1, column, source: origin.source, original, name }];
    }),
  );
  return writeMap(mappings);
}

/** A package's own map may name files anywhere, such as on its author's machine. */
export function packageLabel(filename: string): string {
  const installFolder = installFolderOf(filename);
  return installFolder === undefined ? path.basename(filename) : relativeUrl(installFolder, filename);
}

function decodeName(name: string): string {
  try {
    return name.startsWith(`${NAMESPACE}:`) ? name : decodeURI(name);
  } catch {
    return name;
  }
}
