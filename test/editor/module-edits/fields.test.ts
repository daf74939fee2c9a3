import { describe, expect, test } from 'vitest';
import { codeAfter, edited, fence, read, refusalOf, section, TEMPLATE } from './support.ts';

const at = (path) => (path === '' ? [] : path.split('/'));
const add = (parent, name, fieldType = 'string') => ({ type: 'addField', parent: at(parent), name, fieldType });
const remove = (path) => ({ type: 'removeField', path: at(path) });
const rename = (path, name) => ({ type: 'renameField', path: at(path), name });
const move = (path, parent, index) => ({ type: 'moveField', path: at(path), parent: at(parent), index });
const retype = (path, fieldType, list = false) => ({ type: 'setFieldType', path: at(path), fieldType, list });
const optional = (path, value) => ({ type: 'setFieldOptional', path: at(path), optional: value });
const keyword = (path, name, value?) => ({ type: 'setKeyword', path: at(path), keyword: name, value });

test('fields are read the same however their type is spelled', () => {
  const code = `a?: shop.Item[]
b: { enum: [1, 2] }
c:
  minItems: 1
  items:
    required: [x]
    properties: { x: date, y: { maxLength: 3 } }
d: { type: 'string[]', items: { format: email } }
e: array
dependentRequired: { a: [b] }`;
  expect(read(section('Model', 'yaml', code)).fields).toMatchObject([
    { name: 'a', line: 4, optional: true, type: 'shop.Item', list: true },
    { name: 'b', optional: false, type: 'number', list: false, keywords: { enum: [1, 2] } },
    {
      type: 'object',
      list: true,
      keywords: { minItems: 1 },
      fields: [
        { path: ['c', 'x'], type: 'date', optional: false },
        { path: ['c', 'y'], type: 'string', optional: true },
      ],
    },
    { type: 'string', list: true, keywords: { format: 'email' } },
    { type: 'any', list: true },
  ]);
});

