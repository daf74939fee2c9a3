import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { openProject } from '../../src/cli/project.ts';
import { startEditor as startServer } from '../../src/editor/server/index.ts';
import { cliProject } from '../cli/support.ts';

const EXAMPLE_APP = path.resolve(import.meta.dirname, '../../example-app');

/** For `expect.poll`, on a machine that may be busy. */
export const PATIENCE = { timeout: 30_000 };

/** The options of a page that shows the editor. */
export const LAPTOP = { viewport: { width: 1366, height: 768 }, keepsPolicy: true };

export const eventually = (read) => expect.poll(read, PATIENCE);

/** A temporary copy of the example app's views, modules, themes and static files, with `files` added. */
export function exampleProject(files = {}) {
  const made = cliProject();
  for (const folder of ['views', 'modules', 'themes', 'public']) {
    fs.cpSync(path.join(EXAMPLE_APP, folder), made.at(folder), { recursive: true });
  }
  for (const [name, content] of Object.entries(files)) made.write(name, content);
  return made;
}

/** The editor on a temporary project that holds `files`. See `hostEditor`. */
export const startEditor = (files = {}, flags = {}) => hostEditor(cliProject(files), flags);

/**
 * Starts the editor's server in a `cliProject`, and gives that project (`read`, `write`, `list`…) with ways to use the
 * editor. It runs in the test's own process, where the compiler and Sass are loaded already.
 */
export async function hostEditor(project, { public: publicName = undefined, ...flags } = {}) {
  const before = process.cwd();
  process.chdir(project.root);
  onTestFinished(() => process.chdir(before));
  const { folder, options } = await openProject(flags);
  const { url, close } = await startServer({
    folder,
    options,
    port: 0,
    publicFolder: publicName && project.at(publicName),
  });
  onTestFinished(close);
  return clientOf(project, url);
}

/** The same through the built `vengeance edit`, in a process of its own, which `child` and `done` stand for. */
export async function runEditor(project, ...flags) {
  const { child, done } = project.start('edit', '--port', '0', ...flags);
  const url = await new Promise((resolve, reject) => {
    child.stdout.once('data', (text) => resolve(text.trim()));
    done.then(({ stderr }) => reject(new Error(`The editor ended: ${stderr}`)));
  });
  return { ...clientOf(project, url), child, done };
}

function clientOf(project, url) {
  const { origin, searchParams } = new URL(url);
  const token = searchParams.get('token');

  /** Gives `{ status, body }`, whatever the status. */
  async function post(method, request = {}) {
    const response = await fetch(`${origin}/api/${method}`, {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
      body: JSON.stringify(request),
    });
    return { status: response.status, body: await response.json() };
  }

  /** Gives the answer, and throws if the call fails. */
  async function call(method, request = {}) {
    const { status, body } = await post(method, request);
    if (status !== 200) throw new Error(`${method} gave ${status}: ${body.problem.message}`);
    return body;
  }

  /** By a file's name, such as `ui.card`, or by its path. */
  async function idOf(name) {
    const found = (await call('project')).files.find((file) => file.name === name || file.path === name);
    if (!found) throw new Error(`The editor lists no ${name}.`);
    return found.id;
  }

  const open = async (name) => call('open', { file: await idOf(name) });

  /** Edits the file as it now is. */
  async function edit(name, ...edits) {
    const { file, version } = await open(name);
    return call('edit', { file: file.id, version, edits });
  }

  /** A list that each change joins as it is pushed. */
  async function changes() {
    const stop = new AbortController();
    onTestFinished(() => stop.abort());
    const { body } = await fetch(`${origin}/events?token=${token}`, { signal: stop.signal });
    const heard = [];
    let unread = '';
    const write = (text) => {
      const messages = (unread + text).split('\n\n');
      unread = messages.pop();
      for (const message of messages) if (message.startsWith('data: ')) heard.push(JSON.parse(message.slice(6)));
    };
    // It ends when the test or the editor does.
    body
      .pipeThrough(new TextDecoderStream())
      .pipeTo(new WritableStream({ write }))
      .catch(() => {});
    return heard;
  }

  /** Shows the editor at laptop size. `newPage` is what `describeInBrowser` passes. Gives `{ page, errors }`. */
  async function visit(newPage, options = {}) {
    const tab = await newPage({ ...LAPTOP, isolatesFrames: true, ...options });
    await tab.page.goto(url);
    return tab;
  }

  return { ...project, url, origin, token, post, call, idOf, open, edit, changes, visit };
}
