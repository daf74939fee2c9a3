// Vitest's global set-up: a temporary folder for what all workers of one run share, such as the packed package.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export default function setup(project) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-run-'));
  const remove = () => fs.rmSync(folder, { recursive: true, force: true });
  project.provide('runFolder', folder);
  project.onTestsRerun(() => {
    remove();
    fs.mkdirSync(folder);
  });
  return remove;
}
