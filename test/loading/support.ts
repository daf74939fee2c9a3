import { onTestFinished, vi } from 'vitest';
import { md } from '../support/project.ts';

/** A module with a server fence, whose code starts on line 3. */
export const loading = (code, Template, more = {}) => md({ Scripts: ['js server', code], Template, ...more });

/** Prints what the local `load` gives for its argument `n`, and then its slot. */
export const LOADER = loading('const got = await load($.n, $signal);', 'p= got\nslot');
export const COUNTER = md({ Template: 'button(on:click=$.n++)= $.n' });

export const tick = () => new Promise((resolve) => setImmediate(resolve));

export function deferred() {
  const made = {};
  made.promise = new Promise((resolve, reject) => Object.assign(made, { resolve, reject }));
  return made;
}

/** Loads that end when the test says so. `started` has them by their names. */
export function loads() {
  const started = new Map();
  const load = (name, signal) => started.set(name, { ...deferred(), signal }).get(name).promise;
  async function finish(...names) {
    for (const name of names) {
      started.get(name).resolve(name);
      await tick();
    }
  }
  return { started, load, finish };
}

/** The failures that Vengeance logs during this test, kept off the console. */
export function loggedErrors() {
  const logged = [];
  const spy = vi.spyOn(console, 'error').mockImplementation((message) => logged.push(message));
  onTestFinished(() => spy.mockRestore());
  return logged;
}

/** Reads a stream of bytes as text. `until` gives all that has come, once that holds some text. */
export function reading(stream) {
  const reader = stream.getReader();
  const decoder = new TextDecoder();
  let text = '';
  async function until(wanted) {
    while (wanted === undefined || !text.includes(wanted)) {
      const { value, done } = await reader.read();
      if (done && wanted !== undefined) throw new Error(`The stream ended without ${wanted}: ${text}`);
      if (done) break;
      text += decoder.decode(value, { stream: true });
    }
    return text;
  }
  return { until, all: () => until(undefined), cancel: () => reader.cancel() };
}
