import { expect, test } from 'vitest';
import { generateView } from '../pug/generator/views.ts';
import { renderers, sampleLocals } from '../pug/support.ts';
import { md, project } from '../support/project.ts';
import { warnings } from '../support/site.ts';

const COUNT = Number(process.env.PUG_VIEWS ?? 50);
const FIRST_SEED = Number(process.env.PUG_SEED ?? 0);
const BATCH = 50;

const TEMPLATE = 'section\n  block\n  div\n    block';
const starts = Array.from({ length: Math.ceil(COUNT / BATCH) }, (_, index) => FIRST_SEED + index * BATCH);

test.for(starts)(`in ${BATCH} generated views from seed %i, a slot is a mixin's block`, (start) => {
  // Pug's parser complains of a second list of attributes.
  warnings();
  let compared = 0;
  for (let seed = start; seed < start + BATCH; seed++) {
    const { files, options } = generateView(seed, 'm.ui.twice');
    const top = 'layout.pug' in files ? 'layout.pug' : 'index.pug';
    // Both get the definition, since Pug indents text at the very top of a file in its own way.
    files[top] = `mixin twice\n${TEMPLATE.replace(/^/gm, '  ')}\n${files[top]}`;
    // Slot content has an output of its own, so `pug_html` is not the page's.
    const source = JSON.stringify(files).replaceAll('pug_html.length', '0');
    const withMixin = JSON.parse(source.replaceAll('m.ui.twice', '+twice'));
    const withModule = { ...JSON.parse(source), 'modules/ui/twice.md': md({ Template: TEMPLATE }) };

    const settings = { pretty: options.pretty, filters: options.filters };
    let expected: string;
    try {
      expected = renderers(project(withMixin).root, settings).theirs('index.pug', sampleLocals());
    } catch {
      continue;
    }
    expect(renderers(project(withModule).root, settings).ours('index.pug', sampleLocals()), `seed ${seed}`).toBe(
      expected,
    );
    compared++;
  }
  expect(compared).toBeGreaterThan(BATCH * 0.7);
});
