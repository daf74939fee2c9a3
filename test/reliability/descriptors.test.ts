import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { md, project } from '../support/project.ts';

const ENTRY = pathToFileURL(path.resolve(import.meta.dirname, '../../dist/index.js'));

// For each count of free descriptors, it compiles a new style while the rest are held, and again when they are back.
const PROGRAM = `
  import fs from 'node:fs';
  import vengeance from '${ENTRY}';

  const views = vengeance({ views: 'views', dev: true });
  const render = () => views.renderModule('ui.a').match(/order: (\\d+)/)?.[1];
  render();
  const results = [];
  for (let free = 0; free <= 16; free++) {
    fs.writeFileSync('modules/_order.scss', '$n: ' + free + ';');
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
    results.push([starved, render()]);
  }
  console.log(JSON.stringify(results));`;

test.skipIf(process.platform === 'win32')(
  'Sass with too few file descriptors fails, and works when they are back',
  () => {
    const { root } = project({
      'program.mjs': PROGRAM,
      'modules/_order.scss': '$n: 99;',
      'modules/ui/a.md': md({ Style: '@use "order";\np { order: order.$n; }', Template: 'p' }),
    });
    const command = ['-c', 'ulimit -n 128 && exec "$0" program.mjs', process.execPath];
    const { status, stdout, stderr } = spawnSync('sh', command, { cwd: root, encoding: 'utf8' });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });

    const results = JSON.parse(stdout);
    for (const [free, [starved, afterwards]] of results.entries()) {
      expect(['EMFILE', String(free)]).toContain(starved);
      expect(afterwards).toBe(String(free));
    }
    expect([results[2][0], results[16][0]]).toEqual(['EMFILE', '16']);
  },
);
