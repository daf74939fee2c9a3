import fs from 'node:fs';
import path from 'node:path';
import { createApp } from '../../example-app/app.js';
import { project } from '../support/project.ts';
import { listen } from '../support/site.ts';

export const APP_FOLDER = path.join(import.meta.dirname, '../../example-app');

/** The app on a temporary copy of its templates. `edit` replaces text that must be in the file. */
export function copyOfApp(options = {}) {
  const copy = project();
  for (const name of ['views', 'modules', 'themes']) {
    fs.cpSync(path.join(APP_FOLDER, name), copy.at(name), { recursive: true });
  }
  function edit(name, from, to) {
    const text = fs.readFileSync(copy.at(name), 'utf8');
    if (!text.includes(from)) throw new Error(`${name} does not hold ${from}`);
    copy.write(name, text.replace(from, to));
  }
  return { app: createApp({ ...options, folder: copy.root }), edit };
}

/** Computed values of CSS properties, by name. */
export function styleOf(locator, ...names) {
  return locator.evaluate((element, properties) => {
    const style = getComputedStyle(element);
    return Object.fromEntries(properties.map((name) => [name, style[name]]));
  }, names);
}

/** Gives a function that opens a page of the app in Chromium. */
export function visitor(open) {
  return async (url, { app = createApp(), ...options } = {}) => {
    const { page, errors } = await open({ baseURL: await listen(app), ...options });
    const response = await page.goto(url);
    return { page, errors, response };
  };
}

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const link = (page, name) => page.getByRole('link', { name, exact: true });
export const field = (page, name) => page.getByRole('textbox', { name, exact: true });
export const namesIn = (page) => page.locator('tbody th a').allTextContents();
export const hasFocus = (locator) => locator.evaluate((element) => element === document.activeElement);

export async function quickAdd(page, name, email) {
  await field(page, 'Name').fill(name);
  await field(page, 'Email').fill(email);
  await button(page, 'Add').click();
}
