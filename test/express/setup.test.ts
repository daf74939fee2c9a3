import pug from 'pug';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { CARD_SITE } from '../engine/support.ts';
import { htmlPage, md, project, thrownBy } from '../support/project.ts';
import { served, site, warnings } from '../support/site.ts';
import { onEachExpress } from './support.ts';

onEachExpress(({ express, serve }) => {
  const appIn = (folder, extension = 'pug') => express().set('view engine', extension).set('views', folder.at('views'));

  test('assets are linked after the app has replaced res.locals', async () => {
    const logged = warnings();
    const routes = (app) =>
      app.use((_req, res, next) => {
        res.locals = { user: 'Ada' };
        next();
      });
    await serve(CARD_SITE, { routes })
      .get('/index')
      .expect(200, /<head><link /);
    expect(logged).toEqual([]);
  });

  test("an earlier middleware's res.render, and a sub-app's, are still the ones called", async () => {
    const folder = project({ 'views/index.pug': 'p= by' });
    const by = (name) =>
      function (view) {
        express.response.render.call(this, view, { by: name });
      };
    const app = appIn(folder).use('/early', (_req, res, next) => {
      res.render = by('middleware');
      next();
    });
    app.engine('pug', vengeance({ app }));
    const sub = appIn(folder).get('/', (_req, res) => res.render('index'));
    sub.response.render = by('sub-app');
    app.use(['/early', '/late'], sub);
    await supertest(app).get('/early').expect('<p>middleware</p>');
    await supertest(app).get('/late').expect('<p>sub-app</p>');
  });

  test('where an earlier middleware fails, the hint is about the order', async () => {
    const logged = warnings();
    const app = appIn(project(CARD_SITE)).use(express.json());
    app.engine('pug', vengeance({ app, dev: true }));
    app.use((_error, _req, res, _next) => res.render('index'));
    await supertest(app)
      .post('/')
      .type('json')
      .send('{')
      .expect(/<head><style>/);
    expect(logged).toEqual([expect.stringContaining('an earlier middleware failed')]);
    expect(logged[0]).not.toContain('{ app }');
  });

  test.each([
    [true, 1],
    [false, 0],
  ])('routes with no engine, dev: %s, warn %i times', async (dev, times) => {
    const logged = warnings();
    const app = appIn(project(CARD_SITE)).use(vengeance({ dev }));
    app.get('/', (_req, res) => res.render('index'));
    for (const _ of [1, 2])
      await supertest(app)
        .get('/')
        .expect(/<m class=/);
    expect(logged).toEqual(Array(times).fill(expect.stringContaining("app.engine('pug'")));
  });

  test('`vengeance` itself as a middleware is an error that shows the fix', async () => {
    const { get } = serve({}, { routes: (app) => app.use(vengeance) });
    await get('/index').expect(500, /`vengeance` itself.*vengeance\(\{ app \}\)/s);
  });

  test.each([
    ['jade', 'a', 'a.jade'],
    ['jade', 'a.pug', 'a.pug'],
    ['html', 'a', 'a.html'],
    ['.html', 'b', 'b/index.html'],
  ])('with the view engine %s, res.renderBlock of %s takes %s', async (extension, view, file) => {
    const names = ['a.pug', 'a.jade', 'a.html', 'b/index.pug', 'b/index.html'];
    const app = appIn(project(Object.fromEntries(names.map((n) => [`views/${n}`, `block main\n  | ${n}`]))), extension);
    app.engine(extension, vengeance({ app }));
    app.get('/', (_req, res) => res.renderBlock(view, 'main'));
    await supertest(app).get('/').expect(200, file);
  });

  test("res.renderBlock passes over another engine's extension", async () => {
    const app = appIn(project({ 'views/a.ejs': '<%= 1 %>', 'views/a.pug': 'block main\n  p' }), 'ejs');
    app.engine('pug', vengeance({ app }));
    app.get('/', (_req, res) => res.renderBlock('a', 'main'));
    await supertest(app).get('/').expect(200, '<p></p>');
  });
});

test('renderFile refuses a callback, which it would never call', () => {
  const { views } = site({ 'views/index.pug': 'p' });
  expect(thrownBy(() => views.renderFile('index', {}, () => {})).message).toContain('takes no callback');
});

test('an engine given to stock Pug as its options points to withVengeance', () => {
  const { at, views } = site({ 'views/index.pug': 'p' });
  expect(thrownBy(() => pug.renderFile(at('views/index.pug'), views)).message).toContain('withVengeance(pugSettings)');
});

test('a whole page with no head is told that it links nothing, and a fragment is not', async () => {
  const logged = warnings();
  const { get, at } = served({
    'views/page.pug': 'doctype html\nhtml\n  body\n    header: m.ui.a',
    'views/part.pug': 'm.ui.a',
    'views/plain.pug': 'doctype html\nhtml\n  body',
    'views/whole.pug': htmlPage('m.ui.a'),
    'modules/ui/a.md': md({ Template: 'p', Style: 'p { top: 0 }' }),
  });
  for (const view of ['part', 'plain', 'whole', 'page', 'page']) await get(`/${view}`).expect(200);
  expect(logged).toEqual([expect.stringContaining(`${at('views/page.pug')} has no \`head\``)]);
});
