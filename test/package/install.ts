import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onceInRun } from '../support/once.ts';

export const REPOSITORY = path.resolve(import.meta.dirname, '../..');

/** Frameworks and checkers, installed apart so that the root install stays small. */
export const TOOLS = path.join(import.meta.dirname, 'tools');

/** Left by a checkout's own work, and so not in a fresh clone. */
const NOT_CLONED = ['node_modules', 'dist', '.git'];

/** Makes `name` in the `node_modules` of `owner` importable from `folder`. */
export function lend(name, folder, owner = REPOSITORY) {
  const link = path.join(folder, 'node_modules', name);
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(path.join(owner, 'node_modules', name), link, 'junction');
}

/** Copies what a fresh clone would hold, with the changes that are not yet committed. */
export function copyRepository(to) {
  fs.cpSync(REPOSITORY, to, { recursive: true, filter: (file) => !NOT_CLONED.includes(path.basename(file)) });
}

/**
 * Runs `npm pack` on a copy of the repository, once in a run. Gives the tarball's path, and those within it. The copy
 * has the build, which npm makes again only if it is stale. The install from git starts with none.
 */
export function pack() {
  return onceInRun('pack', (folder) => {
    const clone = path.join(folder, 'clone');
    copyRepository(clone);
    fs.cpSync(path.join(REPOSITORY, 'dist'), path.join(clone, 'dist'), { recursive: true });
    fs.symlinkSync(path.join(REPOSITORY, 'node_modules'), path.join(clone, 'node_modules'), 'junction');
    const command = 'npm pack --json --offline --foreground-scripts=false --pack-destination ..';
    const [{ filename, files }] = JSON.parse(execSync(command, { cwd: clone, encoding: 'utf8' }));
    fs.rmSync(clone, { recursive: true });
    return { tarball: path.join(folder, filename), files: files.map((file) => file.path) };
  });
}

/**
 * Packs the repository, and unpacks the result into `folder/node_modules`, beside the
 * dependencies that it declares and no others.
 */
export function packAndInstall(folder) {
  const { tarball, files } = pack();
  execSync('tar -xzf -', { cwd: folder, input: fs.readFileSync(tarball) });

  const installed = path.join(folder, 'node_modules/vengeance');
  fs.mkdirSync(path.dirname(installed));
  fs.renameSync(path.join(folder, 'package'), installed);
  const manifest = JSON.parse(fs.readFileSync(path.join(installed, 'package.json'), 'utf8'));
  for (const name of Object.keys(manifest.dependencies)) lend(name, folder);
  return { manifest, files, tarball };
}
