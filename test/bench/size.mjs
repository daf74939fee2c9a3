// All the JavaScript of a page, minified and gzipped.
import vengeance from '../../dist/index.js';
import { gzippedScripts, PAGES } from './page-size.mjs';

for (const { name, title, atMost } of PAGES) {
  const bytes = gzippedScripts(vengeance, name);
  const verdict = atMost === undefined ? '' : `; target at most ${atMost}: ${bytes > atMost ? 'MISSED' : 'met'}`;
  console.log(`  ${title}\n    ${bytes} bytes${verdict}`);
  if (bytes > atMost) process.exitCode = 1;
}
