// All the JavaScript of a page, minified and gzipped.
import vengeance from '../../dist/index.js';
import { gzippedScripts, PAGES } from './page-size.mjs';

for (const { name, title, atMost: target } of PAGES) {
  const bytes = gzippedScripts(vengeance, name);
  const verdict = target === undefined ? '' : `; target at most ${target}: ${bytes > target ? 'MISSED' : 'met'}`;
  console.log(`  ${title}\n    ${bytes} bytes${verdict}`);
  if (bytes > target) process.exitCode = 1;
}
