import type { SourceFile } from '../diagnostics/position.ts';
import { FlowNode } from '../flow/graph.ts';
import { LiteralShape, PUBLIC } from '../flow/shape.ts';
import { DeclaredShape } from '../schema/shape.ts';
import type { Packed, PackedNode } from './runtime/unpack.ts';

/** A graph of positions, flow nodes and plain data as JSON. A file keeps only the name that `nameOf` gives it. */
export function packed(root: object, nameOf: (filename: string) => string): string {
  const indexes = new Map<object, number>([[root, 0]]);
  const pack = (value: unknown): Packed => {
    if (typeof value !== 'object' || value === null) return (value ?? null) as Packed;
    if (!indexes.has(value)) indexes.set(value, indexes.size);
    return [indexes.get(value) as number];
  };
  const members = (entries: Iterable<[string, unknown]>): [string, Packed][] =>
    Array.from(entries, ([key, value]) => [key, pack(value)]);

  const files = new Map<string, SourceFile>();
  const bare = ({ filename }: SourceFile): SourceFile => {
    const file = files.get(filename) ?? { filename: nameOf(filename), text: '' };
    files.set(filename, file);
    return file;
  };
  const nodeOf = (value: object): PackedNode => {
    if (value === PUBLIC) return ['public'];
    if (value instanceof DeclaredShape) return ['declared', value.family.rule, [...value.family.models]];
    if (Array.isArray(value)) return ['list', value.map(pack)];
    if (value instanceof Set) return ['set', [...value].map(pack)];
    if (value instanceof Map) return ['map', members(value)];
    const own = isPosition(value) ? { ...value, file: bare(value.file) } : value;
    const kind = value instanceof FlowNode ? 'flowNode' : value instanceof LiteralShape ? 'literal' : 'object';
    return [kind, members(Object.entries(own).filter(([, member]) => member !== undefined))];
  };

  const nodes: PackedNode[] = [];
  for (const value of indexes.keys()) nodes.push(nodeOf(value));
  return JSON.stringify(nodes);
}

function isPosition(value: object): value is { file: SourceFile } {
  return 'line' in value && 'column' in value && typeof Object(Object(value).file).filename === 'string';
}
