import fs from 'node:fs';
import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { md, project, thrownBy } from '../support/project.ts';

const FILES = {
  'views/index.pug': 'extends layout\nblock body\n  include part\n  m.ui.card(item={ name: "Café" })\n',
  'views/layout.pug': 'doctype html\nhtml\n  head\n  body\n    block body\n',
  'views/part.pug': 'p.\n  One é\n  Two\n',
  'modules/ui/card.md': md({
    Attributes: 'item: ui.Item',
    Defaults: '{\n  "note": "日本"\n}',
    Style: ['scss scoped', '@use "theme";\np {\n  color: theme.$ink;\n  background: url(dot.svg);\n}'],
    Scripts: 'import { word } from "./lib.js";\nconsole.log(word);',
    Template: 'div\n  include row.pug\n  p= $.item.name + $.note',
  }),
  'modules/ui/row.pug': 'ul\n  li é\n',
  'modules/ui/Item.md': md({ Model: 'name: string' }),
  'modules/ui/lib.js': 'export const word = `é\nb`;\n',
  'modules/_theme.scss': '$ink: red;\nb::after {\n  content: "é";\n}\n',
};

/** The page with its assets inlined, from the files as `save` writes them. */
function pageOf({ save = (text) => text, folder = 'site', views = `${folder}/views`, prepare = (_at) => {} } = {}) {
  const saved = Object.entries(FILES).map(([name, text]) => [`${folder}/${name}`, save(text)]);
  const { at } = project({ ...Object.fromEntries(saved), [`${folder}/modules/ui/dot.svg`]: '<svg/>' });
  prepare(at);
  return vengeance({ views: at(views), dev: false }).renderFile('index');
}

const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
const linkTo = (name) => (at) => {
  fs.renameSync(at(name), at(`${name}-real`));
  fs.symlinkSync(at(`${name}-real`), at(name));
};

let clean: string;

test.for([
  ['with a BOM and CRLF', { save: (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}` }],
  ['as UTF-16LE', { save: utf16 }],
  ['as UTF-16BE', { save: (text) => utf16(text).swap16() }],
  ['with tabs', { save: (text) => text.replace(/^(?: {2})+/gm, (spaces) => '\t'.repeat(spaces.length / 2)) }],
  ['with no last line break', { save: (text) => text.trimEnd() }],
  [
    'with headings and languages in capitals',
    { save: (text) => text.replace(/^(##|```).*/gm, (it) => it.toUpperCase()) },
  ],
  ['with non-breaking spaces in headings and flags', { save: (text) => text.replace(/^(##|```\w+) /gm, '$1\u00a0') }],
  ['in a folder with spaces and marks', { folder: `my site (2) #1 100% 'a' [b] $c &d;?` }],
  ['in a folder with accents, composed', { folder: 'Zo\u00eb/caf\u00e9' }],
  ['in a folder with accents, decomposed', { folder: 'Zoe\u0308/cafe\u0301' }],
  ...['site', 'site/views', 'site/modules', 'site/modules/ui', 'site/modules/ui/card.md', 'site/views/part.pug'].map(
    (name) => [`where ${name} is a link`, { prepare: linkTo(name) }],
  ),
])('a site %s gives the same page', ([, way]) => {
  clean ??= pageOf();
  expect(clean).toMatch(/content:"é".*<p>One é\nTwo<\/p>.*Café日本/s);
  expect(pageOf(way)).toBe(clean);
});

test.for([
  ['a module in other letter case', 'modules/ui/Card.md', 'm.ui.card', /letter case|Did you mean `m\.ui\.Card`/],
  ['an extension in capitals', 'modules/ui/card.MD', 'm.ui.card', /card\.MD/],
  ['an include in other letter case', 'views/Part.pug', 'include part', /Part/],
  ['an include with its accent decomposed', 'views/cafe\u0301.pug', 'include caf\u00e9', /accent/],
  ['indentation by non-breaking spaces', 'views/other.pug', 'div\n\u00a0\u00a0p', /non-breaking/],
])('%s is named as the cause', ([, file, view, cause]) => {
  const { at } = project({ 'views/index.pug': view, [file]: file.startsWith('views') ? 'p' : md({ Template: 'p' }) });
  expect(thrownBy(() => vengeance({ views: at('views') }).renderFile('index')).message).toMatch(cause);
});
