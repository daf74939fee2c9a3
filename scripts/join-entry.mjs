// Joins the modules behind dist/index.js into that file. Node takes twice as long to find and link them one by one.
// It also writes both entries as CommonJS, for loaders that cannot require an ES module, such as Jest's.
import fs from 'node:fs';
import path from 'node:path';
import { build, transform } from 'esbuild';
import './write-for-tracers.mjs';

const dist = path.resolve('dist');
const fromDist = (file) => `./${path.relative(dist, file).replaceAll(path.sep, '/')}`;
const SHARED = { bundle: true, packages: 'external', platform: 'node' };

/** A module finds its neighbours, such as the browser's code, from where it stood. */
const keepAddresses = (distUrl) => ({
  name: 'keep-addresses',
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, async ({ path: file }) => {
      const url = `new URL(${JSON.stringify(fromDist(file))}, ${distUrl}).href`;
      // esbuild finds the expression, and leaves the same words alone where they stand in a message.
      const { code } = await transform(fs.readFileSync(file, 'utf8'), { define: { 'import.meta.url': 'v$ownUrl' } });
      return { contents: code.replaceAll('v$ownUrl', url) };
    });
  },
});

/**
 * The command runs the separate modules, and there must be one `VengeanceError` for both.
 * `installed.js` must run before any dependency does.
 */
const keepApart = {
  name: 'keep-apart',
  setup({ onResolve }) {
    onResolve({ filter: /\/diagnostics\/|\/files\/installed\.js$/ }, ({ path: written, resolveDir }) => ({
      path: fromDist(path.resolve(resolveDir, written)),
      external: true,
    }));
  },
};

/**
 * In a sandbox our code runs beside the test, so that templates see its globals and its clock. What the engine needs
 * for itself is Node's own: jsdom lacks some of these, fake timers stop others, and Jest cannot load every package.
 */
const FROM_OUTSIDE = `'use strict';
const outside = require('node:vm').runInThisContext('globalThis');
const { URL, TextDecoder, TextEncoder, structuredClone, performance, queueMicrotask } = outside;
const { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate } = outside;
const distUrl = require('node:url').pathToFileURL(__dirname).href;
const requireInside = require;
require = outside.process.getBuiltinModule('node:module').createRequire(__filename);`;

/** Apps register filters on the `pug` that their own loader gives them. */
const sharePug = {
  name: 'share-pug',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]files[\\/]lazy\.js$/ }, ({ path: file }) => ({
      contents: fs
        .readFileSync(file, 'utf8')
        .replace('require(name)', "(name === 'pug' ? requireInside : require)(name)")
        .replace('import.meta.url', '__filename'),
    }));
  },
};

await build({
  ...SHARED,
  entryPoints: ['dist/index.js'],
  outfile: 'dist/commonjs/sandboxed-index.cjs',
  format: 'cjs',
  banner: { js: FROM_OUTSIDE },
  plugins: [sharePug, keepAddresses('distUrl')],
});

await build({
  ...SHARED,
  entryPoints: ['dist/client/index.js'],
  outfile: 'dist/commonjs/sandboxed-client.cjs',
  format: 'cjs',
});

await build({
  ...SHARED,
  entryPoints: ['dist/index.js'],
  outfile: 'dist/index.js',
  allowOverwrite: true,
  format: 'esm',
  // A tracer follows an address, and Node loads nothing for it.
  footer: { js: "new URL('./for-tracers.js', import.meta.url);" },
  plugins: [keepApart, keepAddresses('import.meta.url')],
});
