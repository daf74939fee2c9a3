import fc from 'fast-check';
import { expect, test } from 'vitest';
import { site } from '../support/site.ts';
import { generateSite } from './generate.ts';
import { covers, recordingLocals } from './recording.ts';

const RUNS = 100;
const choices = fc.infiniteStream(fc.noBias(fc.nat()), { noHistory: true });

/** What `inspect` says of each random site, and what two renders of it read, with opposite conditions. */
function forAllSites({ seed, plain }, check) {
  const property = fc.property(choices, (numbers) => {
    const files = generateSite((limit) => numbers.next().value % limit, plain);
    const { views, render } = site(files);
    const recorded = [0, 1].flatMap((flip) => {
      const { locals, read } = recordingLocals(flip);
      render(locals);
      return [...read];
    });
    check(views.inspect('index').reads, [...new Set(recorded)], Object.entries(files).flat().join('\n'));
  });
  fc.assert(property, { seed, numRuns: RUNS, endOnFailure: true });
}

test.each([
  { name: 'any code', seed: 1, plain: false },
  { name: 'code that can be followed', seed: 2, plain: true },
])('every path that a render reads is covered, in $name', (kind) => {
  let paths = 0;
  let underStars = 0;
  forAllSites(kind, (reads, recorded, source) => {
    expect(reads, source).not.toContain('*');
    expect(
      recorded.filter((path) => !covers(reads, path)),
      source,
    ).toEqual([]);
    const exact = reads.filter((path) => !path.endsWith('*'));
    paths += recorded.length;
    underStars += recorded.filter((path) => !covers(exact, path)).length;
  });
  // Stars would cover anything, so most paths have to be named.
  expect(paths).toBeGreaterThan(RUNS * 20);
  expect(underStars / paths).toBeLessThan(kind.plain ? 0.05 : 0.5);
});
