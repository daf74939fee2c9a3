import { expect, test } from 'vitest';
import { codeAfter, read, section } from './support.ts';

const STAY = 'start: date\nend:\n  minimum: { field: start }';
const after = (edit, code = STAY) => codeAfter('Model', 'yaml', code, [edit]);

test('a field that is compared with another shows that type', () => {
  const { fields } = read(section('Model', 'yaml', `${STAY}\nagain: { const: { field: start } }`));
  expect(fields.map(({ type }) => type)).toEqual(['date', 'date', 'date']);
});

test('a comparison follows a rename', () => {
  expect(after({ type: 'renameField', path: ['start'], name: 'from' })).toBe(STAY.replaceAll('start', 'from'));
  const nested = 'a:\n  properties:\n    b: string\n    c?: { const: { field: b } }';
  expect(after({ type: 'renameField', path: ['a', 'b'], name: 'x' }, nested)).toBe(nested.replace(/\bb\b/g, 'x'));
});

test.each([
  [{ type: 'removeField', path: ['start'] }, '`start` is not a field beside `end`'],
  [{ type: 'setFieldType', path: ['end'], fieldType: 'string', list: false }, '`end` cannot be compared with `start`'],
])('an edit that would break it is refused: %j', (edit, words) => {
  expect(() => after(edit)).toThrow(words);
});

test("a file's keywords go with its type", () => {
  const edit = { type: 'setFieldType', path: ['a'], fieldType: 'string', list: false };
  expect(after(edit, 'a:\n  type: file\n  accept: .pdf\n  maxBytes: 3')).toBe('a: string');
});
