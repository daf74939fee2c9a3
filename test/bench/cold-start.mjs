// From a new process to the first page, without Express: a build against stock Pug. Node's own start-up is left out.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { report, summarize } from './harness.mjs';
import { LOCALS, madeSite } from './made-site.mjs';

const ROUNDS = 21;
const repository = fileURLToPath(new URL('../..', import.meta.url));
// Pug's page includes only the ten mixins that it uses.
const { folder, write } = madeSite({ modules: 30, pages: 10 });

const locals = JSON.stringify(LOCALS);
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

const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
node(path.join(repository, 'dist/cli/main.js'), 'build', '--out', 'built');
const rounds = Array.from({ length: ROUNDS }, () => ['ours.mjs', 'peer.mjs'].map((file) => JSON.parse(node(file))));
if (rounds.some(([[, ours], [, peer]]) => ours !== peer)) throw new Error('The two sides give different HTML.');
const [ours, peer] = [0, 1].map((side) => rounds.map((round) => round[side][0]));
report("A build's first page, against stock Pug's", summarize(ours, peer), { atLeast: 5 });
