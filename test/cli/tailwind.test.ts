import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import vengeance from '../../src/index.ts';
import { htmlPage, md } from '../support/project.ts';
import { cliProject } from './support.ts';

test('the commands take `postcss` from their config, and a build has the bytes of the running app', async () => {
  const { run, read, write, at } = cliProject({
    'vengeance.config.mjs': 'export default { postcss: true };',
    'postcss.config.mjs': "export default { plugins: { '@tailwindcss/postcss': {} } };",
    'modules/ui/a.md': md({ Style: ['css', '@import "tailwindcss" source(none);'], Template: 'p.px-7' }),
    'views/index.pug': htmlPage('m.ui.a'),
  });
  fs.symlinkSync(path.resolve(import.meta.dirname, '../package/tools/node_modules'), at('node_modules'));
  expect(await run('build', '--out', 'out')).toMatchObject({ code: 0 });
  const views = vengeance({ views: at('views'), dev: false, postcss: true });
  onTestFinished(() => views.close());
  expect(views.css().code).toContain('.px-7{');
  expect(read('out/assets/vengeance.css')).toBe(views.css().code);

  write('modules/ui/a.md', md({ Style: ['css', '@reference "tailwindcss";\na { @apply no-such }'] }));
  const { code, stdout, stderr } = await run('check', '--json');
  expect({ code, stderr }).toEqual({ code: 1, stderr: '' });
  expect(JSON.parse(stdout).problems).toMatchObject([{ code: 'STYLE_ERROR', line: 4, column: 12 }]);
});
