import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { recover } from '../../src/sharing/transaction.ts';
import { answer } from './github.ts';
import { LOCK, module, snapshot, world } from './support.ts';

const JOURNAL = '.vengeance-journal.json';
const OWN = { 'modules/ui/a.md': module('p mine') };
const GIST = { 'ui.a.md': module('m.deep.b'), 'deep.b.md': module('p') };

/** Loaded ahead of the command. It kills it at the nth step, and cuts a write short if that is the step. */
const KILLER = `
import fs from 'node:fs';
let left = Number(process.env.KILL_AT);
for (const name of ['writeFileSync', 'renameSync', 'rmSync']) {
  const real = fs[name];
  fs[name] = (file, second, ...rest) => {
    if ((name === 'rmSync' && !file.endsWith('.json')) || --left > 0) return real(file, second, ...rest);
    if (name === 'writeFileSync') real(file, second.slice(0, second.length / 2));
    process.kill(process.pid, 'SIGKILL');
  };
}`;
/** The journal, a write and a rename for each of three files, and the journal's removal. */
const STEPS = 8;

async function setUp() {
  const { hub, project } = await world();
  const { source } = hub.put(GIST);
  const killer = pathToFileURL(project({ 'killer.mjs': KILLER }).at('killer.mjs')).href;
  const killedAt = async (step) => {
    const user = project(OWN);
    const { signal } = await user.run('add', source, '--force', { node: ['--import', killer], env: { KILL_AT: step } });
    return { user, signal };
  };
  return { hub, project, source, killedAt, before: snapshot(project(OWN).root) };
}

test('killed at any step of `add`, a project is put back as it was', { timeout: 120_000 }, async () => {
  const { killedAt, before } = await setUp();
  const runs = await Promise.all(Array.from({ length: STEPS + 1 }, (_, index) => killedAt(index + 1)));
  expect(runs.map(({ signal }) => signal)).toEqual([...Array(STEPS).fill('SIGKILL'), null]);
  for (const { user } of runs.slice(0, STEPS)) {
    expect(snapshot(user.root)).not.toEqual(before);
    recover(user.settings().workspace);
    expect(snapshot(user.root)).toEqual(before);
  }
});

test('any next command does that, and keeps an edit that was made since', async () => {
  const { killedAt, before } = await setUp();
  const { user } = await killedAt(STEPS);
  user.write('modules/ui/a.md', module('p edited'));
  expect(await user.run('inspect', 'ui.a')).toMatchObject({ code: 0 });
  expect(snapshot(user.root)).toEqual({ ...before, 'modules/ui/a.md': module('p edited') });
});

test('a write that fails undoes those before it', async () => {
  const { project, source } = await setUp();
  const user = project({ ...OWN, [`${LOCK}/in-the-way`]: '' });
  await user.refuses('WRITE_FAILED', () => user.add(source, { force: true }));
});

test('a lockfile that changes during the download is not overwritten', async () => {
  const { hub, project, source } = await setUp();
  const user = project();
  hub.next.push((request, response) => {
    user.write(LOCK, '{ "lockfileVersion": 1, "modules": {} }');
    answer(502)(request, response);
  });
  await expect(user.add(source)).rejects.toMatchObject({ code: 'PROJECT_BUSY' });
  expect(fs.readdirSync(user.root)).toEqual([LOCK]);
});

test.each([
  ['PROJECT_BUSY', { pid: process.ppid, files: [], folders: [] }],
  ['UNSAFE_PATH', { pid: 0, files: [{ path: 'app.js', before: 'YQ==', after: null }], folders: [] }],
])('a journal that must not be undone gives %s', async (code, journal) => {
  const user = (await world()).project({ [JOURNAL]: JSON.stringify(journal) });
  await user.refuses(code, async () => recover(user.settings().workspace));
});
