import { expect, test } from 'vitest';
import { soak } from './soak/soak.mjs';
import { soakWaiting } from './soak/waiting.mjs';

// `npm run soak` is the long form, and also watches the heap.
test.for([
  { dev: false, revalidate: 0 },
  { dev: true, revalidate: 0 },
])('pages stay their own and keep their assets while files change, with %j', { timeout: 300_000 }, async (options) => {
  const { faults, tally, edits } = await soak({ requests: 1200, requestsPerEdit: 50, options });
  expect(faults).toEqual([]);
  expect(edits).toBeGreaterThan(20);
  for (const outcome of ['page 200', 'fragment 200', 'fail 418', 'stamps with their assets']) {
    expect(tally[outcome], outcome).toBeGreaterThan(20);
  }
});

test('visitors who leave, loads that never end and readers that stall leave nothing behind', {
  timeout: 300_000,
}, async () => {
  const { faults, tally } = await soakWaiting({ crowds: 1 });
  expect(faults).toEqual([]);
  expect(Object.keys(tally)).toHaveLength(6);
});
