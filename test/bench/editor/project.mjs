import fs from 'node:fs';
import path from 'node:path';

const IN_GROUP = 10;
const ON_PAGE = 10;
const MODULES_FOR_EACH_PAGE = 5;

const LAYOUT = 'doctype html\nhtml\n  head\n    title Shop\n  body\n    block content\n';

const nameOf = (index) => `group${Math.floor(index / IN_GROUP)}.card${index}`;

const moduleText = (index) => `# Card ${index}

Shows one item.

## Attributes

\`\`\`yaml
title: string
tags: string[]
open:
  type: boolean
  default: false
\`\`\`

## Style

\`\`\`scss scoped
article {
  padding: ${index % 16}px;

  h2 { margin: 0; }
}
\`\`\`

## Template

\`\`\`pug
article
  h2= $.title
  ${index % 5 === 0 ? 'button(on:click=$.open = !$.open) More' : 'a(href="/items") More'}
  if $.open
    ul
      each tag in $.tags
        li= tag
  p ${index === 0 ? 'Probe' : 'In stock'}
\`\`\`
`;

/** Every module has Attributes and scoped Sass, and one in five has binding. The first page does not call the first. */
export function writeProject(folder, modules) {
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  };
  for (let index = 0; index < modules; index++)
    write(`modules/${nameOf(index).replace('.', '/')}.md`, moduleText(index));
  write('views/layout.pug', LAYOUT);
  for (let page = 0; page < modules / MODULES_FOR_EACH_PAGE; page++) {
    const used = Array.from({ length: ON_PAGE }, (_none, step) => (page * MODULES_FOR_EACH_PAGE + step + 1) % modules);
    const calls = used.map((index) => `  m.${nameOf(index)}(title=item.name tags=item.tags)`);
    write(`views/page${page}.pug`, ['extends layout', 'block content', ...calls, '  p Probe', ''].join('\n'));
  }
  return folder;
}
