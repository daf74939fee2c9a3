import { expect, test } from 'vitest';
import { describeInBrowser } from '../support/browser.ts';
import { warnings } from '../support/site.ts';
import { Account, LOCALS, SECRET } from './generate/data.ts';
import { play, watchStart } from './generate/in-page.ts';
import { expectedSteps } from './generate/oracle.ts';
import { generateSample } from './generate/sample.ts';
import { DELIVERIES, visit } from './support.ts';

// BINDING_SEED=1000 BINDING_COUNT=2000 tries other samples. With a count of 1, that one is tried on every kind of page.
const FIRST_SEED = Number(process.env.BINDING_SEED ?? 0);
const COUNT = Number(process.env.BINDING_COUNT ?? 80);
const PER_PAGE = 20;
const CHANGES = 12;

const KINDS = [false, true].flatMap((pretty) => Object.keys(DELIVERIES).map((delivery) => ({ delivery, pretty })));
const pages = Array.from({ length: Math.max(KINDS.length, Math.ceil(COUNT / PER_PAGE)) }, (_, index) => {
  const start = (index * PER_PAGE) % (Math.ceil(COUNT / PER_PAGE) * PER_PAGE);
  return { ...KINDS[index % KINDS.length], first: FIRST_SEED + start, count: Math.min(PER_PAGE, COUNT - start) };
});

describeInBrowser('generated modules show what the server would render, and send no secret', (open) => {
  test.for(pages)('$count from seed $first, $delivery, pretty: $pretty', async ({ first, count, delivery, pretty }) => {
    // Arguments that a module never reads are meant, and warned of.
    warnings();
    const samples = Array.from({ length: count }, (_, index) => generateSample(first + index));
    const each = (make) => Object.fromEntries(samples.map((sample) => [sample.namespace, make(sample)]));
    // Awkward values fit no declared type.
    const options = { validate: false, pug: { pretty } };
    const plays = expectedSteps(samples, CHANGES, options);

    const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
    const way = DELIVERIES[delivery];
    const { page, origin, get, errors } = await visit(
      () => open({ timezoneId: timeZone }),
      {},
      {
        body: samples.flatMap(({ view }) => view).join('\n'),
        files: Object.assign({}, ...samples.map(({ files }) => files)),
        locals: {
          ...LOCALS,
          states: each(({ makeState }) => makeState()),
          $store: each(() => ({ count: 0, account: new Account(new Account()) })),
        },
        delivery: { ...way, options: { ...way.options, ...options, revalidate: Infinity } },
        goto: false,
      },
    );
    const { status, text: served } = await get('/index');
    expect(status, served).toBe(200);
    const script = delivery === 'bundled' ? (await get('/vengeance.js')).text : '';
    expect.soft((served + script).match(new RegExp(`.{0,80}${SECRET}.{0,20}`, 'g'))).toBeNull();

    await page.addInitScript(watchStart);
    await page.goto(`${origin}/index`);
    const { faults, visibleChanges } = await page.evaluate(play, { plays, served, isPretty: pretty });
    const reports = faults.map(({ namespace, fault }) => {
      const { files = {}, stateCode = '' } = samples.find((sample) => sample.namespace === namespace) ?? {};
      return [`FAULT ${namespace}: ${fault}`, ...Object.entries(files).flat(), stateCode].join('\n');
    });
    if (reports.length > 0) expect.fail(reports.join('\n\n'));
    expect(errors).toEqual([]);
    if (count === PER_PAGE) expect(visibleChanges).toBeGreaterThan((count * CHANGES) / 8);
  });
});
