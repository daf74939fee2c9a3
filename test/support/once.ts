import fs from 'node:fs';
import path from 'node:path';
import { inject } from 'vitest';

const PAUSE_MS = 100;
const LONGEST_WAIT_MS = 600_000;

/**
 * Does costly work once for all workers of a run. `make` gets an empty folder, which lasts until the run ends, and gives
 * a value that JSON can hold. A worker that comes while another is at it waits, and gets the same value or error.
 */
export function onceInRun(name, make) {
  const folder = path.join(inject('runFolder'), name);
  const outcome = `${folder}.json`;
  // This gives a path only to the one caller that made the folder.
  if (fs.mkdirSync(folder, { recursive: true })) {
    try {
      fs.writeFileSync(`${outcome}.part`, JSON.stringify({ value: make(folder) }));
    } catch (error) {
      fs.writeFileSync(`${outcome}.part`, JSON.stringify({ error: error.stack }));
    }
    fs.renameSync(`${outcome}.part`, outcome);
  }
  for (let waited = 0; !fs.existsSync(outcome) && waited < LONGEST_WAIT_MS; waited += PAUSE_MS) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
  }
  const { value, error } = JSON.parse(fs.readFileSync(outcome, 'utf8'));
  if (error) throw new Error(error);
  return value;
}
