import { expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { generateView } from './generator/views.ts';
import { renderers, sampleLocals } from './support.ts';

// For a longer run: PUG_VIEWS=5000 PUG_SEED=1000 npx vitest run test/pug/generated
const COUNT = Number(process.env.PUG_VIEWS ?? 300);
const FIRST_SEED = Number(process.env.PUG_SEED ?? 0);
const BATCH = 50;

const filters = { upper: (text) => text.toUpperCase() };
const starts = Array.from({ length: Math.ceil(COUNT / BATCH) }, (_, index) => FIRST_SEED + index * BATCH);

function outcome(render) {
  try {
    return { html: render('index.pug', sampleLocals()) };
  } catch (error) {
    return { error };
  }
}

test.for(starts)(`${BATCH} generated views from seed %i give Pug's bytes`, (start) => {
  let rendered = 0;
  for (let seed = start; seed < start + BATCH; seed++) {
    const { files, options } = generateView(seed);
    const { theirs, ours } = renderers(project(files).root, { ...options, filters });
    const [expected, actual] = [outcome(theirs), outcome(ours)];
    // Pug takes some code only in production, and we take it always.
    if (expected.error && !actual.error && !outcome((view, locals) => theirs(view, locals, false)).error) continue;
    const listing = Object.entries(files).map(([name, source]) => `--- ${name}\n${source}`);
    const context = [`seed ${seed}`, JSON.stringify(options), ...listing, expected.error ?? actual.error].join('\n');
    expect(actual.html, context).toBe(expected.html);
    if (!expected.error) rendered++;
  }
  // Views that both refuse show little.
  expect(rendered).toBeGreaterThan(BATCH * 0.8);
});
