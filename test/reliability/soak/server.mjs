// The app under test, in a process of its own, so that its heap is its own and a hang can be seen from outside.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import v8 from 'node:v8';
import express from 'express';
import vengeance from 'vengeance';

const { root, options } = JSON.parse(process.argv[2]);
// Broken files are logged, and here they are the rule.
console.warn = () => {};

// The first fence that Sass 2 refuses loads Sass 1, whose 15 MB would look like a leak if that came late in a run.
createRequire(import.meta.url)('sass-1');

const views = vengeance({ views: `${root}/views`, ...options });
const site = express().engine('pug', views).set('views', `${root}/views`).enable('view cache').disable('etag');
site.use('/:token', views, (req, res) => {
  const { token } = req.params;
  Object.assign(res.locals, { token, cspNonce: token, $store: { token }, fails: req.path === '/fail' });
  // A turn later, so that requests overlap.
  setImmediate(() => {
    if (req.path === '/fragment') res.renderModule('ui.live', { text: token });
    else if (req.path.startsWith('/vengeance')) res.sendStatus(404);
    else res.render('index.pug');
  });
});
site.use((error, _req, res, _next) => res.status(error.status ?? 500).send(`${error.name} ${error.message}`));

await views.prepare();
const server = site.listen(0, '127.0.0.1', () => process.send(server.address().port));
server.keepAliveTimeout = 0;
const hoarded = [];
process.on('message', (message) => {
  if (message === 'feed') return hoarded.splice(0).map((descriptor) => fs.closeSync(descriptor));
  try {
    while (message === 'starve') hoarded.push(fs.openSync(process.execPath));
  } catch {
    return;
  }
  globalThis.gc();
  // `process.memoryUsage` needs a file descriptor.
  process.send(v8.getHeapStatistics().used_heap_size);
});
process.on('disconnect', () => process.exit());
