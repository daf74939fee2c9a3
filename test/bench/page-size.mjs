import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

const LIVE = fileURLToPath(new URL('live', import.meta.url));

/**
 * Each is a view of `live/` and any module of the same name. `atMost` is the size in bytes that a test holds it to,
 * and the benchmark's target.
 */
export const PAGES = [
  { name: 'notice', title: 'A static page', atMost: 0 },
  { name: 'counter', title: 'A counter', atMost: 4000 },
  { name: 'list', title: 'A keyed list, with add and remove', atMost: 4700 },
  { name: 'stepper', title: 'A counter with a setup fence, a bound input and a live class', atMost: 4500 },
  { name: 'todos', title: 'A keyed list with the same three' },
  { name: 'frame', title: 'A frame', atMost: 6500 },
  { name: 'frame-history', title: 'A frame with `history`', atMost: 6800 },
  {
    name: 'frame-everything',
    title: 'Frames with `history`, `src`, `refresh` and `$store`',
    atMost: 7168,
  },
];

/** The bytes of JavaScript that a page runs in production, in a site that has no other page. */
export function gzippedScripts(vengeance, name) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vengeance-size-'));
  try {
    // Among the other views, those with frames would add their code to the bundle of every benchmark.
    const home = name.startsWith('frame') ? 'frames' : 'views';
    fs.copyFileSync(path.join(LIVE, home, `${name}.pug`), path.join(folder, 'index.pug'));
    const views = vengeance({ views: folder, modules: path.join(LIVE, 'modules'), assetBase: '', dev: false });
    const scripts = [...views.renderFile('index').matchAll(/<script([^>]*)>(.*?)<\/script>/gs)]
      .filter(([, attributes]) => !attributes.includes('application/json'))
      .map(([, attributes, inline]) => (attributes.includes('src=') ? views.js().code : inline));
    return scripts.reduce(
      (bytes, code) => bytes + Math.max(gzipSync(code).length, gzipSync(code, { level: 9 }).length),
      0,
    );
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
