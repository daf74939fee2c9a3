import path from 'node:path';
import express from 'express';
import vengeance from 'vengeance';
import { slowCalendar } from './calendar.js';
import { takeNotice } from './cookies.js';
import { contactRoutes } from './routes/contacts.js';
import { chooseWidgets, dashboard } from './routes/dashboard.js';
import { errorPage, notFound } from './routes/errors.js';
import { chooseTheme, THEMES, themeOf } from './routes/theme.js';
import { sampleContacts } from './sample-contacts.js';
import { security } from './security.js';
import { ContactStore } from './store.js';

/**
 * The contacts manager, with data of its own. `folder` holds its `views`, `modules` and `themes`. `builds` has, by
 * theme, what `vengeance build` made, to use in their place. The calendar takes `calendarDelay` milliseconds to answer.
 * The other options are the engine's. The app's `prepare()` compiles every theme.
 */
export function createApp({
  folder = import.meta.dirname,
  contacts = sampleContacts,
  builds = {},
  calendarDelay = 400,
  ...options
} = {}) {
  const store = new ContactStore(contacts);
  const services = { store, calendar: slowCalendar(store, calendarDelay) };
  // Module roots belong to an engine, so a visitor who picks a theme is served by that theme's site.
  const sites = new Map(
    THEMES.map((theme) => [theme, createSite(theme, { folder, services, built: builds[theme], options })]),
  );
  const app = express().use((req, res, next) => sites.get(themeOf(req, res)).app(req, res, next));
  return Object.assign(app, { prepare: () => Promise.all([...sites.values()].map(({ views }) => views.prepare())) });
}

function createSite(theme, { folder, services, built, options }) {
  const { store } = services;
  const app = express();
  const roots = theme === 'default' ? ['modules'] : [`themes/${theme}`, 'modules'];
  const views = built ?? vengeance({ ...options, app, modules: roots.map((root) => path.join(folder, root)) });
  app.use(views);
  if (built) app.set('view', built.View);
  app.engine('pug', views);
  app.set('view engine', 'pug');
  app.set('views', path.join(folder, 'views'));
  // Server fences find the services among the locals, so that each app, as in a test, has its own.
  Object.assign(app.locals, { theme, ...services });

  app.use((_req, res, next) => {
    // Every module on the page shares this object, and each answer for a frame renews it. All of it is public.
    res.locals.$store = { contactCount: store.size };
    next();
  });
  app.use(security({ withNonce: options.assets === 'inline' }));
  app.use(express.static(path.join(import.meta.dirname, 'public')));
  app.use((_req, res, next) => {
    // Otherwise Back shows a page as it was before the last change.
    res.set('Cache-Control', 'no-store');
    next();
  });
  app.use(express.urlencoded({ extended: false }));
  app.get('/', dashboard);
  app.post('/widgets', chooseWidgets);
  app.use('/contacts', takeNotice, contactRoutes(store, views.model('contacts.Contact')));
  app.get('/todos', (_req, res) => res.render('todos'));
  app.post('/theme', chooseTheme);
  app.use(notFound, errorPage);
  return { app, views };
}
