import fs from 'node:fs';
import path from 'node:path';
import express from 'express';
import { expect } from 'vitest';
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
  return async (url, { app, ...options }) => {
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

export const dialogOf = (page) => page.getByRole('dialog');
export const errorsIn = (page) => page.locator('.error').allTextContents();

/** Waits for a value that follows an answer. The limit is only there to end a test that hangs. */
export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** Chromium logs every response that is not a success. */
export const withoutRefusals = (errors) => errors.filter((text) => !/status of 4(09|22)/.test(text));

/** The name of what has the focus, or else its id or its tag. */
export const focusIn = (page) =>
  page.evaluate(() => {
    const { ariaLabel, name, id, localName } = document.activeElement;
    return ariaLabel || name || id || localName;
  });

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** A browser applies `autofocus` when it next renders, which may be after the page has loaded. */
export async function typeTodos(page, text) {
  await page.locator('[aria-label="New todo"]:focus').waitFor();
  await page.keyboard.type(text);
}

export async function quickAdd(page, name, email) {
  await field(page, 'Name').fill(name);
  await field(page, 'Email').fill(email);
  await button(page, 'Add').click();
}

/** Opens the dialog of a row's link, such as `Edit Ada`. */
export async function openDialog(page, name) {
  await link(page, name).click();
  await dialogOf(page).waitFor();
  return dialogOf(page);
}

/** `app` behind a slow line. Requests that `isSlow` picks are listed in `held`, and wait until `release()`. */
export function behindSlowLine(app, isSlow = ({ method }) => method === 'POST') {
  const held = [];
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const line = express().use(async (req, _res, next) => {
    if (isSlow(req)) {
      held.push(req.url);
      await released;
    }
    next();
  });
  return { app: line.use(app), held, release };
}
