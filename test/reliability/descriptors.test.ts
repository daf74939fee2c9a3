import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { md, project } from '../support/project.ts';

const ENTRY = pathToFileURL(path.resolve(import.meta.dirname, '../../dist/index.js'));

// For each count of free descriptors, it compiles an edit while the rest are held, and again when they are back.
const program = (file, counts) => `
  import fs from 'node:fs';
  import vengeance from '${ENTRY}';

  const views = vengeance({ views: 'views', dev: true });
  const render = () => views.renderModule('ui.a').match(/order: (\\d+)/)?.[1];
  const text = fs.readFileSync('${file}', 'utf8');
  views.renderModule('ui.first');
  const results = {};
  for (const free of [${counts}]) {
    fs.writeFileSync('${file}', text.replace('99', free));
    const held = [];
    try {
      for (;;) held.push(fs.openSync('program.mjs'));
    } catch {}
    for (const descriptor of held.splice(0, free)) fs.closeSync(descriptor);
    let starved;
    try {
      starved = render();
    } catch (error) {
      starved = error.message.includes('EMFILE') ? 'EMFILE' : error.message;
    }
    for (const descriptor of held) fs.closeSync(descriptor);
    results[free] = [starved, render()];
  }
  console.log(JSON.stringify(results));`;

function run(files) {
  const command = ['-c', 'ulimit -n 128 && exec "$0" program.mjs', process.execPath];
  const { status, stdout, stderr } = spawnSync('sh', command, { cwd: project(files).root, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

describe.skipIf(process.platform === 'win32')('with too few file descriptors', () => {
  test('Sass fails, and works when they are back', () => {
    const results = run({
      'program.mjs': program('modules/_order.scss', [...Array(17).keys()]),
      'modules/_order.scss': '$n: 99;',
      'modules/ui/first.md': md({ Template: 'm.ui.a' }),
      'modules/ui/a.md': md({ Style: '@use "order";\np { order: order.$n; }', Template: 'p' }),
    });
    for (const [free, [starved, afterwards]] of Object.entries(results)) {
      expect(['EMFILE', free]).toContain(starved);
      expect(afterwards).toBe(free);
    }
    expect([results[2][0], results[16][0]]).toEqual(['EMFILE', '16']);
  });

  test("esbuild's worker is not waited for, and starts when they are back", () => {
    const results = run({
      'program.mjs': program('modules/ui/a.md', [2]),
      'modules/ui/first.md': md({ Template: 'p' }),
      'modules/ui/a.md': md({ Scripts: 'console.log({ order: 99 });', Template: 'p' }),
    });
    expect(results).toEqual({ 2: ['EMFILE', '2'] });
  });
});
