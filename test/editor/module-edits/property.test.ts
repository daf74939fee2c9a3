import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sourceFile } from '../../../src/diagnostics/position.ts';
import { parseModule } from '../../../src/modules/read.ts';
import { readDeclaration } from '../../../src/schema/declaration.ts';
import { runsOf } from '../runs.ts';
import { edited, FILE, read } from './support.ts';

const settings = runsOf(100, 7);

const FIELDS = [
  [
    'yaml',
    '# on a\na: string # after a\nb?:\n  type: object\n  properties:\n    # on c\n    c: { type: integer, minimum: 1 }\nd: date[]',
  ],
  [
    'yaml',
    'a:\n    description: |\n        Two\n        lines\n\nb:\n    items:\n        properties:\n            c: string\n\nd:\n    enum:\n    - x\n    - y',
  ],
  ['yaml', "{ a: string, b: { properties: { c: 'date[]' } } }"],
  [
    'json',
    '{\n\t// on a\n\t"a": "string", // after a\n\t"b?": { "required": ["c"], "properties": { "c": "number" } },\n}',
  ],
  ['json', '{"a":"string","b":"object[]"}'],
  ['yaml', ''],
];
const DEFAULTS = [
  ['json', '{\n  /* kept */\n  "kept": [1,2]\n}'],
  ['yaml', 'kept:   [1,2]  # kept'],
];
const STYLE = '// kept\n.card {\n\tmargin :0 ;\n\th2 { color: red }\n\t@media print { color: black; }\n}';

/** The lines with `kept` in them are ones that no edit is aimed at. */
const files = fc
  .record({
    fields: fc.constantFrom(...FIELDS),
    defaults: fc.constantFrom(...DEFAULTS),
    marker: fc.constantFrom('```', '~~~'),
    margin: fc.constantFrom('', '  ', '> '),
    endings: fc.constantFrom(['\n'], ['\r\n'], ['\r\n', '\n', '\n']),
    bom: fc.constantFrom('', '\uFEFF'),
  })
  .map(({ fields, defaults, marker, margin, endings, bom }) => {
    const fence = (info, code) => `${marker}${info}\n${code}\n${marker}`.replace(/^/gm, margin.trimEnd() || margin);
    const text = [
      '---\nkept: 1\n---\n# Card <!-- kept -->',
      `## Attributes kept-out\n\n## Attributes\n\nProse, kept.\t\n\n${fence(...fields)}`,
      `Defaults\n---\n${fence(...defaults)}`,
      `## Template\n${fence('pug', 'p')}\n\n<!-- kept\n${marker}\nkept -->`,
      `## Style\n\n${fence('scss scoped', STYLE)}\n\n## Notes, kept\n`,
    ].join('\n\n');
    let line = 0;
    return bom + text.replace(/\n/g, () => endings[line++ % endings.length]);
  });

const PIECES = [
  '#',
  ': ',
  ', ',
  '- ',
  "'",
  '"',
  '\\',
  '```',
  '~~~',
  '\n',
  '\t',
  ' ',
  '{',
  '}',
  '[',
  ']',
  '*',
  '&',
  '|',
  '>',
];
const WORDS = [
  'a',
  'é😀',
  'null',
  '1e3',
  '#{x}',
  '\n## Style\n',
  '\n---\n',
  '<!--',
  '-->',
  '//',
  '\u00a0',
  '\u2028',
  '%',
];
const awkward = fc
  .array(fc.constantFrom(...PIECES, ...WORDS), { minLength: 1, maxLength: 5 })
  .map((parts) => parts.join(''));
const json = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(awkward, fc.integer(), fc.boolean(), fc.constant(null)),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(awkward, tie('value'), { maxKeys: 2, noNullPrototype: true }),
  ),
})).value;

const steps = fc.record({
  kind: fc.constantFrom(...Object.keys(plans())),
  pick: fc.nat(),
  other: fc.nat(),
  flag: fc.boolean(),
  text: awkward,
  value: json,
  type: fc.constantFrom('string', 'integer', 'date', 'object', 'any', 'shop.Item'),
});

const flat = (fields) => fields.flatMap((field) => [field, ...flat(field.fields)]);
const find = (view, path) => flat(view.fields).find((field) => field.path.join('/') === path.join('/'));
const under = (view, parent) => (parent.length === 0 ? view : find(view, parent)).fields;
const contentOf = ({ type, list, optional, keywords, fields }) => [
  type,
  list,
  optional,
  keywords,
  fields.map(contentOf),
];
const nameFor = (view, text) => `${text.replace(/[?.[\]\s]/g, '_')}${flat(view.fields).length}`;

