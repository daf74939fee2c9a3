import { describe, expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { warnings } from '../support/site.ts';
import { generateView } from './generator/views.ts';
import { renderers, sameAsPug, sampleLocals } from './support.ts';

// For a longer run: PUG_VIEWS=5000 PUG_SEED=1000 npx vitest run test/pug/generated
const COUNT = Number(process.env.PUG_VIEWS ?? 300);
const FIRST_SEED = Number(process.env.PUG_SEED ?? 0);
const BATCH = 50;

const starts = Array.from({ length: Math.ceil(COUNT / BATCH) }, (_, index) => FIRST_SEED + index * BATCH);

function outcome(render) {
  try {
    return { html: render('index.pug', sampleLocals()) };
  } catch (error) {
    return { error };
  }
}

test.for(starts)(`${BATCH} generated views from seed %i give Pug's bytes`, (start) => {
  // Pug's parser complains of a second list of attributes.
  warnings();
  let rendered = 0;
  for (let seed = start; seed < start + BATCH; seed++) {
    const { files, options } = generateView(seed);
    const { theirs, ours } = renderers(project(files).root, options);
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

describe('what the generator once found', () => {
  sameAsPug({
    'a constant class beside a bare one': 'p(class=["<", "b"], class)',
    'a doctype within a loop over an object': 'doctype\neach x in map\n  input(checked)\n  doctype xml',
    'a textarea within such a loop within pre': 'pre\n  each x in map\n    p\n      | a\n      | b\n    textarea',
  });
  sameAsPug({ 'html as the first tag, in such a loop': 'each x in map\n  html' }, { options: { doctype: 'html' } });
});
