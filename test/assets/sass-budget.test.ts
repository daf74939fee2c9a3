import v8 from 'node:v8';
import { expect, test, vi } from 'vitest';
import { TimeBudget } from '../../src/assets/styles/sass-budget.ts';
import { thrownBy } from '../support/project.ts';

/** A heap of this size gives a first turn of 100 ms, whatever the limit. */
const HEAP = 15_000_000 / 0.7;

/** A compile that takes a fifth of the heap in its first turn, and ends if it gets a second. */
function compileWith(processorMilliseconds) {
  const heap = { heap_size_limit: HEAP, used_heap_size: 0 };
  vi.spyOn(v8, 'getHeapStatistics').mockImplementation(() => ({ ...heap }));
  const usage = vi.spyOn(process, 'cpuUsage').mockImplementation(() => {
    heap.used_heap_size = HEAP / 5;
    return { user: processorMilliseconds * 1000, system: 0 };
  });
  const budget = new TimeBudget(60_000);
  budget.expectLoop();
  return budget.spend(() => {
    while (usage.mock.calls.length < 2);
    return 'css';
  });
}

test('a loop gets a longer turn where the heap has room for it', () => {
  expect(compileWith(100)).toBe('css');
});

test('a loop gets none where it would fill the heap once the machine is less busy', () => {
  expect(thrownBy(() => compileWith(25))).toMatchObject({ wasFillingHeap: true });
});
