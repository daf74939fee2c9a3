// Runs each benchmark in a process of its own, so that none warms up or slows down the next. Usage: run.mjs [name…]
import { spawnSync } from 'node:child_process';
import os from 'node:os';
import { fileURLToPath } from 'node:url';

const BENCHMARKS = [
  'render',
  'requests',
  'frames',
  'loading',
  'compile',
  'scale',
  'deploy',
  'limits',
  'import',
  'validation',
  'size',
  'split',
  'rows',
  'live-rows',
  'live-depth',
  'cold-start',
  'restart',
  'check-types',
  'lsp',
  'editor',
];

const named = process.argv.slice(2);
const unknown = named.find((name) => !BENCHMARKS.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
for (const name of named.length > 0 ? named : BENCHMARKS) {
  console.log(`\n${name}`);
  const file = fileURLToPath(new URL(`${name}.mjs`, import.meta.url));
  const env = { ...process.env, NODE_ENV: 'production' };
  if (spawnSync(process.execPath, [file], { stdio: 'inherit', env }).status !== 0) process.exitCode = 1;
}
