// `vengeance check --types` against plain `check`, each a whole run of the command, on a site of 200 modules.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { costOf, report } from './harness.mjs';
import { madeSite } from './made-site.mjs';

const [MODULES, ROUNDS] = [200, 5];
const fromRoot = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const fence = (heading, info, ...lines) => `## ${heading}\n\`\`\`${info}\n${lines.join('\n')}\n\`\`\`\n`;

// Every module has a model, a loop and a call, and every fourth has handlers and a `ts` fence.
const { folder, write } = madeSite({ modules: MODULES, pages: MODULES / 10 });
write('modules/shop/Item.md', fence('Model', 'yaml', 'id: integer', 'name: string', 'sale: boolean', 'tags: string[]'));
write('modules/shop/tag.md', fence('Attributes', 'yaml', 'text: string') + fence('Template', 'pug', 'li= $.text'));
for (let index = 0; index < MODULES; index++) {
  const isLive = index % 4 === 0;
  const sections = [
    fence('Attributes', 'yaml', 'item: shop.Item', 'count: { type: integer, default: 0 }'),
    fence('Style', 'scss', `.part${index} { h2 { margin: ${index}px; } }`),
    isLive ? fence('Scripts', 'ts setup', 'function add(step: number): void {', '  $.count += step;', '}') : '',
    fence(
      'Template',
      'pug',
      `article.part${index}(class={ sale: $.item.sale })`,
      "  h2: a(href='/items/' + $.item.id)= $.item.name.trim()",
      '  each tag in $.item.tags',
      '    m.shop.tag(text=tag)',
      isLive ? '  button(on:click=add(event.shiftKey ? 10 : 1))= $.count' : '  p= $.count',
    ),
  ];
  write(`modules/ui/part${index}.md`, sections.join(''));
}
fs.mkdirSync(path.join(folder, 'node_modules'));
fs.symlinkSync(fromRoot('node_modules/typescript'), path.join(folder, 'node_modules/typescript'));

function run(...flags) {
  const start = performance.now();
  const { stdout } = spawnSync(process.execPath, [fromRoot('dist/cli/main.js'), 'check', ...flags], { cwd: folder });
  return { time: performance.now() - start, output: String(stdout) };
}

const rounds = Array.from({ length: ROUNDS }, () => [run('--types'), run()]);
for (const { output } of rounds.flat()) assert.match(output, /no problems/);
write('modules/ui/wrong.md', fence('Template', 'pug', 'm.shop.tag(text=Date.now())'));
assert.match(run('--types').output, /1 error,/);

const [typed, plain] = [0, 1].map((side) => rounds.map((round) => round[side].time));
report(`\`check --types\` on ${MODULES} modules, time against \`check\``, costOf(typed, plain), { atMost: 3 });
