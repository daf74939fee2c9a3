import express from 'express';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { thrownBy } from '../support/project.ts';
import { builtProject } from './support.ts';

const FOLDERS = ['night/views', 'views', 'views/admin'];
const FLAGS = FOLDERS.flatMap((folder) => ['--views', folder]);
const NAMES = [
  'night/views/shop/index.pug',
  'night/views/old.jade',
  'night/views/index.pug',
  'views/shop.pug',
  'views/old.pug',
  'views/index.pug',
  'views/views/index.pug',
  'views/admin/index.pug',
  'views/admin/users.pug',
];
const FILES = Object.fromEntries(NAMES.map((name) => [name, `block main\n  p ${name}`]));

test('a name or a path means the view that it means to the engine', async () => {
  const { built, at } = await builtProject(FILES, ...FLAGS);
  const engine = vengeance({ views: FOLDERS.map(at), dev: false });
  const views = ['index', 'shop', 'old', 'old.pug', 'users', 'admin/users', 'admin', 'views/index', ...NAMES.map(at)];
  expect(views.map((view) => built.renderFile(view))).toEqual(views.map((view) => engine.renderFile(view)));
  expect(thrownBy(() => built.renderFile(at('views/new/index.pug'))).code).toBe('VIEW_NOT_FOUND');
  expect(built.renderFile('/srv/renamed/admin/users.pug')).toBe('<p>views/admin/users.pug</p>');
});

test('each sub-app gets the views of its own folder, from the engine, and from a build with `View` and without', async () => {
  const { built, at } = await builtProject(FILES, ...FLAGS);
  const engine = vengeance({ views: FOLDERS.map(at), dev: false });
  for (const [views, hasView] of [
    [engine, false],
    [built, true],
    [built, false],
  ]) {
    for (const folder of FOLDERS) {
      const sub = express().set('views', at(folder));
      if (hasView) sub.set('view', built.View);
      sub.get('/page', (_req, res) => res.render('index'));
      sub.get('/block', (_req, res) => res.renderBlock('index', 'main'));
      const client = supertest(express().engine('pug', views).set('view engine', 'pug').use(views).use('/sub', sub));
      for (const url of ['/sub/page', '/sub/block']) await client.get(url).expect(200, `<p>${folder}/index.pug</p>`);
    }
  }
});
