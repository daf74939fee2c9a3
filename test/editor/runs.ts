/** The settings of a property test. For a longer run: EDIT_RUNS=2000 EDIT_SEED=2 npx vitest run test/editor/pug */
export function runsOf(numRuns, seed) {
  return { numRuns: Number(process.env.EDIT_RUNS ?? numRuns), seed: Number(process.env.EDIT_SEED ?? seed) };
}