describe('in YAML', () => {
  test.each([
    ['', add('', 'a'), 'a: string'],
    ['# none yet', add('', 'a', 'shop.Item[]'), '# none yet\na: shop.Item[]'],
    ['a: date\n\nb: date', add('', 'c'), 'a: date\n\nb: date\n\nc: string'],
    ['a: date\nallOf: [{}]', add('', 'b'), 'a: date\nb: string\nallOf: [{}]'],
    ['{ a: date }', add('', 'b', 'date[]'), "{ a: date, b: 'date[]' }"],
    ['a: object', add('a', 'b'), 'a:\n  type: object\n  properties:\n    b: string'],
    ['a: object[]', add('a', 'b'), 'a:\n  type: object[]\n  items:\n    properties:\n      b: string'],
    ['a: { type: object }', add('a', 'b'), 'a: { type: object, properties: { b: string } }'],
    ['a:\n  required: []\n  properties: {}', add('a', 'b'), 'a:\n  required: [b]\n  properties:\n    b: string'],
    ['# top\n\n# on a\na:\n  type: date\n  # in a\nb: date', remove('a'), '# top\n\nb: date'],
    ['a:\n  items:\n    properties:\n      b: date', remove('a/b'), 'a: object[]'],
    ['a: date\nb: date\ndependentRequired:\n  a: [b]', remove('b'), 'a: date'],
    ['"a?": date # why', rename('a', 'b'), '"b?": date # why'],
    [
      'a: date\nb: date\ndependentRequired:\n  a: [b]',
      rename('a', 'true'),
      "'true': date\nb: date\ndependentRequired:\n  'true': [b]",
    ],
    ['a: date', optional('a', true), 'a?: date'],
    [
      'a: { required: [b], properties: { b: date } }',
      optional('a/b', true),
      'a: { required: [], properties: { b: date } }',
    ],
    [
      '# on a\na: date # why\nb:\n  type: date\n  # in b',
      move('a', '', 1),
      'b:\n  type: date\n  # in b\n# on a\na: date # why',
    ],
    ['a: date\n\nb: date\n\nc: date', move('c', '', 0), 'c: date\n\na: date\n\nb: date'],
    ['a: date\n\nb: date', move('b', '', 0), 'b: date\n\na: date'],
    [
      '# on a\na?:\n  description: |\n    Two\n    lines\nb: object',
      move('a', 'b', 0),
      'b:\n  type: object\n  properties:\n    # on a\n    a?:\n      description: |\n        Two\n        lines',
    ],
    ['a:\n  properties:\n    b: date # why', move('a/b', '', 0), 'b: date # why\na: object'],
    ['a: { properties: { b: date } }\nc: date[]', move('c', 'a', 0), "a: { properties: { c: 'date[]', b: date } }"],
    ['a: string  # why', keyword('a', 'maxLength', 3), 'a:  # why\n  type: string\n  maxLength: 3'],
    ['a:  # why\n  type: string\n  maxLength: 3', keyword('a', 'maxLength'), 'a: string  # why'],
    ['a:\n  type: string # why\n  maxLength: 3', keyword('a', 'maxLength'), 'a:\n  type: string # why'],
    ['a:\n    type: date\nb: date', keyword('b', 'title', 'B'), 'a:\n    type: date\nb:\n    type: date\n    title: B'],
    ['a:\n  enum: [x]', keyword('a', 'enum'), 'a: string'],
    ['a: { type: string }', keyword('a', 'title', 'Red, or not'), "a: { type: string, title: 'Red, or not' }"],
    ['a:\n  title: "Old" # why', keyword('a', 'title', 'New'), 'a:\n  title: "New" # why'],
    ['a:\n  title: >\n    Old\nb: date', keyword('a', 'title', 'New'), 'a:\n  title: New\nb: date'],
    ['a:\n  enum:\n    - x # why\n    - y', keyword('a', 'enum', ['z', 'x']), 'a:\n  enum:\n    - z\n    - x # why'],
    ['a: string[]', keyword('a', 'enum', ['x', '1']), "a:\n  type: string[]\n  items:\n    enum: [x, '1']"],
    ['a:\n  type: string[]\n  items:\n    enum: [x]', keyword('a', 'enum'), 'a: string[]'],
    ['a: string # why', retype('a', 'shop.Item', true), 'a: shop.Item[] # why'],
    ['a:\n  maxLength: 3\n  title: A\n  default: x', retype('a', 'integer'), 'a:\n  type: integer\n  title: A'],
    [
      'a:\n  type: integer\n  minimum: 1\n  default: 2',
      retype('a', 'number'),
      'a:\n  type: number\n  minimum: 1\n  default: 2',
    ],
    ['a:\n  type: integer\n  minimum: 1', retype('a', 'date'), 'a: date'],
    [
      'a:\n  enum: [x] # why\n  default: x',
      retype('a', 'string', true),
      'a:\n  type: string[]\n  default: [x]\n  items:\n    enum: [x] # why',
    ],
    [
      'a:\n  minItems: 1\n  items:\n    properties:\n      b: date',
      retype('a', 'object'),
      'a:\n  type: object\n  properties:\n    b: date',
    ],
    ['a:\n  type: array\n  items: date', retype('a', 'string', true), 'a:\n  type: array\n  items: string'],
    ['a: &shared date\nb: *shared', retype('b', 'string'), 'a: &shared date\nb: string'],
    ['a:\n  items:\n    type: date\n    title: A', retype('a', 'date'), 'a:\n  type: date\n  title: A'],
    ['a:\n  # why\n  date', keyword('a', 'title', 'A'), 'a:\n  # why\n  type: date\n  title: A'],
    ['a:\n  enum: [\n    x # why\n  ]', keyword('a', 'enum', ['x', 'y']), 'a:\n  enum: [\n    x, # why\n    y\n  ]'],
    ['a: strin', retype('a', 'string'), 'a: string'],
  ])('%j with %j', (before, edit, after) => {
    expect(codeAfter('Model', 'yaml', before, [edit])).toBe(after);
  });

  test.each([
    ['#fff', "'#fff'"],
    ['^\\d+$', "'^\\d+$'"],
    ['Note: this', "'Note: this'"],
    ["It's fine, really.", "It's fine, really."],
    ['no', "'no'"],
    ['1.10', "'1.10'"],
    ['&nbsp;', "'&nbsp;'"],
    ['', "''"],
    ['a\nb\u00a0', '"a\\nb\\u00a0"'],
  ])('%j is written as %s', (value, written) => {
    expect(codeAfter('Model', 'yaml', 'a: string', [keyword('a', 'default', value)])).toBe(
      `a:\n  type: string\n  default: ${written}`,
    );
  });
});

describe('in JSON', () => {
  test.each([
    ['', add('', 'a'), '{\n  "a": "string"\n}'],
    ['{ "a": "date" }', add('', 'b'), '{ "a": "date", "b": "string" }'],
    ['{\n\t"a": "date" // why\n}', add('', 'b'), '{\n\t"a": "date", // why\n\t"b": "string"\n}'],
    ['{\n  "a": "date",\n}', add('', 'b'), '{\n  "a": "date",\n  "b": "string",\n}'],
    [
      '{\n  "a": "object"\n}',
      add('a', 'b'),
      '{\n  "a": {\n    "type": "object",\n    "properties": {\n      "b": "string"\n    }\n  }\n}',
    ],
    ['{\n  "a": "date", // why\n  /* on b */\n  "b": "date"\n}', remove('b'), '{\n  "a": "date" // why\n}'],
    ['{ "a": "date", "b": "date" }', remove('a'), '{ "b": "date" }'],
    ['{ "a": "date" }', remove('a'), '{}'],
    [
      '{\n  // on a\n  "a": "date", // why\n  "b": "date"\n}',
      move('a', '', 1),
      '{\n  "b": "date",\n  // on a\n  "a": "date" // why\n}',
    ],
    ['{ "a": "date" }', keyword('a', 'title', '"A"'), '{ "a": { "type": "date", "title": "\\"A\\"" } }'],
    ['{ "a": { "title": "A", "type": "date" } }', keyword('a', 'title'), '{ "a": "date" }'],
  ])('%j with %j', (before, edit, after) => {
    expect(codeAfter('Model', 'json', before, [edit])).toBe(after);
  });
});

