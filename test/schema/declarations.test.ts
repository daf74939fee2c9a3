import { describe, expect, it } from 'vitest';
import { readDefaults } from '../../src/schema/data.ts';
import { readDeclaration } from '../../src/schema/declaration.ts';
import { md, thrownBy } from '../support/project.ts';
import { site } from '../support/site.ts';
import { declare, errorOf, FIRST_LINE, fence, model } from './support.ts';

const FIELDS = `title: string
note?: string
tags: string[]
size: { enum: [s, m, l], default: m, description: Padding. }
email: { type: string, format: email, maxLength: 120, message: Enter an email address. }
author:
  properties: { name: string, born?: date }
items: shop.Product[]`;

describe('the shorthand', () => {
  it('becomes JSON Schema', () => {
    const { schema, defaults, references } = declare(FIELDS);
    const born = { type: ['string', 'null'], anyOf: [{ format: 'date' }, { format: 'date-time' }] };
    expect(schema).toEqual({
      type: 'object',
      required: ['title', 'tags', 'email', 'author', 'items'],
      properties: {
        title: { type: 'string' },
        note: { type: ['string', 'null'] },
        tags: { type: 'array', items: { type: 'string' } },
        size: { type: ['string', 'null'], enum: ['s', 'm', 'l', null], default: 'm', description: 'Padding.' },
        email: { type: 'string', format: 'email', maxLength: 120 },
        author: { type: 'object', required: ['name'], properties: { name: { type: 'string' }, born } },
        items: { type: 'array', items: { $ref: '#/$defs/shop.Product' } },
      },
    });
    expect(defaults).toEqual({ size: 'm' });
    expect(references).toMatchObject([{ name: 'shop.Product', at: { line: FIRST_LINE + 7, column: 8 } }]);
  });

  it('is the same in JSON, with comments and trailing commas', () => {
    const json = fence('{\n  // A note.\n  "a?": "string[]",\n  "b": { "minimum": 1, },\n}', 'json');
    expect(readDeclaration(json).schema).toEqual(declare('a?: string[]\nb: { minimum: 1 }').schema);
  });

  it('takes the names of keywords as fields, at the top and under `properties`', () => {
    const { names, rule } = declare(
      'type: string\nif: boolean\nbook:\n  properties: { title: string, items: integer }',
    );
    expect(names).toEqual(['type', 'if', 'book']);
    expect(Object.keys(rule.properties.book.properties)).toEqual(['title', 'items']);
    expect(declare('a: { type: date, title: date }').schema.properties.a.title).toBe('date');
  });

  it('follows a written `required`, anchors and merges', () => {
    const { a, c } = declare(
      'a:\n  properties: { x: string, y: string }\n  required: [x]\nb: &text { maxLength: 9 }\nc: { <<: *text, minLength: 1 }',
    ).schema.properties;
    expect(a.required).toEqual(['x']);
    expect(c).toEqual({ type: 'string', minLength: 1, maxLength: 9 });
  });
});

