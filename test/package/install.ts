import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const REPOSITORY = path.resolve(import.meta.dirname, '../..');

/** Left by a checkout's own work, and so not in a fresh clone. */
const NOT_CLONED = ['node_modules', 'dist', '.git'];

/** Makes `name` in the repository's `node_modules` importable from `folder`. */
export function lend(name, folder) {
  const link = path.join(folder, 'node_modules', name);
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(path.join(REPOSITORY, 'node_modules', name), link, 'junction');
}

/**
 * Runs `npm pack` on an unbuilt copy of the repository, and unpacks the result into `folder/node_modules`, beside the
 * dependencies that it declares and no others.
 */
export function packAndInstall(folder) {
  const clone = path.join(folder, 'clone');
  fs.cpSync(REPOSITORY, clone, { recursive: true, filter: (file) => !NOT_CLONED.includes(path.basename(file)) });
  fs.symlinkSync(path.join(REPOSITORY, 'node_modules'), path.join(clone, 'node_modules'), 'junction');
  const printed = execSync('npm pack --json --offline --foreground-scripts=false', { cwd: clone, encoding: 'utf8' });
  const [{ filename, files }] = JSON.parse(printed);
  execSync(`tar -xzf ${filename}`, { cwd: clone });

  const installed = path.join(folder, 'node_modules/vengeance');
  fs.mkdirSync(path.dirname(installed));
  fs.renameSync(path.join(clone, 'package'), installed);
  fs.rmSync(clone, { recursive: true });
  const manifest = JSON.parse(fs.readFileSync(path.join(installed, 'package.json'), 'utf8'));
  for (const name of Object.keys(manifest.dependencies)) lend(name, folder);
  return { manifest, files: files.map((file) => file.path) };
}
