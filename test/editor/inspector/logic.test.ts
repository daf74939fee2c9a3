import { ChangeSet, Text } from '@codemirror/state';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { differences } from '../../../src/editor/ui/lib/code/differences.ts';
import { indentationOf } from '../../../src/editor/ui/lib/code/tabs.ts';
import { changesFor, valueIn } from '../../../src/editor/ui/lib/styles/changes.ts';
import { stepped } from '../../../src/editor/ui/lib/styles/values.ts';

test('the differences of two texts turn one into the other', () => {
  const text = fc.array(fc.constantFrom('', 'a', 'b', 'c', 'ab', '  d', 'e😀', 'e😁')).map((lines) => lines.join('\n'));
  const holds = (before, after) => {
    const changes = ChangeSet.of(differences(before, after), before.length);
    expect(changes.apply(Text.of(before.split('\n'))).toString()).toBe(after);
  };
  fc.assert(fc.property(text, text, holds), { seed: 7, numRuns: 2000 });
});

test.each([
  [['a\n\tb'], '\t'],
  [['/*\n * a\n */\np {\n    b: c;\n}'], '    '],
  [['p', 'a\n   b'], '   '],
  [['p'], '  '],
])('%j is indented by %j', (texts, step) => {
  expect(indentationOf(...texts)).toBe(step);
});

test.each([
  ['width', '10px', 1, 0, '11px'],
  ['gap', '0.2rem', 1, 0, '0.3rem'],
  ['padding', '1px 2px', 10, 6, '1px 12px'],
  ['border', '1px solid red', 1, 13, '2px solid red'],
  ['margin-top', '0', -1, 0, '-1px'],
  ['line-height', '1.5', -1, 0, '1.4'],
  ['font-weight', '400', 1, 0, '500'],
  ['padding-top', '0', -1, 0, undefined],
  ['gap', '$gap * 2', 1, 8, undefined],
  ['width', 'calc(100% - 2px)', 1, 6, undefined],
])('%s: %s stepped by %d at %d is %s', (property, text, by, caret, result) => {
  expect(stepped(property, text, by, caret)).toBe(result);
});

test.each([
  [{ padding: '1px 2px' }, 'padding-left', '2px', '3px', 'padding=1px 2px 1px 3px'],
  [{ padding: '1px 2px 2px' }, 'padding-top', '1px', '2px', 'padding=2px'],
  [{ padding: '1px' }, 'padding-top', '1px', '$gap', 'padding-top=$gap'],
  [{ padding: '$a $b' }, 'padding-top', '', '0', 'padding-top=0'],
  [{ margin: '0 auto' }, 'margin-top', '0', '', 'margin-right=auto margin-bottom=0 margin-left=auto margin='],
  [{ 'margin-top': '1px' }, 'margin', '', '0', 'margin=0 margin-top= margin-top=1px'],
  [{ 'border-radius': '1px' }, 'border', '', 'none', 'border=none'],
  [{ background: 'red' }, 'background-color', 'red', 'blue', 'background=blue'],
  [{ background: 'url(a.png) top' }, 'background-color', '', 'blue', 'background-color=blue'],
  [{ background: 'linear-gradient(red, blue)' }, 'background-color', '', 'blue', 'background-color=blue'],
])('in %j, %s is %j, and becomes %j by %s', (declarations, property, before, value, changes) => {
  expect(valueIn(declarations, property)).toBe(before);
  const made = changesFor(declarations, property, value);
  expect(made.map((change) => change.join('=')).join(' ')).toBe(changes);
});
