import path from 'node:path';
import express from 'express';
import vengeance from 'vengeance';
import { contactRoutes } from './routes/contacts.js';
import { dashboard } from './routes/dashboard.js';
import { errorPage, notFound } from './routes/errors.js';
import { chooseTheme, THEMES, themeOf } from './routes/theme.js';
import { sampleContacts } from './sample-contacts.js';
import { security } from './security.js';
import { ContactStore } from './store.js';

/**
 * The contacts manager, with data of its own. `folder` holds its `views`, `modules` and `themes`. `builds` has, by
 * theme, what `vengeance build` made, to use in their place. The other options are the engine's.
 */
export function createApp({ folder = import.meta.dirname, contacts = sampleContacts, builds = {}, ...options } = {}) {
  const store = new ContactStore(contacts);
  // Module roots belong to an engine, so a visitor who picks a theme is served by that theme's site.
  const sites = new Map(
    THEMES.map((theme) => [theme, createSite(theme, { folder, store, built: builds[theme], options })]),
  );
  return express().use((req, res, next) => sites.get(themeOf(req, res))(req, res, next));
}

function createSite(theme, { folder, store, built, options }) {
  const app = express();
  const roots = theme === 'default' ? ['modules'] : [`themes/${theme}`, 'modules'];
  const views = built ?? vengeance({ ...options, modules: roots.map((root) => path.join(folder, root)) });
  app.use(views);
  if (built) app.set('view', built.View);
  app.engine('pug', views);
  app.set('view engine', 'pug');
  app.set('views', path.join(folder, 'views'));
  app.locals.theme = theme;

  app.use((_req, res, next) => {
    // Every module on the page shares this object, on the server and in the browser. All of it is public.
    res.locals.$store = { contactCount: store.size };
    next();
  });
  app.use(security({ withNonce: options.assets === 'inline' }));
  app.use(express.static(path.join(import.meta.dirname, 'public')));
  app.use(express.urlencoded({ extended: false }));
  app.get('/', dashboard(store));
  app.use('/contacts', contactRoutes(store, views.model('contacts.Contact')));
  app.get('/todos', (_req, res) => res.render('todos'));
  app.post('/theme', chooseTheme);
  app.use(notFound, errorPage);
  return app;
}
