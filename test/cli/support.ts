import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { project } from '../support/project.ts';

const REPOSITORY = path.resolve(import.meta.dirname, '../..');
const manifest = JSON.parse(fs.readFileSync(path.join(REPOSITORY, 'package.json'), 'utf8'));

/** `npm test` builds it first. No test does, since the others would meet half-written files. */
export const BIN = path.join(REPOSITORY, manifest.bin.vengeance);

/** Nothing of the developer's own shell may steer the command. */
const CLEARED = ['NODE_ENV', 'NO_COLOR', 'FORCE_COLOR', 'GITHUB_TOKEN', 'GITHUB_API_URL'];

/** Starts the built command. `done` gives `{ code, signal, stdout, stderr }`. `node` holds flags for Node itself. */
export function start(args, { cwd, env = {}, input = '', node = [], stdout = 'pipe' }) {
  const inherited = Object.entries(process.env).filter(([name]) => !CLEARED.includes(name));
  const child = spawn(process.execPath, [...node, BIN, ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['pipe', stdout, 'pipe'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  // It may end without reading.
  child.stdin.on('error', () => {}).end(input);
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name]?.setEncoding('utf8').on('data', (text) => {
      printed[name] += text;
    });
  }
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, ...printed }));
  });
  return { child, done };
}

/** A temporary project in which `await run('check', '--json')` runs the command. A last object holds `start`'s options. */
export function cliProject(files = {}, defaults = {}) {
  const made = project(files);
  const begin = (...args) => {
    const options = typeof args.at(-1) === 'object' ? args.pop() : {};
    return start(args, { cwd: made.root, ...defaults, ...options, env: { ...defaults.env, ...options.env } });
  };
  return {
    ...made,
    start: begin,
    run: (...args) => begin(...args).done,
    read: (name) => fs.readFileSync(made.at(name), 'utf8'),
    /** The sorted paths of the files below a folder. */
    list: (folder = '.') =>
      fs
        .readdirSync(made.at(folder), { recursive: true })
        .filter((name) => fs.statSync(made.at(path.join(folder, name)), { throwIfNoEntry: false })?.isFile())
        .map((name) => name.replaceAll(path.sep, '/'))
        .sort(),
  };
}
