import { FlowNode } from '../../flow/graph.ts';
import { LiteralShape, PUBLIC } from '../../flow/shape.ts';
import { DeclaredShapes } from '../../schema/shape.ts';

/** A primitive, or the index of a node in a list of one. */
export type Packed = string | number | boolean | null | [number];

/** `undefined` is left out of objects, and stands as `null` elsewhere. */
export type PackedNode =
  | ['public']
  | ['declared', rule: unknown, models: [string, unknown][]]
  | ['list' | 'set', Packed[]]
  | ['map' | 'object' | 'flowNode' | 'literal', [string, Packed][]];

/** The graph of objects that `packed` was given, cycles included. Its root is the first node. */
export function unpacked(json: string): unknown {
  const nodes: PackedNode[] = JSON.parse(json);
  const made = nodes.map(empty);
  const read = (value: Packed): unknown => (Array.isArray(value) ? made[value[0]] : value);

  for (const [index, node] of nodes.entries()) {
    const target = made[index];
    if (node[0] === 'list') for (const item of node[1]) (target as unknown[]).push(read(item));
    else if (node[0] === 'set') for (const item of node[1]) (target as Set<unknown>).add(read(item));
    else if (node[0] === 'map')
      for (const [key, value] of node[1]) (target as Map<string, unknown>).set(key, read(value) ?? undefined);
    else if (node[0] === 'object' || node[0] === 'flowNode' || node[0] === 'literal') {
      for (const [key, value] of node[1]) {
        Object.defineProperty(target, key, {
          value: read(value),
          enumerable: true,
          writable: true,
          configurable: true,
        });
      }
    }
  }
  return made[0];
}

function empty(node: PackedNode): unknown {
  switch (node[0]) {
    case 'public':
      return PUBLIC;
    case 'declared':
      return new DeclaredShapes(node[1] as never, new Map(node[2]) as never).root;
    case 'list':
      return [];
    case 'set':
      return new Set();
    case 'map':
      return new Map();
    case 'object':
      return {};
    case 'flowNode':
      return new FlowNode();
    case 'literal':
      return new LiteralShape(undefined, undefined);
  }
}
