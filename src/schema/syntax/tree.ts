import { VengeanceError } from '../../diagnostics/error.ts';
import { type Excerpt, type Position, positionIn } from '../../diagnostics/position.ts';
import { MAX_DEPTH } from '../runtime/values.ts';

/** YAML or JSON as it was written: one tree for both, with a position on every part. */
export type DataNode = ScalarNode | ListNode | MappingNode;

export interface ScalarNode {
  readonly kind: 'scalar';
  readonly at: Position;
  readonly value: string | number | boolean | null;
  /** A number's own text, which may have digits that its value lacks. */
  readonly written?: string;
}

export interface ListNode {
  readonly kind: 'list';
  readonly at: Position;
  readonly items: readonly DataNode[];
}

export interface MappingNode {
  readonly kind: 'mapping';
  readonly at: Position;
  readonly entries: readonly MappingEntry[];
}

export interface MappingEntry {
  readonly key: string;
  /** The position of the key. */
  readonly at: Position;
  readonly value: DataNode;
}

export function plainValue(node: DataNode): unknown {
  if (node.kind === 'scalar') return node.value;
  if (node.kind === 'list') return node.items.map(plainValue);
  return Object.fromEntries(node.entries.map(({ key, value }) => [key, plainValue(value)]));
}

export function textOf(node: DataNode): string | undefined {
  return node.kind === 'scalar' && typeof node.value === 'string' ? node.value : undefined;
}

export function scalarNode(value: unknown, at: Position, written: string): ScalarNode {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return { kind: 'scalar', at, value };
  if (typeof value === 'number' && Number.isFinite(value)) return { kind: 'scalar', at, value, written };
  throw new VengeanceError('DATA_NOT_PLAIN', {
    message: 'This value is not text, a finite number, `true`, `false` or `null`.',
    fix: 'If it is meant as text, put it in quotes.',
    at,
  });
}

export function mappingNode(entries: readonly MappingEntry[], at: Position): MappingNode {
  const lines = new Map<string, number>();
  for (const { key, at } of entries) {
    if (lines.has(key)) {
      const message = `\`${key}\` is given twice; the first is on line ${lines.get(key)}.`;
      throw new VengeanceError('DATA_SYNTAX', { message, fix: 'Remove or rename the duplicate.', at });
    }
    lines.set(key, at.line);
  }
  return { kind: 'mapping', at, entries };
}

export function nestedTooDeeply(at: Position): VengeanceError {
  const message = `This data is nested past the limit of ${MAX_DEPTH} levels.`;
  return new VengeanceError('DATA_TOO_LARGE', { message, fix: 'Flatten it.', at });
}

/** Turns offsets into positions without reading the text again for each. */
export function locator(source: Excerpt): (offset: number) => Position {
  const starts = [0, ...Array.from(source.text.matchAll(/\n/g), (match) => match.index + 1)];
  // A parser reports what is left unclosed past the last line, which in the file is the end of the fence.
  const end = source.text.trimEnd().length;
  return (offset) => {
    const target = Math.min(offset, end);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= target) low = middle;
      else high = middle - 1;
    }
    return positionIn(source, low + 1, target - (starts[low] ?? 0) + 1);
  };
}
