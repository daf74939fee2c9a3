import fs from 'node:fs';
import path from 'node:path';
import { createApp } from '../../example-app/app.js';
import { project } from '../support/project.ts';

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
