// An Express app with default settings, on loopback.
import { once } from 'node:events';
import express from 'express';
import { processorTime } from '../harness.mjs';
import { serve } from '../worker.mjs';

serve({
  processorTime,

  /** `pages` has the locals of each view. Gives the port. */
  async listen(isOurs, views, pages) {
    const app = express().set('views', views).set('view engine', 'pug');
    if (isOurs) app.engine('pug', (await import('../../../dist/index.js')).default({ app }));
    for (const [view, locals] of Object.entries(pages)) app.get(`/${view}`, (_req, res) => res.render(view, locals));
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    return server.address().port;
  },
});
