import path from 'node:path';
import express from 'express';
import vengeance from 'vengeance';
import { sampleContacts } from './sample-contacts.js';

export function createApp() {
  const app = express();
  app.engine('pug', vengeance({ app }));
  app.set('view engine', 'pug');
  app.set('views', path.join(import.meta.dirname, 'views'));
  app.get('/', (_req, res) => res.render('contacts/list', { contacts: sampleContacts }));
  return app;
}
