import { describe } from 'vitest';
import { above, below, edits } from './support.ts';

describe('the line break that a blank line under a block of text prints', () => {
  edits({
    'moves with it': ['pre.\n  a\n\nb\ni\n', { type: 'move', node: '0', place: below('1') }, 'b\npre.\n  a\n\ni\n'],
    'stays when what follows is moved': [
      'pre.\n  a\n\nb\n\ni\n',
      { type: 'move', node: '1', place: above('0') },
      'b\n\npre.\n  a\n\ni\n',
    ],
    'is kept at the end of the file, where it shows': [
      'pre.\n  a\n\nb\n',
      { type: 'remove', node: '1' },
      'pre.\n  a\n\n//- Keeps the line break above.\n',
    ],
    'is let go there, where it does not': ['p.\n  a\n\nb\n', { type: 'remove', node: '1' }, 'p.\n  a\n'],
  });
});

describe('a run of siblings', () => {
  const run = { node: '1', last: '0' };
  edits({
    moves: ['a\nb\ni\n', { type: 'move', ...run, place: below('2') }, 'i\na\nb\n', '1'],
    'is copied': ['a\nb\ni\n', { type: 'duplicate', ...run }, 'a\nb\na\nb\ni\n', '2'],
    'takes its else along': [
      'a\nif b\n  i\nelse\n  u\n',
      { type: 'wrap', ...run, wrapper: { kind: 'element', name: 'p' } },
      'p\n  a\n  if b\n    i\n  else\n    u\n',
    ],
  });
});
