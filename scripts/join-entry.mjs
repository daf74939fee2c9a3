// Joins the modules behind dist/index.js into that file. Node takes twice as long to find and link them one by one.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const dist = path.resolve('dist');
const fromDist = (file) => `./${path.relative(dist, file).replaceAll(path.sep, '/')}`;

const inPlace = {
  name: 'in-place',
  setup({ onResolve, onLoad }) {
    // The command runs the separate modules, and there must be one `VengeanceError` for both. A tracer can
    // follow the list of packages in `lazy.js` only as it is written.
    onResolve({ filter: /\/diagnostics\/|\/lazy\.js$/ }, ({ path: written, resolveDir }) => ({
      path: fromDist(path.resolve(resolveDir, written)),
      external: true,
    }));
    // A module finds its neighbours, such as the browser's code, from where it stood.
    onLoad({ filter: /\.js$/ }, ({ path: file }) => {
      const url = `new URL(${JSON.stringify(fromDist(file))}, import.meta.url).href`;
      return { contents: fs.readFileSync(file, 'utf8').replaceAll('import.meta.url', url) };
    });
  },
};

await build({
  entryPoints: ['dist/index.js'],
  outfile: 'dist/index.js',
  allowOverwrite: true,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  plugins: [inPlace],
});
