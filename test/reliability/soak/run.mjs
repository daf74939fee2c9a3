// The long soak. Usage: run.mjs [requests] [seed]
import { soak } from './soak.mjs';
import { soakWaiting } from './waiting.mjs';

const [requests = 1_000_000, seed = 1] = process.argv.slice(2).map(Number);
const RUNS = {
  production: { requests: requests * 0.7, requestsPerEdit: 4000, options: { dev: false, revalidate: 20 } },
  'production, taking changes at once': {
    requests: requests * 0.2,
    requestsPerEdit: 500,
    options: { dev: false, revalidate: 0 },
  },
  dev: { requests: requests * 0.1, requestsPerEdit: 250, options: { dev: true } },
};
/** From the middle of a run to its end. A leak of 10 bytes a request would exceed it in a million. */
const MOST_GROWTH_MB = 4;

const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);

for (const [name, run] of Object.entries(RUNS)) {
  console.log(name);
  let shown = 0;
  // A fault is shown when it is found, in case the run does not reach its end.
  const show = (faults) => {
    for (; shown < faults.length; shown++) console.log(`  FAULT, ${faults[shown]}`);
  };
  const onStage = ({ requests, edits, heap, faults }) => {
    console.log(`  ${requests} requests, ${edits} edits, heap ${megabytes(heap)} MB`);
    show(faults);
  };
  const { tally, faults, heap } = await soak({ ...run, seed, onStage });
  const growth = megabytes(heap.at(-1) - heap[heap.length / 2 - 1]);
  if (Number(growth) > MOST_GROWTH_MB) faults.push(`the heap grew by ${growth} MB in the second half`);
  for (const [outcome, count] of Object.entries(tally).sort()) console.log(`  ${outcome}: ${count}`);
  show(faults);
  if (faults.length > 0) process.exitCode = 1;
}

console.log('pages that wait');
const crowds = 2 * Math.max(1, Math.round(requests / 20_000));
const { tally, faults, memory } = await soakWaiting({
  crowds,
  onStage: ({ visits, memory }) => visits % 2000 < 200 && console.log(`  ${visits} visits, ${megabytes(memory)} MB`),
});
const growth = megabytes(memory.at(-1) - memory[crowds / 2 - 1]);
if (Number(growth) > MOST_GROWTH_MB) faults.push(`memory grew by ${growth} MB in the second half`);
for (const [visitor, count] of Object.entries(tally)) console.log(`  ${visitor}: ${count}`);
for (const fault of faults) console.log(`  FAULT, ${fault}`);
if (faults.length > 0) process.exitCode = 1;
