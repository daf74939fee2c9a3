import express from 'express';
import supertest from 'supertest';
import { expect, onTestFinished } from 'vitest';
import vengeance from '../../src/index.ts';
import { project } from '../support/project.ts';
import { fencesOf } from './read-page.ts';
import { runScript } from './run-script.ts';

/** What the docs call the folder of the project. */
const ROOT_IN_DOCS = '/app';
const VIEW = 'example';
const ROUTE = '/example-in-docs';

/**
 * Runs the examples of one page, top to bottom, in one new project, which is also the working directory.
 *
 * - A fence with `file=path` is written there.
 * - A `pug` fence with an answer is rendered as `views/example.pug`, by a request, so `app.locals` are its locals.
 * - A `js` fence runs, with `views`, `app`, `express` and `vengeance` in scope. Its result is its last expression.
 *
 * The answer is the fence that follows directly: `html` and `json` give the result, and `text` parts of the error.
 */
export async function runPage(name, markdown) {
  const site = emptySite();
  const before = process.cwd();
  process.chdir(site.root);
  onTestFinished(() => process.chdir(before));

  for (const fence of fencesOf(markdown)) {
    try {
      await runFence(fence, site);
    } catch (error) {
      error.message = `${name}:${fence.line}: ${error.message}`;
      throw error;
    }
  }
}

/** Its one route comes first, and leaves every other path to the examples. */
function emptySite() {
  const folder = project();
  const app = express();
  const views = vengeance({ app, dev: true });
  const errors = [];
  app.engine('pug', views).set('view engine', 'pug').set('views', folder.at('views'));
  app.get(ROUTE, (_req, res) =>
    res.render(VIEW, (error, html) => {
      if (error) errors.push(error);
      res.send(html);
    }),
  );
  return { ...folder, app, views, errors };
}

async function runFence({ language, file, code, answer }, site) {
  const scope = { views: site.views, app: site.app, express, vengeance };
  if (file) site.write(file, code);
  else if (language === 'js') await check(() => runScript(code, scope), answer, site.root);
  else if (language === 'pug' && answer) await check(() => render(code, site), answer, site.root);
}

async function render(code, site) {
  site.write(`views/${VIEW}.pug`, code);
  const { text } = await supertest(site.app).get(ROUTE);
  site.remove(`views/${VIEW}.pug`);
  if (site.errors.length > 0) throw site.errors.pop();
  return text;
}

async function check(run, answer, root) {
  const shown = (text) => text.replaceAll(root, ROOT_IN_DOCS);
  if (answer?.language === 'text') {
    const message = await messageOf(run);
    for (const line of answer.code.split('\n')) expect(shown(message)).toContain(line.trim());
    return;
  }
  const result = await run();
  if (answer?.language === 'html') expect(tight(result)).toBe(tight(answer.code));
  if (answer?.language === 'json') expect(JSON.parse(shown(JSON.stringify(result)))).toEqual(JSON.parse(answer.code));
}

async function messageOf(run) {
  try {
    await run();
  } catch (error) {
    return error.message;
  }
  throw new Error('The example should fail, but did not.');
}

function tight(html) {
  return html.trim().replace(/>\s+</g, '><');
}
