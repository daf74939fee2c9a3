import type * as GenMapping from '@jridgewell/gen-mapping';
import type * as TraceMapping from '@jridgewell/trace-mapping';
import type { Excerpt } from '../diagnostics/position.ts';
import { lazy } from '../files/lazy.ts';

const genMapping = lazy<typeof GenMapping>('@jridgewell/gen-mapping');
export const traceMapping = lazy<typeof TraceMapping>('@jridgewell/trace-mapping');

export interface MapSource {
  readonly label: string;
  readonly content: string;
}

/** A place in generated code, and the place it came from. As in source maps, lines count from 1 and columns from 0. */
export interface Mapping {
  readonly line: number;
  readonly column: number;
  readonly source: MapSource;
  readonly original: { readonly line: number; readonly column: number };
  readonly name?: string | undefined;
}

/** Code where it stands in its file, with all else left blank: a map is public, and a Template is not. */
export function mapSource(label: string, { text, start }: Excerpt): MapSource {
  const indented = text.replace(/^(?=.)/gm, ' '.repeat(start.column - 1));
  return { label, content: '\n'.repeat(start.line - 1) + indented };
}

/** A source map, as JSON. */
export function writeMap(mappings: Iterable<Mapping>): string {
  const { GenMapping, addMapping, setSourceContent, toEncodedMap } = genMapping();
  const map = new GenMapping();
  const sources = new Set<MapSource>();
  for (const { line, column, source, original, name } of mappings) {
    sources.add(source);
    const mapping = { generated: { line, column }, source: urlOf(source.label), original };
    if (name === undefined) addMapping(map, mapping);
    else addMapping(map, { ...mapping, name });
  }

  const contents = new Map<string, string>();
  for (const { label, content } of sources) contents.set(label, overlay(contents.get(label) ?? content, content));
  for (const [label, content] of contents) setSourceContent(map, urlOf(label), content);
  return JSON.stringify(toEncodedMap(map));
}

/** A map's sources are URLs, in which these three would not be part of a name. */
function urlOf(label: string): string {
  return label.replace(/[%#?]/g, (mark) => encodeURIComponent(mark));
}

/** The fences of one file each fill their own lines of it. */
function overlay(first: string, second: string): string {
  if (first === second) return first;
  const [under, over] = [first.split('\n'), second.split('\n')];
  return Array.from({ length: Math.max(under.length, over.length) }, (_, line) => under[line] || over[line]).join('\n');
}
