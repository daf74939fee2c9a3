import { expect, test } from 'vitest';
import { readTemplate } from '../../../src/editor/edits/pug/index.ts';
import { mapNodeId } from '../../../src/editor/ui/lib/map-node-id.ts';

const read = (text) => readTemplate(text, { kind: 'view', firstLine: 1, firstColumn: 1 });

test.each([
  ['a node before it is added', 'p A\np B', '1', 'p Z\np A\np B', '2'],
  ['its own text changes', 'p A\np B\np C', '1', 'p A\np Z\np C', '1'],
  ['it changes, and a twin moves', 'p A\np B', '0', 'p B\np Z', '1'],
  ['it is the second of two twins', 'hr\nhr', '1', 'p\nhr\nhr', '2'],
  ['its parents change places', 'div\n  p A\ndiv\n  p B', '0.0', 'div\n  p B\ndiv\n  p A', '1.0'],
  ['it is deleted', 'p A\np B\np C', '1', 'p A\np C', undefined],
  ['its parent is deleted', 'div\n  p A', '0.0', 'p A', undefined],
])('a node’s new id when %s', (_, before, id, after, expected) => {
  expect(mapNodeId(id, read(before), read(after))).toBe(expected);
});
