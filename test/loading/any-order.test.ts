// Generated pages, whose data comes in generated orders. The oracle is the same page with fences that await nothing.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeInBothBrowsers } from '../support/browser.ts';
import { htmlPage, md } from '../support/project.ts';
import { listen, served, site } from '../support/site.ts';
import { COUNTER, deferred, loading, tick } from './support.ts';

const SEED = 6;

function modulesOf(namespace, wait) {
  const fence = `const got = ${wait} load($.n);`;
  const modules = {
    load: loading(fence, 'div= got\n  slot'),
    twice: loading(fence, 'each k in [1, 2]\n  slot(k=k)'),
    live: loading(`const got = ${wait} load($.name);`, 'button(on:click=$.n += got)= $.n\nslot'),
    meta: loading(fence, 'm.head: meta(name=got)'),
    layout: loading(fence, htmlPage('slot')),
    counter: COUNTER,
    toggle: md({ Template: 'button(on:click=$.on = !$.on)\nsection(class={on: $.on}): slot' }),
    bound: md({ Template: `m.${namespace}.live(bind:n=$.n name=$.name)\n  b= $.n\n  slot` }),
    blank: loading(fence, 'slot'),
    spare: md({ Template: `slot\n  button(on:click=$.n++)= $.n\n  m.${namespace}.live(n=3 name=$.name)` }),
    boundary: md({ Template: 'm.await\n  slot\n  i(slot="fallback") Waiting' }),
  };
  return Object.entries(modules).map(([name, text]) => [`modules/${namespace}/${name}.md`, text]);
}
const MODULES = Object.fromEntries([...modulesOf('late', 'await'), ...modulesOf('now', '')]);

/** Each gives its own lines, for a name `n` that is new in each turn. Its children follow the last. */
const PARENTS = [
  (n) => [`m.NS.load(n=${n})`],
  (n) => [`m.NS.twice(n=${n} let:k)`, '  - const outer = turn', '  - { const turn = outer + k'],
  (n) => [`m.NS.live(n=1 name=${n})`],
  (n) => [`m.NS.bound(n=2 name=${n})`],
  () => ['m.NS.toggle'],
  () => ['m.NS.boundary'],
  (n) => [`m.await(value=load(${n}) let:value)`, '  u= value'],
  (n) => [`m.await(value=load(${n}))`, '  i(slot="fallback"): m.NS.counter(n=0)'],
  (n) => [`m.await(value=load(${n}))`, '  i(slot="fallback")', '  i(slot="error")'],
  (n) => [`m.frame(id="f" + ${n})`],
  () => ['each turn in TURNS'],
];
const LEAVES = [
  (n) => [`m.NS.spare(n=4 name=${n})`, '  if true', `    m.NS.blank(n=${n})`],
  (n) => [`p= ${n}`],
  (n) => [`m.NS.counter(n=${n})`],
  (n) => [`m.NS.meta(n=${n})`],
];

const { nodes } = fc.letrec((tie) => ({
  nodes: fc.array(tie('node'), { minLength: 1, maxLength: 3 }),
  node: fc.oneof({ maxDepth: 3, depthSize: 'xlarge' }, fc.record({ lines: fc.constantFrom(...LEAVES) }), {
    weight: 3,
    arbitrary: fc.record({ lines: fc.constantFrom(...PARENTS), children: tie('nodes') }),
  }),
}));

const views = fc.tuple(nodes, fc.boolean()).map(([tree, hasLayout]) => {
  let count = 0;
  const write = ({ lines, children }) => {
    const id = ++count;
    const own = lines(`turn + "n${id}"`);
    const body = [...own, ...(children ?? []).flatMap(write).map((line) => `  ${line}`)];
    if (own.at(-1).includes('{ const')) body.push('  - }');
    if (!own[0].includes('TURNS')) return body;
    return [`- const turns${id} = [turn + "a", turn + "b"]`, `each turn in turns${id}`, ...body.slice(1)];
  };
  const lines = tree.flatMap(write);
  return hasLayout ? ['m.NS.layout(n="layout")', ...lines.map((line) => `  ${line}`)].join('\n') : htmlPage(...lines);
});
const orders = fc.array(fc.nat(), { minLength: 8, maxLength: 8 });

/** A `load` whose calls end one at a time. `order` picks which of those under way is next. */
function inOrder(order) {
  const running = [];
  let turn = 0;
  async function run() {
    await tick();
    running.splice(order[turn++ % order.length] % running.length, 1)[0]();
    if (running.length > 0) run();
  }
  return (name) => {
    const { promise, resolve } = deferred();
    if (running.push(() => resolve(name)) === 1) run();
    return promise;
  };
}

/** Markers and states number their records in the order of rendering, which waiting changes. */
const visible = (html) => html.replace(/<!--.*?-->|<script.*?<\/script>/gs, '');
const AT_ONCE = { load: (name) => name, turn: '' };

/** The files of some generated views, each with both kinds of modules, and two orders for each. */
function generated(numRuns) {
  const samples = fc.sample(fc.tuple(views, orders, orders), { seed: SEED, numRuns });
  const files = samples.flatMap(([view], n) =>
    ['late', 'now'].map((namespace) => [`views/${namespace}${n}.pug`, view.replaceAll('NS', namespace)]),
  );
  return { samples, files: { ...MODULES, ...Object.fromEntries(files) } };
}

test('a page that is waited for is the same in any order, and shows what it would with its data at once', async () => {
  const { samples, files } = generated(30);
  const engine = site(files, { assetBase: '', revalidate: Infinity }).views;
  for (const [n, [view, ...both]] of samples.entries()) {
    const [one, other] = await Promise.all(
      both.map((order) => engine.renderFileAsync(`late${n}`, { load: inOrder(order), turn: '' })),
    );
    expect(one, view).toBe(other);
    expect(visible(one), view).toBe(visible(engine.renderFile(`now${n}`, AT_ONCE)));
  }
});

describeInBothBrowsers('a generated page', (open) => {
  test('that has streamed looks and acts as it does with its data at once', async () => {
    const { samples, files } = generated(10);
    const { app } = served(files, {
      options: { revalidate: Infinity },
      locals: AT_ONCE,
      routes: (app) =>
        app.get('/stream/:n', ({ params: { n } }, res) =>
          res.renderStream(`late${n}`, { load: inOrder(samples[n][1]), turn: '' }),
        ),
    });
    const origin = await listen(app);
    const { page, errors } = await open();
    async function outcome(url) {
      await page.goto(origin + url);
      const [before, after, tags] = await page.evaluate(async () => {
        const before = document.body.innerHTML;
        for (const button of document.querySelectorAll('button')) await button.click();
        await new Promise((resolve) => setTimeout(resolve));
        return [before, document.body.innerHTML, Array.from(document.querySelectorAll('meta'), ({ name }) => name)];
      });
      // A part's tags join the head when it arrives.
      return [visible(before), visible(after), tags.sort()];
    }
    for (const [n, [view]] of samples.entries())
      expect(await outcome(`/stream/${n}`), view).toEqual(await outcome(`/now${n}`));
    expect(errors).toEqual([]);
  });
});
