// What a byte costs just below each limit, against what it costs at an eighth of it. Linear is 1, and quadratic 8.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import vengeance from '../../dist/index.js';
import { costOf, race, report } from './harness.mjs';

const PARTS = 8;
const TARGET = { atMost: 2.5 };
const MOST_BYTES = 2 ** 21 - 100;

const fence = (heading, info, code) => `## ${heading}\n\`\`\`${info}\n${code}\n\`\`\`\n`;
const TEMPLATE = fence('Template', 'pug', 'p');

function repeated(bytes, lineAt) {
  let text = '';
  for (let index = 0; text.length + 100 < bytes; index++) text += lineAt(index);
  return text;
}

const prose = (lineAt) => (bytes) => `${repeated(bytes, lineAt)}\n\n${TEMPLATE}`;
const markup =
  (lineAt, lead = '') =>
  (bytes) =>
    fence('Template', 'pug', lead + repeated(bytes, lineAt));
const section = (heading, info, lineAt) => (bytes) => fence(heading, info, repeated(bytes, lineAt)) + TEMPLATE;

const FILES = {
  'one long line': prose(() => 'a word <!-- ` '),
  comments: prose(() => '<!-- a note -->\n'),
  'headings and fences': prose((n) => fence(`Note ${n}`, 'js', 'go();')),
  'lines of markup': markup((n) => `p.note(title=$.title) Line ${n} of #{$.count}\n`),
  'lines of text in one tag': markup(() => '  Some words of text\n', 'p.\n'),
  'statements in one block': markup((n) => `  total = ${n} + 1;\n`, '-\n'),
  'YAML defaults': section('Defaults', 'yaml', (n) => `name${n}: some words\n`),
  // Long, since no more than 10,000 values may be repeated.
  'YAML aliases': section('Defaults', 'yaml', (n) => `a${n}: &a${n} ${'word '.repeat(40)}\nb${n}: *a${n}\n`),
  attributes: section('Attributes', 'yaml', (n) => `name${n}?: { type: string, maxLength: 10 }\n`),
  'scoped rules': section('Style', 'css scoped', (n) => `.rule${n} { top: ${n}px }\n`),
  script: section('Scripts', 'js', (n) => `console.log(${n});\n`),
};

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-limits-'));
process.on('exit', () => fs.rmSync(root, { recursive: true }));
fs.mkdirSync(`${root}/modules/ui`, { recursive: true });
const write = (name, text) => fs.writeFileSync(`${root}/modules/ui/${name}.md`, text);
const engine = () => vengeance({ views: `${root}/views` });

/** The processor's time, since a compile is too long to go undisturbed. */
function compileTime(text) {
  write('large', text);
  const before = process.cpuUsage();
  engine().renderModule('ui.large');
  return process.cpuUsage(before).user / 1000;
}

const perByte = (bytes, fileOf) => compileTime(fileOf(bytes)) * (MOST_BYTES / bytes);

for (const [name, fileOf] of Object.entries(FILES)) {
  perByte(MOST_BYTES / PARTS / PARTS, fileOf);
  const small = perByte(MOST_BYTES / PARTS, fileOf);
  report(`A module of 2 MB: ${name}`, costOf([perByte(MOST_BYTES, fileOf)], [small]), TARGET);
}

write('nest', fence('Template', 'pug', 'div\n  if $.left > 1\n    m.ui.nest(left=$.left - 1)'));
write('Tree', fence('Model', 'yaml', 'name: string\nnext?: ui.Tree\nitems?: ui.Tree[]'));
const views = engine();
const Tree = views.model('ui.Tree');
const deep = (levels) => ({ name: 'a', ...(levels > 1 && { next: deep(levels - 1) }) });
const wide = (count) => ({ name: 'a', items: Array.from({ length: count }, () => ({ name: 1 })) });
const form = (count) => new URLSearchParams(Array.from({ length: count }, (_, n) => [`items[${n}][name]`, 'a']));

const RUNS = [
  ['496 nested calls', 496, (left) => ({ left }), (args) => views.renderModule('ui.nest', args)],
  ['Data of 96 levels', 96, deep, Tree.validate],
  ['A list of 16,000 items that all fail', 16_000, wide, Tree.validate],
  ['A form of 16,000 fields', 16_000, form, Tree.validateForm],
];

for (const [name, size, make, run] of RUNS) {
  const [large, small] = [make(size), make(size / PARTS)];
  const inParts = () => Array.from({ length: PARTS }, () => run(small));
  report(name, costOf(...race([() => run(large), inParts])), TARGET);
}
