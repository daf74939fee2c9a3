// Makes `dist`, unless it was made from these very sources. npm runs `prepare` twice for one install from git, and
// every `npm test` and `npm start` asks for a build.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const SOURCE_FOLDERS = ['src', 'scripts'];
const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json'];
const STAMP = 'dist/.sources';

const hash = hashOfSources();
if (!fs.existsSync(STAMP) || fs.readFileSync(STAMP, 'utf8') !== hash) {
  fs.rmSync('dist', { recursive: true, force: true });
  for (const step of [
    'tsc',
    'node scripts/join-entry.mjs',
    'node scripts/build-editor.mjs',
    'node scripts/trim-build.mjs',
  ]) {
    execSync(step, { stdio: 'inherit' });
  }
  fs.writeFileSync(STAMP, hash);
}

function hashOfSources() {
  const sources = SOURCE_FOLDERS.flatMap((folder) =>
    fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name)),
  );
  const sum = createHash('sha256');
  for (const file of [...SETTINGS, ...sources.sort()]) {
    if (fs.statSync(file).isFile()) sum.update(`${file}\0`).update(fs.readFileSync(file)).update('\0');
  }
  return sum.digest('hex');
}
