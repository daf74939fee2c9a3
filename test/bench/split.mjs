// Split assets on a site of 200 modules and 40 pages, one with Chart.js. Each page is held against the same page in a
// site of its own, where the bundle has only what it needs.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import express from 'express';
import supertest from 'supertest';
import vengeance from '../../dist/index.js';
import { duration, verdict } from './harness.mjs';

const MODULES = 200;
const PAGES = 40;
const IN_LAYOUT = 8;
const ON_A_PAGE = 12;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-bench-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true }));
fs.symlinkSync(fileURLToPath(new URL('../package/tools/node_modules', import.meta.url)), `${folder}/node_modules`);
function write(name, text) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), text);
}

let seed = 1;
function random(below) {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed % below;
}
const fence = (heading, info, code) => `## ${heading}\n\`\`\`${info}\n${code}\n\`\`\`\n`;
const color = () =>
  `#${random(2 ** 24)
    .toString(16)
    .padStart(6, '0')}`;
const rule = (selector) => `${selector} { color: ${color()}; padding: ${random(40)}px; border: 1px solid ${color()}; }`;

/** Half are static. The others have a plain script, a shared file, a counter, a bound input or a live list. */
function moduleText(index) {
  const style = ['', ' h2', ' p', ':hover', ' a'].map((inner) => rule(`.part${index}${inner}`)).join('\n');
  const listen = (code) => `document.addEventListener('click', (e) => e.target.closest('.part${index}') && ${code});`;
  const [markup, script] = [
    ['p Plain', listen(`e.target.classList.toggle('open${random(999)}')`)],
    ['p Shared', `import { money } from '../format.js';\n${listen(`console.log(money(${random(999)}))`)}`],
    [`button(on:click=$.n += ${random(99) + 1})= $.n`],
    [`input(bind:value=$.text)\n  p(class={ long: $.text.length > ${random(99)} })= $.text`],
    [`button(on:click=$.rows.push(${random(99)})) Add\n  each row in $.rows\n    p= row`],
  ][index % 10] ?? ['p Static'];
  return [
    fence('Defaults', 'json', '{ "n": 0, "text": "", "rows": [] }'),
    fence('Style', 'css scoped', style),
    script ? fence('Scripts', 'js', script) : '',
    fence('Template', 'pug', `section.part${index}\n  h2 Part ${index}\n  ${markup}`),
  ].join('');
}

write(
  'modules/format.js',
  "export const money = (n) => n.toLocaleString('en', { style: 'currency', currency: 'EUR' });",
);
for (let index = 0; index < MODULES - 1; index++) write(`modules/ui/part${index}.md`, moduleText(index));
const chart = "import Chart from 'chart.js/auto';\nnew Chart($el, { type: 'bar', data: { datasets: [] } });";
write('modules/ui/chart.md', fence('Scripts', 'js setup', chart) + fence('Template', 'pug', 'canvas'));

const calls = (indexes, indent) => indexes.map((index) => `${indent}m.ui.part${index}`).join('\n');
const inLayout = Array.from({ length: IN_LAYOUT }, (_none, at) => at * 11);
const layout = `doctype html\nhtml\n  head\n  body\n${calls(inLayout, '    ')}\n    block content`;
write('views/layout.pug', layout);
const pages = Array.from({ length: PAGES }, (_none, page) => {
  // Five in turn, so that every module is on some page, and the rest at random.
  const used = Array.from(
    { length: ON_A_PAGE },
    (_one, at) => (at < 5 ? page * 5 + at : random(MODULES)) % (MODULES - 1),
  );
  let text = `extends layout\nblock content\n${calls(used, '  ')}${page === 0 ? '\n  m.ui.chart' : ''}`;
  // The smallest pages have the least room for the loader.
  if (page === 1) text = 'doctype html\nhtml\n  head\n  body\n    m.ui.part9';
  if (page === 2) text = 'doctype html\nhtml\n  head\n  body\n    m.ui.part2';
  if (page === 3) text = 'doctype html\nhtml\n  head\n  body\n    m.frame#main: m.ui.part0';
  write(`views/page${page}.pug`, text);
  write(`own${page}/page${page}.pug`, text);
  if (text.startsWith('extends')) write(`own${page}/layout.pug`, layout);
  return `page${page}`;
});

