// From a keystroke to the language server's answer, through the real protocol, with 200 modules and with 2,000.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { costOf, duration, report, shuffled } from './harness.mjs';
import { madeSite, settled } from './made-site.mjs';

const BIN = path.resolve(import.meta.dirname, '../../dist/cli/main.js');
const SIZES = [2000, 200];
const ROUNDS = 41;
const [MODULE, VIEW, LAST] = ['modules/ui/part7.md', 'views/page0.pug', 'modules/ui/wrong.md'];

/** Each gives what is typed at the end of the template in a round, and checks the answer. */
const CASES = [
  { title: 'Diagnostics in a module', file: MODULE, typed: (round) => `p= $.iten${round}`, says: /iten/ },
  { title: 'Diagnostics in a page', file: VIEW, typed: (round) => `  m.ui.part1(item=${round})`, says: /object/ },
  { title: 'Completions of `$.`', file: MODULE, typed: (round) => `p= ${round} + $.`, offers: 'item' },
  { title: 'Completions of modules', file: VIEW, typed: (round) => `  p.n${round}: m.ui.`, offers: 'ui.part0' },
  { title: 'Completions of arguments', file: VIEW, typed: (round) => `  m.ui.part1.n${round}(`, offers: 'item' },
];

const style = (index) => `.part${index} { h2 { margin: 0; z-index: 1000; } }`;
const sites = SIZES.map((modules) => madeSite({ modules, pages: modules / 10, style }));
await settled();

const checks = [0, 1, 2].map(() => {
  const start = performance.now();
  assert.equal(spawnSync(process.execPath, [BIN, 'check'], { cwd: sites[1].folder }).status, 0);
  return performance.now() - start;
});
const whole = checks.sort((a, b) => a - b)[1];
console.log(`  A whole check of 200 modules takes ${duration(whole)}`);

async function open({ folder, write }) {
  write(LAST, '## Template\n```pug\nm.ui.missing\n```\n');
  const child = spawn(process.execPath, [BIN, 'lsp'], { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const uri = (name) => pathToFileURL(path.join(folder, name)).href;
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
  const waiting = new Map();
  const published = (name, version) => new Promise((resolve) => waiting.set(`${uri(name)} ${version}`, resolve));
  connection.onNotification('textDocument/publishDiagnostics', (one) =>
    waiting.get(`${one.uri} ${one.version}`)?.(one),
  );
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, rootUri: uri('.'), capabilities: {} });
  let version = 1;
  // Only a check of the whole site reports a file that is not open.
  const checked = published(LAST, undefined);
  for (const name of [MODULE, VIEW]) {
    connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri: uri(name), version, text: read(name) },
    });
  }
  await checked;

  async function type({ file, typed, says, offers }, round) {
    const [before, after] = file === VIEW ? [`${read(file)}\n`, ''] : [read(file).slice(0, -'```\n'.length), '\n```\n'];
    const textDocument = { uri: uri(file), version: ++version };
    const position = { line: before.split('\n').length - 1, character: typed(round).length };
    const diagnosed = published(file, version);
    const start = performance.now();
    connection.sendNotification('textDocument/didChange', {
      textDocument,
      contentChanges: [{ text: before + typed(round) + after }],
    });
    const answer = await (says
      ? diagnosed
      : connection.sendRequest('textDocument/completion', { textDocument, position }));
    const time = performance.now() - start;
    if (says) assert.match(answer.diagnostics[0].message, says);
    else assert.equal(answer.items[0].label, offers);
    await diagnosed;
    return time;
  }
  return { type, stop: () => child.stdin.end() };
}

const servers = [];
for (const site of sites) servers.push(await open(site));
for (const one of CASES) {
  const times = SIZES.map(() => []);
  for (let round = -ROUNDS; round < ROUNDS; round++) {
    for (const side of shuffled([0, 1])) {
      const time = await servers[side].type(one, round + ROUNDS);
      // The first half warms up.
      if (round >= 0) times[side].push(time);
    }
  }
  const share = costOf(
    times[1].map((time) => time * 20),
    times[1].map(() => whole),
  );
  report(`${one.title}, twenty times, against a whole check`, share, { atMost: 1 });
  report(`${one.title}, cost with 2,000 modules against 200`, costOf(...times), { atMost: 2 });
}

// A pause starts a check of the whole site, and a keystroke then waits for the step that is under way.
const interrupting = [];
for (let round = 0; round < 20; round++) {
  await setTimeout(300 + round * 100);
  interrupting.push(await servers[0].type(CASES[0], round));
}
interrupting.sort((a, b) => a - b);
console.log('  Diagnostics after a pause of 0.3 to 2.2 s, with 2,000 modules');
console.log(`    ${duration(interrupting[10])}, and at worst ${duration(interrupting.at(-1))}`);
for (const server of servers) server.stop();
