// Three pages made of modules, from locals to bytes, against each peer and against string code written by hand.
import { duration, race, report, spread, summarize } from './harness.mjs';
import { LOCALS } from './pages/data.mjs';
import { ENGINES } from './pages/engines.mjs';
import { assertSameHtml } from './same-html.mjs';

const PAGE_MS = 10_000;
const TARGETS = { Pug: { atLeast: 1.2 }, 'By hand': { atLeast: 0.95 } };

const names = Object.keys(ENGINES);
const engines = [];
for (const name of names) engines.push(await ENGINES[name]());

const pages = Object.entries(LOCALS).map(([page, locals]) => {
  const renders = engines.map((engine) => engine(page));
  for (const render of renders) assertSameHtml(render(locals), renders[0](locals));
  // A joined string is not flat until it is read, so making bytes is timed too.
  const times = race(
    renders.map((render) => () => Buffer.from(render(locals))),
    PAGE_MS,
  );
  console.log(`  The page "${page}", speed against Pug`);
  for (const [index, name] of names.entries()) {
    const { ratio, ours } = summarize(times[index], times[names.indexOf('Pug')]);
    console.log(`    ${name.padEnd(14)} ${spread(ratio)}; ${duration(ours)}`);
  }
  return times;
});

const rounds = Math.min(...pages.map(([times]) => times.length));
const means = names.map((_name, engine) =>
  Array.from({ length: rounds }, (_none, round) =>
    Math.cbrt(pages.reduce((product, times) => product * times[engine][round], 1)),
  ),
);
for (const [index, name] of [...names.entries()].slice(1)) {
  report(`Geometric mean, speed against: ${name}`, summarize(means[0], means[index]), TARGETS[name] ?? { atLeast: 1 });
}