/** Each gives an edit that must be accepted, and a check of what is read after it. Nothing, if it does not apply. */
function plans() {
  return {
    add: ({ view, parent, text, type }) => {
      const name = nameFor(view, text);
      if (find(view, [...parent, name])) return undefined;
      const check = (after) => expect(under(after, parent).at(-1)).toMatchObject({ name, type, optional: false });
      return [{ type: 'addField', parent, name, fieldType: type }, check];
    },
    remove: ({ field }) =>
      field && [{ type: 'removeField', path: field.path }, (after) => expect(find(after, field.path)).toBeUndefined()],
    rename: ({ view, field, text }) => {
      const path = [...(field?.path.slice(0, -1) ?? []), nameFor(view, text)];
      const check = (after) => expect(contentOf(find(after, path))).toEqual(contentOf(field));
      return field && !find(view, path) && [{ type: 'renameField', path: field.path, name: path.at(-1) }, check];
    },
    move: ({ view, field, parent, pick, code }) => {
      const taken = field && find(view, [...parent, field.name]);
      if (!field || (taken && taken !== field) || field.path.every((name, at) => name === parent[at])) return undefined;
      const index = pick % (under(view, parent).length + (taken ? 0 : 1));
      const check = (after) => {
        expect(under(after, parent)[index].name).toBe(field.name);
        expect(contentOf(under(after, parent)[index])).toEqual(contentOf(field));
        expect(after.fences[0].text.match(/(?:on|after) [ac]/g)?.sort()).toEqual(
          code.match(/(?:on|after) [ac]/g)?.sort(),
        );
      };
      return [{ type: 'moveField', path: field.path, parent, index }, check];
    },
    retype: ({ field, type, flag }) =>
      field && [
        { type: 'setFieldType', path: field.path, fieldType: type, list: flag },
        (after) => expect(find(after, field.path)).toMatchObject({ type, list: flag }),
      ],
    optional: ({ field, flag }) =>
      field && [
        { type: 'setFieldOptional', path: field.path, optional: flag },
        (after) => expect(find(after, field.path).optional).toBe(flag),
      ],
    keyword: ({ field, text, value, flag, other }) => {
      const choices = [
        ['description', text],
        ['examples', [value]],
        ...(field?.type === 'string' ? [['enum', [text, 'x']]] : []),
      ];
      const [keyword, given] = choices[other % choices.length];
      const keywords = { ...field?.keywords, [keyword]: flag ? given : undefined };
      const check = (after) => expect(contentOf(find(after, field.path))).toEqual(contentOf({ ...field, keywords }));
      return field && [{ type: 'setKeyword', path: field.path, keyword, value: keywords[keyword] }, check];
    },
    default: ({ view, other, value, flag }) => {
      const defaults = { ...view.defaults, [`v${other % 2}`]: flag ? value : undefined };
      const edit = { type: 'setDefault', name: `v${other % 2}`, value: flag ? value : undefined };
      return [edit, (after) => expect(after.defaults).toEqual(defaults)];
    },
    style: ({ pick, other, flag, text }) => {
      const selector = ['.card', '.card h2', '.card:hover', '.card h2 > a', 'p'][pick % 5];
      const under = [undefined, '@media print', '@media (width < 40rem)'][other % 3];
      const property = ['color', 'content'][other % 2];
      const value = flag ? JSON.stringify(text.replaceAll('#{', '')) : undefined;
      const check = (after) =>
        expect(
          after.rules.find((rule) => rule.selector === selector && rule.under === under)?.declarations[property],
        ).toBe(value);
      return [{ type: 'setStyle', selector, property, value, under }, check];
    },
    fence: ({ text, flag }) => {
      const section = flag ? 'template' : 'scripts';
      const check = (after) => expect(after.fences.find((fence) => fence.section === section).text).toBe(text);
      return [{ type: 'setFence', section, index: 0, text }, check];
    },
    description: ({ text }) => {
      const plain = (markdown) => markdown.replaceAll('\\', '').trim();
      return [{ type: 'setDescription', text }, (after) => expect(plain(after.description)).toBe(plain(text))];
    },
  };
}

/** But for the title, which shares its line with a comment, and the JSON pair that may gain a comma. */
const keptLines = (text) =>
  text.split(/(?<=\n)/).filter((line) => line.includes('kept') && !/# Card|"kept"/.test(line));

test(
  'after any edits the file reads, each edit reads back, and the other lines keep their bytes',
  () => {
    const property = fc.property(files, fc.array(steps, { minLength: 4, maxLength: 10 }), (original, sequence) => {
      let text = original;
      for (const step of sequence) {
        const view = read(text);
        const fields = flat(view.fields);
        const parents = [[], ...fields.filter(({ type }) => type === 'object').map(({ path }) => path)];
        const [field, parent] = [fields[step.pick % fields.length], parents[step.other % parents.length]];
        const [edit, check] = plans()[step.kind]({ ...step, view, field, parent, code: view.fences[0].text }) || [];
        if (!edit) continue;
        text = edited(text, edit);
        check(read(text));
        readDeclaration(parseModule(sourceFile(FILE, text)).attributes);
      }
      for (const line of keptLines(original)) expect(text).toContain(line);
      expect(text).toContain('<!-- kept -->');
      expect(text.startsWith('\uFEFF')).toBe(original.startsWith('\uFEFF'));
      if (!/(?<!\r)\n/.test(original)) expect(text).not.toMatch(/(?<!\r)\n/);
    });
    fc.assert(property, settings);
  },
  settings.numRuns * 2000,
);
