import express from 'express';
import vengeance from '../../../src/index.ts';
import { listen } from '../../support/site.ts';
import { canvasOf } from '../canvas/support.ts';
import { editing } from '../inspector/support.ts';

/** The editor on a file of `project`, with ways to open others, and to see the same files in a real app. */
export async function previewing(newPage, project, path, options = {}) {
  const user = await editing(newPage, project, path);
  const { page, editor } = user;
  const canvas = canvasOf(page);
  return {
    ...user,
    ...canvas,
    invented: () => page.getByRole('button', { name: /^Invented: / }).allInnerTexts(),
    async goTo(name) {
      await page.goto(`${editor.url}#/file/${await editor.idOf(name)}`);
      await page.getByRole('heading', { name, level: 1, exact: true }).first().waitFor();
      await canvas.settled();
    },
    /** A tab that shows a view as Express renders it. */
    async inApp(view, locals = {}) {
      const app = express();
      app.engine('pug', vengeance({ app, dev: true, ...options }));
      app.set('view engine', 'pug').set('views', project.at('views'));
      app.get('/', (_request, response) => response.render(view, locals));
      const tab = await newPage();
      await tab.page.goto(await listen(app));
      return tab.page;
    },
  };
}
