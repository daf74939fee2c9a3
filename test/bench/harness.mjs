// Times rivals in turns, in rounds short enough that a busy machine disturbs few of them.
const ROUND_MS = 4;
const WARM_UP_MS = 400;
const MEASURE_MS = 3000;
const FEWEST_ROUNDS = 31;

/** Results land here, so that the compiler cannot drop the work that makes them. */
const kept = [undefined];

/** Milliseconds for one call, as the mean of `calls` calls. */
function timeOf(action, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) kept[0] = action();
  return (performance.now() - start) / calls;
}

/** Warms `action` up, and gives the least time that a call took. */
function warmUp(action) {
  let least = Number.POSITIVE_INFINITY;
  for (let calls = 1, end = performance.now() + WARM_UP_MS; performance.now() < end; ) {
    least = Math.min(least, timeOf(action, calls));
    calls = Math.min(calls * 2, Math.ceil(ROUND_MS / least));
  }
  return least;
}

function quartiles(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => sorted[Math.round((sorted.length - 1) * share)]);
  return { low, median, high };
}

/** From the milliseconds of each round, wherever they were timed. A ratio above 1 means that `ours` is faster. */
export function summarize(ours, peer) {
  return {
    ratio: quartiles(ours.map((time, round) => peer[round] / time)),
    ours: quartiles(ours).median,
    peer: quartiles(peer).median,
  };
}

/** Times two synchronous functions. They swap places each round, so that neither always pays for the other's garbage. */
export function compare(ours, peer) {
  const costs = [ours, peer].map(warmUp);
  // Both sides get turns of one length, or the longer would be interrupted more often.
  const turn = Math.max(ROUND_MS, ...costs);
  const sides = [ours, peer].map((action, side) => ({ action, calls: Math.round(turn / costs[side]), times: [] }));
  for (let round = 0, end = performance.now() + MEASURE_MS; round < FEWEST_ROUNDS || performance.now() < end; round++) {
    for (const { action, calls, times } of round % 2 ? sides.toReversed() : sides) times.push(timeOf(action, calls));
  }
  return summarize(sides[0].times, sides[1].times);
}

/** The same for functions that give HTML. A joined string is not flat until it is read, so making bytes is timed too. */
export function compareHtml(ours, peer) {
  if (!Buffer.from(ours()).equals(Buffer.from(peer()))) throw new Error('The two sides give different bytes.');
  return {
    string: compare(ours, peer),
    bytes: compare(
      () => Buffer.from(ours()),
      () => Buffer.from(peer()),
    ),
  };
}

function duration(milliseconds) {
  const [unit, scale] = milliseconds >= 1 ? ['ms', 1] : milliseconds >= 1e-3 ? ['µs', 1e3] : ['ns', 1e6];
  return `${Number((milliseconds * scale).toPrecision(3))} ${unit}`;
}

/** Prints one comparison. A median outside the target fails the run. */
export function report(title, { ratio, ours, peer }, { atLeast, atMost } = {}) {
  const [low, median, high] = [ratio.low, ratio.median, ratio.high].map((number) => number.toFixed(2));
  const target = [atLeast && `at least ${atLeast}`, atMost && `at most ${atMost}`].filter(Boolean).join(' and ');
  const isMet = ratio.median >= (atLeast ?? 0) && ratio.median <= (atMost ?? Number.POSITIVE_INFINITY);
  const verdict = target && `; target ${target}: ${isMet ? 'met' : 'MISSED'}`;
  console.log(`  ${title}\n    ${median}× (${low} to ${high}); ${duration(ours)} against ${duration(peer)}${verdict}`);
  if (!isMet) process.exitCode = 1;
}
