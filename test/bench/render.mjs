// Three whole pages and two fragments, from locals to bytes, against each peer and against string code written by hand.
import { duration, race, report, spread, summarize } from './harness.mjs';
import { LOCALS, WITH_LAYOUT } from './pages/data.mjs';
import { ENGINES } from './pages/engines.mjs';
import { assertSameHtml } from './same-html.mjs';

const PAGE_MS = 10_000;
const TARGETS = { Pug: { atLeast: 1.2 }, 'By hand': { atLeast: 0.9 } };

const names = Object.keys(ENGINES);
const pug = names.indexOf('Pug');
const engines = [];
for (const name of names) engines.push(await ENGINES[name]());

const pages = Object.entries(LOCALS).flatMap(([page, locals]) => {
  const renders = engines.map((engine) => engine(page));
  for (const render of renders) assertSameHtml(render(locals), renders[0](locals));
  // A joined string is not flat until it is read, so making bytes is timed too.
  const times = race(
    renders.map((render) => () => Buffer.from(render(locals))),
    PAGE_MS,
  );
  console.log(`  The page "${page}", speed against Pug`);
  for (const [index, name] of names.entries()) {
    const { ratio, ours } = summarize(times[index], times[pug]);
    console.log(`    ${name.padEnd(14)} ${spread(ratio)}; ${duration(ours)}`);
  }
  if (WITH_LAYOUT.includes(page)) return [times];
  report(`The fragment "${page}", speed against: Pug`, summarize(times[0], times[pug]), { atLeast: 1 });
  return [];
});

const rounds = Math.min(...pages.map(([times]) => times.length));
const means = names.map((_name, engine) =>
  Array.from({ length: rounds }, (_none, round) =>
    Math.cbrt(pages.reduce((product, times) => product * times[engine][round], 1)),
  ),
);
for (const [index, name] of [...names.entries()].slice(1)) {
  const speed = summarize(means[0], means[index]);
  report(`Geometric mean of the whole pages, speed against: ${name}`, speed, TARGETS[name] ?? { atLeast: 1 });
}