describe('a mistake points at its line of the file, with the fix', () => {
  const PROSE = '# Thing\n\nSome words.\n\n';
  /** The line after `first: string`. */
  const START = 8;

  // The text, the code, the line within the text, the column, and words of the fix.
  const MISTAKES = [
    ['a: { type: string[] }', 'YAML_TRAP', 0, 12, "`'string[]'`"],
    ['a:\n  properties: {\n    b: t.Other[]\n  }', 'YAML_TRAP', 2, 8, "`'t.Other[]'`"],
    ['a: { description: Red, green or blue. }', 'YAML_TRAP', 0, 24, "`description: 'Red, green or blue.'`"],
    ['a:\n  type: string\n  default: #fff', 'YAML_TRAP', 2, 12, "`'#fff'`"],
    ['a: { type: string, default: #fff }\nb: string', 'YAML_TRAP', 0, 29, "`'#fff'`"],
    ['a:\n  enum: [#fff, #000]', 'YAML_TRAP', 1, 10, "`'#fff'`"],
    ['a:\n  pattern: "^\\d+$"', 'YAML_TRAP', 1, 14, 'single quotes'],
    ['a: { pattern: ^[a-z]{2,4}$ }', 'YAML_TRAP', 0, 6, 'single quotes'],
    ['a:\n  description: Note: this', 'YAML_TRAP', 1, 16, "`'Note: this'`"],
    ['a:\n  default: @home', 'YAML_TRAP', 1, 12, "`'@home'`"],
    ['a:\n  default: &nbsp;', 'YAML_TRAP', 1, 18, "`'&nbsp;'`"],
    ['a: { type:string }', 'YAML_TRAP', 0, 6, '`type: string`'],
    ['a:\n\ttype: string', 'YAML_TRAP', 1, 1, 'Indent with spaces'],
    ['a:\n  name: string', 'FIELD_NEEDS_PROPERTIES', 1, 3, 'a:\n  properties:\n    name: string'],
    ['a:\n  title: string', 'FIELD_NEEDS_PROPERTIES', 1, 3, 'a:\n  properties:\n    title: string'],
    ['a:\n  type: object\n  message: string', 'FIELD_NEEDS_PROPERTIES', 2, 3, 'properties:\n    message: string'],
    ['a:\n  items:\n    name: string', 'FIELD_NEEDS_PROPERTIES', 2, 5, 'items:\n  properties:\n    name: string'],
    ['a?:\n  name: string', 'FIELD_NEEDS_PROPERTIES', 1, 3, 'a?:\n  properties:\n    name: string'],
    ['a?:\n  title: string', 'FIELD_NEEDS_PROPERTIES', 1, 3, 'a?:\n  properties:\n    title: string'],
    ['a?: [string]', 'FIELD_INVALID', 0, 5, '`a?: string[]`'],
    ['a: strng', 'TYPE_UNKNOWN', 0, 4, 'Did you mean `string`?'],
    ['a: string?', 'TYPE_UNKNOWN', 0, 4, '`note?: string`'],
    ['a: email', 'TYPE_UNKNOWN', 0, 4, 'format: email'],
    ['a: t.Othre', 'MODULE_NOT_FOUND', 0, 4, 't.Other'],
    ['a: [string]', 'FIELD_INVALID', 0, 4, '`a: string[]`'],
    ['a: 5', 'FIELD_INVALID', 0, 4, 'default: 5'],
    ['a ?: string', 'FIELD_INVALID', 0, 1, '`a?`'],
    ['?a: string', 'FIELD_INVALID', 0, 1, '`a?`'],
    ['a.b: string', 'FIELD_INVALID', 0, 1, '`properties:`'],
    ['first?: string', 'FIELD_INVALID', 0, 1, 'Remove one'],
    ['first: string', 'DATA_SYNTAX', 0, 1, 'the first is on line 7'],
    ['a: { maxlength: 3 }', 'KEYWORD_UNKNOWN', 0, 6, 'Did you mean `maxLength`?'],
    ['a: { $ref: x }', 'KEYWORD_UNKNOWN', 0, 6, 'in a model'],
    ['a: { type: string, required: false }', 'KEYWORD_INVALID', 0, 20, 'put `?` after'],
    ['a: { type: number, maxLength: 3 }', 'KEYWORD_INVALID', 0, 20, 'Did you mean `maximum`?'],
    ['a: { minimum: 3, maximum: 2 }', 'KEYWORD_INVALID', 0, 18, 'Swap them'],
    ['a: { format: emial }', 'KEYWORD_INVALID', 0, 14, 'Did you mean `email`?'],
    ["a: { pattern: '(' }", 'KEYWORD_INVALID', 0, 15, 'regular expression'],
    ['dependentRequired: { frist: [first] }', 'KEYWORD_INVALID', 0, 22, 'Did you mean `first`?'],
    ['if: { required: [first] }\nthen: { required: [b] }', 'KEYWORD_INVALID', 0, 1, 'allOf:\n  - if:'],
    ['a:\n  type: string\n  default: 1.10', 'DEFAULT_INVALID', 2, 12, 'put it in quotes'],
    ['a:\n  type: boolean\n  default: yes', 'DEFAULT_INVALID', 2, 12, 'must be a boolean'],
  ];

  it.each(MISTAKES)('%j', (text, code, line, column, fix) => {
    const fields = `first: string\n${text}`;
    const { views, render, at } = site({
      'modules/t/Thing.md': PROSE + md({ Model: fields }),
      'modules/t/Other.md': md({ Model: 'n: number' }),
      'modules/t/card.md': PROSE + md({ Attributes: fields, Template: 'p' }),
      'views/index.pug': 'm.t.card',
    });
    for (const [action, file] of [
      [() => views.model('t.Thing'), 'modules/t/Thing.md'],
      [render, 'modules/t/card.md'],
    ]) {
      const error = thrownBy(action);
      expect([error.code, error.filename, error.line, error.column]).toEqual([code, at(file), START + line, column]);
      expect(error.message).toContain(fix);
    }
  });
});

describe('what has no end is refused', () => {
  it('a model that is defined as itself', () => {
    const error = errorOf(() => model('allOf: [t.Other]', { 't.Other': 'anyOf: [t.Thing]' }));
    expect(error.message).toContain('t.Other → t.Thing → t.Other');
  });

  it('a default that is filled in with itself', () => {
    const error = errorOf(() => model('next:\n  type: t.Thing\n  default: {}'));
    expect([error.code, error.line]).toEqual(['DEFAULT_INVALID', FIRST_LINE + 2]);
    expect(model('next:\n  type: t.Thing[]\n  default: []').validate({}).value).toEqual({ next: [] });
  });

  it('aliases that multiply', () => {
    const lines = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
    expect(errorOf(() => readDefaults(fence(['a0: &a0 x', ...lines].join('\n')))).code).toBe('DATA_TOO_LARGE');
  });

  it.each(['yaml', 'json'])('%s that nests past the limit', (language) => {
    const nested = (levels) => fence(`{"a": ${'['.repeat(levels)}${']'.repeat(levels)}}`, language);
    expect(readDefaults(nested(100)).a).toHaveLength(1);
    for (const levels of [101, 20_000])
      expect(errorOf(() => readDefaults(nested(levels))).message).toContain('100 levels');
  });
});

describe('a no-break space', () => {
  it.each([
    ['a:\u00a0string', 0, 3],
    ['a: string\nb:\u00a0number', 1, 3],
    ['a:\n\u00a0\u00a0type: string', 1, 1],
    ['a:\u00a0\n  type: string', 0, 3],
  ])('in %j is named as the cause', (text, row, column) => {
    const error = errorOf(() => readDefaults(fence(text)));
    expect(error).toMatchObject({ code: 'YAML_TRAP', line: FIRST_LINE + row, column });
    expect(error.message).toContain('no-break space');
  });

  it('is kept in text', () => {
    expect(readDefaults(fence('a: 5\u00a0kg\nb: |\n  \u00a0x'))).toEqual({ a: '5\u00a0kg', b: '\u00a0x\n' });
  });
});
