// The time that importing takes in a new process, against Pug. Node's own start-up is left out.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { costOf, report } from './harness.mjs';

const ROUNDS = 31;
const cwd = fileURLToPath(new URL('../..', import.meta.url));

function timeOf(name) {
  const code = `const start = performance.now(); await import('${name}'); console.log(performance.now() - start);`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', code], { cwd, encoding: 'utf8' }));
}

const rounds = Array.from({ length: ROUNDS }, () => ['vengeance', 'pug'].map(timeOf));
const [ours, peer] = [0, 1].map((side) => rounds.map((round) => round[side]));
report('Importing the package, time against Pug', costOf(ours, peer), { atMost: 1.2 });
