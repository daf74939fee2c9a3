import supertest from 'supertest';
import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { CARD_SITE, classesIn, plain, styled } from '../engine/support.ts';
import { htmlPage, project } from '../support/project.ts';
import { listen, warnings } from '../support/site.ts';
import { linksOf, onEachExpress, raw } from './support.ts';

const renderNamed = (req, res) => res.render(req.params.view);

onEachExpress(({ express, serve }) => {
  /** An app with the engine, and nothing mounted yet. */
  function bare(files, options = {}) {
    const folder = project(files);
    const views = vengeance({ dev: true, ...options });
    const app = express().engine('pug', views).set('view engine', 'pug').set('views', folder.at('views'));
    return { ...folder, app, views, get: (url) => supertest(app).get(url) };
  }

  /** An app with the routes, and a sub-app under `/admin` with the views folder `admin/views`. */
  function withSubApp(files, options = {}) {
    const sub = express();
    const parent = serve(files, { options, routes: (app) => app.use('/admin', sub) });
    sub.set('views', parent.at('admin/views')).get('/:view', renderNamed);
    return { ...parent, sub };
  }

  test.each([
    [{}, 1],
    [{ dev: false }, 0],
    [{ assets: 'inline' }, 0],
  ])('a bare engine with %j inlines, and says %i times how to mount', async (options, times) => {
    const logged = warnings();
    const { app, get } = bare(CARD_SITE, options);
    app.get('/', (_req, res) => res.render('index'));
    for (const _ of [1, 2]) await get('/').expect(/<style>\.card[^<]*<\/style><script>.*card ran.*<\/head>/s);
    await get('/vengeance.css').expect(404);
    expect(logged).toEqual(Array(times).fill(expect.stringContaining('app.use(views)')));
  });

  test('app.render has no request, so it inlines without a word', async () => {
    const logged = warnings();
    const { app } = serve(CARD_SITE);
    const html = await new Promise((resolve) => app.render('index', (_error, html) => resolve(html)));
    expect(html).toContain('<style>.card');
    expect(logged).toEqual([]);
  });

  test('routes ahead of the middleware inline, and those behind it link', async () => {
    warnings();
    const { app, views, get } = bare(CARD_SITE);
    app.get('/early/:view', renderNamed).use(views).get('/late/:view', renderNamed);
    await get('/late/index').expect(/<head><link /);
    await get('/early/index').expect(/<head><style>/);
  });

  test('`app` mounts at that point of the stack', async () => {
    const app = express().use((_req, res, next) => res.set('X-Before', 'yes') && next());
    vengeance({ app, views: project().root });
    app.use((_req, res) => res.sendStatus(418));
    await supertest(app).get('/vengeance.css').expect(200).expect('X-Before', 'yes');
  });

  test.each(['app', 'router'])('links follow the mount path of each request to one %s', async (kind) => {
    const { app, views, get, at } = bare(CARD_SITE);
    const inner = kind === 'app' ? express().set('views', at('views')) : express.Router();
    app.use(['/shop', '/t/:tenant'], inner.use(views).get('/:view', renderNamed));
    for (const base of ['/shop', '/t/ann', '/t/b%C3%B6']) {
      const { css, js } = linksOf((await get(`${base}/index`)).text);
      expect([css.split('?')[0], js.split('?')[0]]).toEqual([`${base}/vengeance.css`, `${base}/vengeance.js`]);
      await get(css).expect(200, /\.card/);
    }
  });

  test("text of the request in a mount path can't name another host or leave the attribute", async () => {
    const { app, views } = bare(CARD_SITE);
    app.use(/^\/.*(?=\/index$)/, views, (_req, res) => res.render('index'));
    const origin = await listen(app);
    const cases = {
      '//other.example': '/other.example',
      '/\\other.example': '/%5Cother.example',
      '/.//other.example': '/./other.example',
      '/a"><b>&': '/a%22%3E%3Cb%3E%26',
      '/https://other.example': '/https%3A/other.example',
    };
    for (const [base, encoded] of Object.entries(cases)) {
      const { css } = linksOf(String((await raw(origin, `${base}/index`)).bytes));
      expect(css.split('?')[0]).toBe(`${encoded}/vengeance.css`);
      expect(new URL(css, origin).origin).toBe(origin);
    }
  });

  test('assetBase wins over the mount path, and needs no middleware on the way', async () => {
    const mounted = serve(CARD_SITE, { options: { assetBase: 'https://cdn.example.com/app/' } });
    await mounted.get('/index').expect(/href="https:\/\/cdn\.example\.com\/app\/vengeance\.css\?v=/);

    const { app, views, get } = bare(CARD_SITE, { assetBase: '/static', dev: false });
    app.use('/static', views).get('/:view', renderNamed);
    await get(linksOf((await get('/index')).text).css)
      .expect(200, /\.card/)
      .expect('Cache-Control', /immutable/);
  });

  test('the locals hold nothing of ours', async () => {
    const routes = (app) => app.get('/keys', (_req, res) => res.json(Reflect.ownKeys(res.locals).map(String)));
    await serve({}, { routes }).get('/keys').expect([]);
  });

  test('a sub-app with the same views links the routes of its parent', async () => {
    const { sub, at, get } = withSubApp(CARD_SITE);
    sub.set('views', at('views'));
    expect((await get('/admin/index')).text).toBe((await get('/index')).text);
  });

  test.each([true, false])('a sub-app brings what the bundle lacks, after the link (dev: %s)', async (dev) => {
    const { get } = withSubApp(
      {
        ...CARD_SITE,
        'admin/views/index.pug': htmlPage('m.admin.panel'),
        'admin/modules/admin/panel.md': styled('panel', 'm.ui.card'),
      },
      { dev },
    );
    const { text } = await get('/admin/index').expect(200);
    // The panel uses the card, so its rules must come later to win a tie.
    expect(text).toMatch(/<link [^>]*><style>\.panel[^<]*<\/style>/);
    expect(classesIn(text)).toEqual(['panel']);
    expect(classesIn((await get(linksOf(text).css)).text)).toEqual(['card']);
  });

  test('a sub-app with the middleware has a bundle of its own', async () => {
    const { app, views, at, get } = bare({
      ...CARD_SITE,
      'admin/views/index.pug': htmlPage('m.admin.panel'),
      'admin/modules/admin/panel.md': styled('panel'),
    });
    const sub = express().set('views', at('admin/views')).use(views).get('/:view', renderNamed);
    app.use(views).use('/admin', sub).get('/:view', renderNamed);
    const bundleOf = async (url) => classesIn((await get(linksOf((await get(url)).text).css)).text);
    expect([await bundleOf('/admin/index'), await bundleOf('/index')]).toEqual([['panel'], ['card']]);
  });

  test("a sub-app's views are compiled by its own locals, with the filters of its parent", async () => {
    const { app, sub, at, get } = withSubApp({
      'admin/views/index.pug': 'div\n  include /part\n  input(checked)\n  m.ui.loud',
      'admin/views/block.pug': 'block main\n  include /part',
      'admin/parts/part.pug': 'p part',
      'modules/ui/loud.md': plain(':loud y'),
    });
    Object.assign(app.locals, { pretty: '\t', doctype: 'xml', filters: { loud: (text) => text.toUpperCase() } });
    Object.assign(sub.locals, {
      basedir: at('admin/parts'),
      doctype: 'html',
    });
    await get('/admin/index').expect(200, '<div><p>part</p><input checked>Y</div>');
    sub.get('/of/block', (_req, res) => res.renderBlock('block', 'main'));
    await get('/admin/of/block').expect(200, '<p>part</p>');
  });
});
