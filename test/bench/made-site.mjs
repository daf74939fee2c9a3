// A site of any size in a temporary folder: `views/` with `modules/`, and the same pages with mixins in `pug/`.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const MODULES_ON_A_PAGE = 10;

export const LOCALS = { items: [1, 2, 3].map((id) => ({ id, name: `Item ${id}`, sale: id === 2, tags: ['a', 'b'] })) };

const markup = (index, item) => [
  `article.part${index}(class={ sale: ${item}.sale })`,
  `  h2: a(href='/items/' + ${item}.id)= ${item}.name`,
  '  ul',
  `    each tag in ${item}.tags`,
  '      li= tag',
];
const section = (heading, language, lines) => `## ${heading}\n\`\`\`${language}\n${lines.join('\n')}\n\`\`\`\n`;

/** `style` gives the Sass of a module from its number. Each page has a layout and ten modules. */
export function madeSite({ modules, pages, style }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-bench-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  };

  for (let index = 0; index < modules; index++) {
    const sections = [
      section('Attributes', 'yaml', ['item: object']),
      style ? section('Style', 'scss', [style(index)]) : '',
      section('Template', 'pug', markup(index, '$.item')),
    ];
    write(`modules/ui/part${index}.md`, sections.join(''));
    write(`pug/part${index}.pug`, [`mixin part${index}(item)`, ...markup(index, 'item')].join('\n  '));
  }
  for (const home of ['views', 'pug']) {
    write(`${home}/layout.pug`, 'doctype html\nhtml\n  head\n    title Items\n  body\n    block content');
    for (let page = 0; page < pages; page++) {
      const used = Array.from({ length: MODULES_ON_A_PAGE }, (_none, at) => (page * MODULES_ON_A_PAGE + at) % modules);
      const includes = home === 'pug' ? used.map((index) => `include part${index}`) : [];
      const calls = used.map(
        (index) => `    ${home === 'pug' ? `+part${index}(item)` : `m.ui.part${index}(item=item)`}`,
      );
      const lines = ['extends layout', ...includes, 'block content', '  each item in items', ...calls];
      write(`${home}/page${page}.pug`, lines.join('\n'));
    }
  }
  return { folder, write };
}

/** For two seconds after a save, the engine reads a file again at each check, as its stamp may not yet be final. */
export function settled() {
  return new Promise((resolve) => setTimeout(resolve, 2100));
}