test.each([
  ['a?: date', add('', 'a'), 'already a field `a`'],
  ['a: date', add('', 'b.c'), 'cannot be the name'],
  ['a: date', add('', 'allOf'), 'a meaning of its own'],
  ['a: date', rename('a', 'slot'), '`slot` is reserved'],
  ['a: date', rename('a', 'on:click'), '`on:click` is reserved'],
  ['a: date', add('', 'let:row'), '`let:row` is reserved'],
  ['a: date', add('a', 'b'), 'is not an object'],
  ['a: date', add('', 'b', 'text'), 'is not a type'],
  ['a: date', remove('b'), 'no field `b`'],
  ['a: object', move('a', 'a', 0), 'into itself'],
  ['a: integer', keyword('a', 'default', 'x'), 'The default does not fit'],
  ['a: { minimum: 2 }', keyword('a', 'maximum', 1), '`maximum` is below `minimum`'],
  ['a: string', keyword('a', 'pattern', '('), 'Invalid regular expression'],
  ['a: &x { type: date }\nb: *x', keyword('a', 'title', 'A'), 'anchor'],
  ['a: &x { type: date }\nb: *x', keyword('b', 'title', 'B'), 'anchor'],
  ['a?: date\nanyOf:\n  - required: [a]', rename('a', 'b'), '`anyOf` has a rule about `a`'],
  ['a?: date\nallOf:\n  - if: { properties: { a?: date } }', remove('a'), '`allOf` has a rule about `a`'],
  ['a: [', add('', 'b'), 'must be mended first'],
])('%j refuses %j', (code, edit, reason) => {
  expect(refusalOf(() => edited(section('Attributes', 'yaml', code) + TEMPLATE, edit))).toContain(reason);
});

test('the first attribute adds the section', () => {
  expect(edited(TEMPLATE, add('', 'a'))).toBe(`${section('Attributes', 'yaml', 'a: string')}\n${TEMPLATE}`);
});

test('the last attribute takes its section along, unless there is more in that', () => {
  for (const text of [TEMPLATE, `# Card\r\n\r\n${TEMPLATE.replaceAll('\n', '\r\n')}`]) {
    expect(edited(text, add('', 'a'), remove('a'))).toBe(text);
  }
  for (const remark of ['Prose.', '<!-- A comment. -->']) {
    const file = (code) => `## Attributes\n\n${remark}\n\n${fence('yaml', code)}${TEMPLATE}`;
    expect(edited(file('a: date'), remove('a'))).toBe(file(''));
  }
});

describe('setDefault', () => {
  const set = (name, value?) => ({ type: 'setDefault', name, value });

  test('adds the section, unless there is nothing to write', () => {
    const defaults = section('Defaults', 'json', '{\n  "open": false,\n  "rows": [{ "id": 1 }]\n}');
    expect(edited(TEMPLATE, set('open', false), set('rows', [{ id: 1 }]))).toBe(`${defaults}\n${TEMPLATE}`);
    expect(edited(TEMPLATE, set('open'))).toBe(TEMPLATE);
  });

  test('changes only what differs in an object', () => {
    const edit = set('user', { name: 'Bo', age: 3 });
    expect(codeAfter('Defaults', 'yaml', 'user:\n  name: Al # why\n  old: 1', [edit])).toBe(
      'user:\n  name: Bo # why\n  age: 3',
    );
  });

  test('keeps the lines of the items that stay', () => {
    const list = (second) => `{\n  "rows": [\n    {"id":1}, // why\n    ${second}\n  ]\n}`;
    expect(codeAfter('Defaults', 'json', list('2'), [set('rows', [{ id: 1 }, 3])])).toBe(list('3'));
  });

  test('changes the default that wins', () => {
    const file = (size) => section('Attributes', 'yaml', `size: { default: ${size} }`) + TEMPLATE;
    expect(edited(file('s'), set('size', 'm'))).toBe(file('m'));
  });

  test('takes `__proto__` as a name like any other', () => {
    expect(codeAfter('Defaults', 'json', '{ "a": 1 }', [set('__proto__', 2)])).toBe('{ "a": 1, "__proto__": 2 }');
  });
});
