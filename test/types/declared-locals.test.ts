import { expect, test } from 'vitest';
import { readWholeFile } from '../../src/assets/whole-file.ts';
import { declaredLocals } from '../../src/compiler/locals.ts';
import { parseTemplate } from '../../src/compiler/template.ts';
import { disk } from '../../src/files/disk.ts';
import { project } from '../support/project.ts';

function localsOf(index, others = {}) {
  const { root, at } = project({ 'index.pug': index, ...others });
  const settings = { pug: {}, viewFolders: [root] };
  return declaredLocals(parseTemplate('view', readWholeFile(at('index.pug'), disk), settings, disk));
}

const placeOf = ({ line, column }) => `${line}:${column}`;

test.each([
  ['indented fields', 'p\n//- @locals\n\n  # A note.\n  user:\n\n    properties:\n      name: string\np', '5:3'],
  ['tabs and CRLF', '\uFEFFp\r\n\t//- @locals\r\n\t\tuser:\r\n\t\t\tproperties:\r\n\t\t\t\tname: string', '3:3'],
  ['one line', 'p\n  //- @locals { user: { properties: { name: string } } }', '2:17'],
  ['the mark on a line of its own', '//-\n  @locals\n  user:\n    properties: { name: string }', '3:3'],
])('a comment may be written with %s', (_name, text, place) => {
  const { declaration, problems } = localsOf(text);
  expect(problems).toEqual([]);
  expect(declaration.rule.properties.user.properties).toEqual({ name: { types: ['string'] } });
  expect(placeOf(declaration.positions.get('user'))).toBe(place);
});

test.each(['// @locals\n  a: string', '//- @localsOf\n  a: string', '//- See @locals', 'script.\n  //- @locals'])(
  '%j declares nothing',
  (text) => expect(localsOf(text)).toMatchObject({ declaration: undefined, problems: [] }),
);

test('a page has the locals of its layouts and includes, but for those that it supplies', () => {
  const { declaration, dispensable } = localsOf(
    [
      'extends layout',
      '//- @locals\n  users: array\n  theme: { const: dark }',
      "block setup\n  - var title = 'Users'",
      'block content\n  include header\n  each user in users\n    include row\n  if users.length\n    include footer',
    ].join('\n'),
    {
      'layout.pug':
        '//- @locals\n  title: string\n  lang: string\n  theme: string\nblock setup\nh1= title\nblock content',
      'header.pug': '//- @locals\n  menu: array\nnav= menu',
      'row.pug': '//- @locals\n  user: object\np= user.name',
      'footer.pug': '//- @locals\n  total: number\np= total',
    },
  );
  expect(declaration.names).toEqual(['users', 'theme', 'title', 'lang', 'menu', 'total']);
  expect(declaration.rule.properties.theme.const).toBe('dark');
  expect([...dispensable]).toEqual(['title', 'total']);
});
