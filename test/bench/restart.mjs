// From a new process to a styled page in dev, under Express: with the results that the last process left in `cacheDir`,
// against a start without them. Node's own start-up is left out.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { costOf, report } from './harness.mjs';
import { LOCALS, madeSite, settled } from './made-site.mjs';

const ROUNDS = 5;
const BOOTSTRAP = fileURLToPath(new URL('../package/tools/node_modules/bootstrap', import.meta.url));

const PROGRAM = `
  import { createHash } from 'node:crypto';
  import { once } from 'node:events';
  import http from 'node:http';
  import { text } from 'node:stream/consumers';

  const start = performance.now();
  const { default: express } = await import('${import.meta.resolve('express')}');
  const { default: vengeance } = await import('${import.meta.resolve('../../dist/index.js')}');
  const app = express();
  app.engine('pug', vengeance({ app, dev: true })).set('view engine', 'pug');
  app.get('/', (_req, res) => res.render('page0', ${JSON.stringify(LOCALS)}));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const get = async (path) => text((await once(http.get({ host: '127.0.0.1', port: server.address().port, path }), 'response'))[0]);
  const page = await get('/');
  const css = await get(page.match(/href="(.vengeance.css.*?)"/)[1]);
  const time = performance.now() - start;
  if (!css.includes('.part199')) throw new Error('The stylesheet lacks a module.');
  console.log(JSON.stringify([time, createHash('sha256').update(page + css).digest('hex')]));
  process.exit();`;

const plain = (index) => `@use "theme";\n.part${index} { color: theme.$brand; h2 { margin: 0; } &.sale { order: 1; } }`;
const withBootstrap = (index) =>
  index === 0 ? '@use "bootstrap/scss/bootstrap" with ($primary: teal);' : plain(index);

for (const [title, style, atMost] of [
  ['200 modules', plain, 0.5],
  ['200 modules, one of which is Bootstrap', withBootstrap, 0.33],
]) {
  const { folder, write } = madeSite({ modules: 200, pages: 20, style });
  write('modules/_theme.scss', '$brand: teal;');
  write('app.mjs', PROGRAM);
  fs.mkdirSync(path.join(folder, 'node_modules'));
  fs.symlinkSync(BOOTSTRAP, path.join(folder, 'node_modules/bootstrap'), 'junction');
  await settled();

  const start = () => JSON.parse(execFileSync(process.execPath, ['app.mjs'], { cwd: folder, encoding: 'utf8' }));
  const [cold, warm] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    fs.rmSync(path.join(folder, 'node_modules/.cache'), { recursive: true, force: true });
    const [[coldTime, coldHash], [warmTime, warmHash]] = [start(), start()];
    if (coldHash !== warmHash) throw new Error('The restart gives another page or stylesheet.');
    cold.push(coldTime);
    warm.push(warmTime);
  }
  report(`A restart in dev to a styled page, cost against a cold start: ${title}`, costOf(warm, cold), { atMost });
}
