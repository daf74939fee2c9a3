// Times rivals in turns, in rounds short enough that a busy machine disturbs few of them.
const ROUND_MS = 4;
const WARM_UP_MS = 400;
const MEASURE_MS = 3000;
const FEWEST_ROUNDS = 31;

/** Results land here, so that the compiler cannot drop the work that makes them. */
const kept = [undefined];

/** The processor time that this process has used, in milliseconds. */
export function processorTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Milliseconds for one call, as the mean of `calls` calls. */
function timeOf(action, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) kept[0] = action();
  return (performance.now() - start) / calls;
}

/** Warms `action` up, and gives the least time that a call took. By processor time, which a busy machine doesn't cut. */
function warmUp(action) {
  let least = Number.POSITIVE_INFINITY;
  for (let calls = 1, end = processorTime() + WARM_UP_MS; processorTime() < end; ) {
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

/**
 * Times synchronous functions in turns, and gives the milliseconds of one call in each round, for each function.
 * Their order is shuffled each round, so that none always pays for the garbage of the same neighbour.
 */
export function race(actions, milliseconds = MEASURE_MS) {
  const costs = actions.map(warmUp);
  // All get turns of one length, or the longest would be interrupted most often.
  const turn = Math.max(ROUND_MS, ...costs);
  const sides = actions.map((action, side) => ({ action, calls: Math.round(turn / costs[side]), times: [] }));
  const end = performance.now() + milliseconds;
  for (let round = 0; round < FEWEST_ROUNDS || performance.now() < end; round++) {
    for (const { action, calls, times } of shuffled(sides)) times.push(timeOf(action, calls));
  }
  return sides.map(({ times }) => times);
}

export function shuffled(items) {
  const left = [...items];
  return items.map(() => left.splice(Math.floor(Math.random() * left.length), 1)[0]);
}

/** How many times as fast `ours` is. */
export function compare(ours, peer) {
  return summarize(...race([ours, peer]));
}

/** How many times the cost of `base` that of `measured` is, from the milliseconds of each round. */
export function costOf(measured, base) {
  return { ...summarize(measured, base), ratio: summarize(base, measured).ratio };
}

export function duration(milliseconds) {
  const [unit, scale] = milliseconds >= 1 ? ['ms', 1] : milliseconds >= 1e-3 ? ['µs', 1e3] : ['ns', 1e6];
  return `${Number((milliseconds * scale).toPrecision(3))} ${unit}`;
}

export function spread({ low, median, high }) {
  return `${median.toFixed(2)}× (${low.toFixed(2)} to ${high.toFixed(2)})`;
}

/** Says whether a figure meets its target, if it has one. A miss fails the run. */
export function verdict(figure, { atLeast, atMost } = {}) {
  const target = [atLeast && `at least ${atLeast}`, atMost && `at most ${atMost}`].filter(Boolean).join(' and ');
  const isMet = figure >= (atLeast ?? 0) && figure <= (atMost ?? Number.POSITIVE_INFINITY);
  if (!isMet) process.exitCode = 1;
  return target && `; target ${target}: ${isMet ? 'met' : 'MISSED'}`;
}

/** Prints one comparison: its median and the middle half of its rounds. */
export function report(title, { ratio, ours, peer }, target, unit = duration) {
  console.log(`  ${title}\n    ${spread(ratio)}; ${unit(ours)} against ${unit(peer)}${verdict(ratio.median, target)}`);
}
