import { once } from 'node:events';
import express5 from 'express';
import supertest from 'supertest';
import { onTestFinished, vi } from 'vitest';
import vengeance from '../../src/index.ts';
import { project } from './project.ts';

/** What Vengeance logs during this test, kept off the console. */
export function warnings() {
  const logged = [];
  const spy = vi.spyOn(console, 'warn').mockImplementation((message) => logged.push(message));
  onTestFinished(() => spy.mockRestore());
  return logged;
}

/** A project with `views/` and `modules/`, and its engine, without Express. */
export function site(files, options = {}) {
  const folder = project(files);
  const views = vengeance({ views: folder.at('views'), dev: true, ...options });
  return { ...folder, views, render: (locals = {}, view = 'index') => views.renderFile(view, locals) };
}

/** The same behind real Express: `/NAME` renders the view NAME, and `errors` gathers what reaches the error handler. */
export function served(files, { options = {}, locals = {}, express = express5, routes = (_app) => {} } = {}) {
  const folder = project(files);
  const app = express();
  const views = vengeance({ app, dev: true, ...options });
  app.engine('pug', views);
  app.set('view engine', 'pug');
  app.set('views', folder.at('views'));

  const errors = [];
  routes(app);
  app.get('/favicon.ico', (_req, res) => res.status(204).end());
  app.get('/:view', (req, res) => res.render(req.params.view, { ...locals }));
  app.use((error, _req, res, _next) => {
    errors.push(error);
    res
      .status(error.status ?? 500)
      .type('text')
      .send(error.message);
  });
  return { ...folder, app, views, errors, get: (url) => supertest(app).get(url) };
}

/** Serves an app on loopback until the test ends, and gives its origin. */
export async function listen(app) {
  const server = app.listen(0, '127.0.0.1');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}