function open(views, assets) {
  const app = express().set('views', path.join(folder, views));
  const engine = vengeance({ app, assets, modules: path.join(folder, 'modules'), assetBase: '', dev: false });
  const urlsOf = (page) =>
    Array.from(engine.renderFile(page).matchAll(/(?:src|href)="(\/vengeance[^"]+)"/g), ([, url]) => url);
  const textsOf = (page) => Promise.all(urlsOf(page).map(async (url) => (await supertest(app).get(url).buffer()).text));
  return { engine, urlsOf, textsOf };
}
const gzipped = (texts) => texts.reduce((bytes, text) => bytes + gzipSync(text).length, 0);

const bundled = open('views', 'bundle');
const split = open('views', 'split');
const times = [];
for (const { engine } of [bundled, split]) {
  const start = performance.now();
  await engine.prepare();
  times.push(performance.now() - start);
}

const rows = [];
for (const [index, page] of pages.entries()) {
  const texts = await split.textsOf(page);
  const own = gzipped(await open(`own${index}`, 'bundle').textsOf(page));
  // The browser finds all that the page needs in its HTML if no stylesheet imports, and no part is left to be fetched.
  const listed = split.engine
    .renderFile(page)
    .match(/data-vg-parts="[^"]*"/g)
    .join();
  const required = texts.flatMap((text) =>
    Array.from(text.matchAll(/push\(\["\w{10}",(\[.*?\])/g), ([, ids]) => JSON.parse(ids)),
  );
  const chained =
    texts.filter((text) => text.includes('@import')).length +
    required.flat().filter((id) => !listed.includes(id)).length;
  rows.push({ page, bytes: gzipped(texts), own, requests: texts.length, chained });
}
const share = ({ bytes, own }) => bytes / (own * 1.3 + 2000);
const most = (figure) => Math.max(...rows.map(figure));
const worst = rows.find((row) => share(row) === most(share));
const median = rows.toSorted((a, b) => a.bytes - b.bytes)[PAGES / 2];
const against = ({ bytes, own }) => `${bytes} bytes against ${own} in a site of its own`;
console.log(`  The whole bundle\n    ${gzipped(await bundled.textsOf('page0'))} bytes`);
console.log(`  The page with Chart.js\n    ${against(rows[0])}\n  The median page\n    ${against(median)}`);
console.log(`  The page nearest to 1.3 times its own bytes plus 2 KB, ${worst.page}`);
console.log(`    ${against(worst)}; ${share(worst).toFixed(2)} of that${verdict(share(worst), { atMost: 1 })}`);
const requests = most((row) => row.requests);
console.log(`  The most requests of a page\n    ${requests}${verdict(requests, { atMost: 6 })}`);
const chained = most((row) => row.chained);
console.log(`  Requests that wait for another\n    ${chained}; target none: ${chained > 0 ? 'MISSED' : 'met'}`);

// Each kind of module is edited in turn. A chunk is unrelated if it holds nothing of that module.
let renamed = 0;
for (const index of [100, 101, 102, 103, 104, 105]) {
  const before = await Promise.all(
    pages.map(async (page) => [split.urlsOf(page), await split.textsOf(page), split.engine.renderFile(page)]),
  );
  const file = `modules/ui/part${index}.md`;
  const text = fs.readFileSync(path.join(folder, file), 'utf8');
  write(file, text.replace('padding', 'margin').replace("'click'", "'dblclick'").replace('on:click', 'on:dblclick'));
  split.engine.invalidate();
  for (const [at, [urls, texts, html]] of before.entries()) {
    const after = split.urlsOf(pages[at]);
    const hasModule = html.includes(`Part ${index}<`);
    // A live module's script does not hold its name, so on its pages one script may be its own.
    const changed = urls.filter((url, n) => !after.includes(url) && !texts[n].includes(`part${index}`));
    renamed += Math.max(0, changed.length - (hasModule && index % 10 >= 2 && index % 10 <= 4 ? 1 : 0));
  }
}
console.log(
  `  Unrelated chunks that six edits renamed\n    ${renamed}; target none: ${renamed > 0 ? 'MISSED' : 'met'}`,
);
console.log(`  \`prepare()\`\n    ${duration(times[1])} against ${duration(times[0])} with the bundle`);
if (chained + renamed > 0) process.exitCode = 1;
