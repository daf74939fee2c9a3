// From a new process to the first page, without Express: a build against stock Pug. Node's own start-up is left out.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { report, summarize } from './harness.mjs';

const ROUNDS = 21;
const MODULES = 30;
const repository = fileURLToPath(new URL('../..', import.meta.url));
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-bench-'));

function write(name, text) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), text);
}

// The site has 30 modules and 10 pages. Each page uses 10 of them, and Pug's page includes only those 10 mixins.
const markup = (index, item) => [
  `article.part${index}(class={ sale: ${item}.sale })`,
  `  h2: a(href='/items/' + ${item}.id)= ${item}.name`,
  '  ul',
  `    each tag in ${item}.tags`,
  '      li= tag',
];
for (let index = 0; index < MODULES; index++) {
  write(`modules/ui/part${index}.md`, `## Template\n\`\`\`pug\n${markup(index, '$.item').join('\n')}\n\`\`\`\n`);
  write(`pug/part${index}.pug`, [`mixin part${index}(item)`, ...markup(index, 'item')].join('\n  '));
}
for (const home of ['views', 'pug']) {
  write(`${home}/layout.pug`, 'doctype html\nhtml\n  head\n    title Items\n  body\n    block content');
  for (let page = 0; page < 10; page++) {
    const used = Array.from({ length: 10 }, (_none, index) => page * 2 + index);
    const includes = home === 'pug' ? used.map((index) => `include part${index}`) : [];
    const calls = used.map((index) =>
      home === 'pug' ? `    +part${index}(item)` : `    m.ui.part${index}(item=item)`,
    );
    write(
      `${home}/page${page}.pug`,
      ['extends layout', ...includes, 'block content', '  each item in items', ...calls].join('\n'),
    );
  }
}

const locals = JSON.stringify({
  items: [1, 2, 3].map((id) => ({ id, name: `Item ${id}`, sale: id === 2, tags: ['a', 'b'] })),
});
const timed = (code) =>
  `const start = performance.now();\n${code}\nconsole.log(JSON.stringify([performance.now() - start, html]));`;
const pug = pathToFileURL(path.join(repository, 'node_modules/pug/lib/index.js'));
write('ours.mjs', timed(`const html = (await import('./built/index.mjs')).default.renderFile('page0', ${locals});`));
write(
  'peer.mjs',
  timed(
    `const html = (await import('${pug}')).default.renderFile('pug/page0.pug', { ...${locals}, compileDebug: false });`,
  ),
);

try {
  const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  node(path.join(repository, 'dist/cli/main.js'), 'build', '--out', 'built');
  const rounds = Array.from({ length: ROUNDS }, () => ['ours.mjs', 'peer.mjs'].map((file) => JSON.parse(node(file))));
  if (rounds.some(([[, ours], [, peer]]) => ours !== peer)) throw new Error('The two sides give different HTML.');
  const [ours, peer] = [0, 1].map((side) => rounds.map((round) => round[side][0]));
  report("A build's first page, against stock Pug's", summarize(ours, peer), { atLeast: 5 });
} finally {
  fs.rmSync(folder, { recursive: true });
}
