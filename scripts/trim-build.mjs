// Takes out of `dist` what the package has no need of: the declarations that its entries do not lead to.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const entries = 'dist/commonjs/index.d.cts dist/commonjs/client.d.cts';
const listed = execSync(`tsc --ignoreConfig --listFilesOnly --module nodenext ${entries}`, { encoding: 'utf8' });
const needed = new Set(listed.split(/\r?\n/).map((file) => path.resolve(file)));

for (const name of fs.readdirSync('dist', { recursive: true })) {
  const file = path.resolve('dist', name);
  if (file.endsWith('.d.ts') && !needed.has(file)) fs.rmSync(file);
}
