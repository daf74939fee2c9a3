import { randomUUID } from 'node:crypto';
import express from 'express';
import { expect } from 'vitest';
import { md } from '../support/project.ts';
import { listen, served } from '../support/site.ts';

export const COUNTER = md({ Template: 'button.count(on:click=$.n++)= $.n' });

/** A policy for `framed` that allows only what carries the nonce of its own answer. */
export function byNonce(res) {
  res.locals.cspNonce = randomUUID();
  return `script-src 'nonce-${res.locals.cspNonce}'; style-src 'nonce-${res.locals.cspNonce}'`;
}

/**
 * Serves the files, and opens `url`. Any method on `/NAME` renders the view NAME, with the query and the form's fields
 * as locals, and `status` as its status. A request with `hold=KEY` in its query is not handled until `release(KEY)`.
 * `before` is middleware ahead of the whole app.
 */
export async function framed(open, files, settings = {}) {
  const { before, routes, options, url = '/index', policy = () => "default-src 'self'", ...context } = settings;
  const requests = [];
  const held = new Map();
  const site = served(files, {
    options,
    routes(app) {
      app.use(express.urlencoded({ extended: false }), (req, res, next) => {
        const ids = req.get('Vengeance-Frame');
        if (req.path !== '/favicon.ico') requests.push(`${req.method} ${req.url}${ids ? ` [${ids}]` : ''}`);
        // A browser sends a request again by itself if a connection that it has used before is cut.
        res.set({ 'Content-Security-Policy': policy(res), Connection: 'close' });
        Object.assign(res.locals, req.query, req.body);
        if (res.locals.status) res.status(Number(res.locals.status));
        if (req.query.hold) held.set(req.query.hold, next);
        else next();
      });
      routes?.(app);
      app.post('/:view', (req, res) => res.render(req.params.view));
    },
  });
  const origin = await listen(before ? express().use(before, site.app) : site.app);
  const { page, errors } = await open(context);
  await page.addInitScript(() => {
    window.heard = [];
    for (const type of ['frame:load', 'frame:error']) {
      addEventListener(type, ({ target }) => window.heard.push(`${type} ${target.getAttribute('id')}`));
    }
  });
  await page.goto(origin + url);
  if (url === '/index') expect(site.errors).toEqual([]);
  const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 20 });
  const sees = (expression, value) => eventually(() => page.evaluate(expression)).toEqual(value);
  const idle = () => sees(() => document.querySelector('[aria-busy]')?.id ?? 'idle', 'idle');
  const arrival = (key) => eventually(() => held.has(key)).toBe(true);
  return {
    ...{ site, origin, page, errors, eventually, sees, idle, arrival },
    /** The requests since the last call. */
    sent: () => requests.splice(0),
    /** The events since the last call. */
    heard: () => page.evaluate(() => window.heard.splice(0)),
    /** Waits until the elements' texts, joined with `|`, are these. */
    shows: (selector, text) =>
      sees(`[...document.querySelectorAll(${JSON.stringify(selector)})].map((it) => it.textContent).join('|')`, text),
    /** Clicks without moving the focus or scrolling. */
    press: (selector) => page.evaluate((it) => document.querySelector(it).click(), selector),
    /** The same, and waits for the update. */
    async follow(selector) {
      await this.press(selector);
      await idle();
    },
    async release(key) {
      await arrival(key);
      held.get(key)();
      held.delete(key);
    },
  };
}
