import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { pages } from '../docs/pages.ts';
import { fencesOf } from '../docs/read-page.ts';
import { htmlPage, md } from '../support/project.ts';

/** The code in the docs, by its file name. */
export const RECIPES = Object.fromEntries(
  fencesOf(pages.get('docs/frameworks.md')).map(({ file, code }) => [file, code]),
);

/** A module with a style, an image and binding, and a page that greets the local `name` with it. */
export const GREETING = {
  'views/index.pug': htmlPage('m.ui.greeting(name=name)'),
  'modules/ui/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>',
  'modules/ui/greeting.md': md({
    Attributes: 'name: string',
    Defaults: '{ "count": 0 }',
    Template: 'button(on:click=$.count++) #{$.name} #{$.count}',
    Style: ['scss scoped', '$ink: rgb(1, 2, 3);\nbutton { color: $ink; background: url(dot.svg); }'],
  }),
};

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

/** Runs a server that listens on `PORT` until the test ends. Gives its origin, and what it has written as errors. */
export async function start(cwd, file, env = {}) {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');

  const child = spawn(process.execPath, [file], { cwd, env: { ...process.env, PORT: port, ...env } });
  onTestFinished(() => void child.kill());
  let complaints = '';
  child.stdout.resume();
  child.stderr.on('data', (text) => {
    complaints += text;
  });
  const origin = `http://127.0.0.1:${port}`;
  const answers = () => fetch(`${origin}/vengeance.css`).then(Boolean, () => complaints);
  await expect.poll(answers, { timeout: 40_000 }).toBe(true);
  return { origin, complaints: () => complaints };
}

/** Opens a page that holds `GREETING`'s module, and sees that all of it works, from linked assets. */
export async function expectGreeting({ page, errors }, address, name) {
  const statuses = {};
  await page.route('**/favicon.ico', (route) => route.fulfill({ status: 204 }));
  page.on('response', (response) => {
    const { pathname } = new URL(response.url());
    if (pathname.startsWith('/vengeance')) statuses[path.extname(pathname)] = response.status();
  });
  await page.goto(address);
  await page.getByRole('button', { name: `${name} 0` }).click();
  const button = page.getByRole('button', { name: `${name} 1` });
  expect(await button.evaluate((element) => getComputedStyle(element).color)).toBe('rgb(1, 2, 3)');
  await expect.poll(() => statuses, { timeout: 20_000 }).toEqual({ '.css': 200, '.js': 200, '.svg': 200 });
  expect(errors).toEqual([]);
}
