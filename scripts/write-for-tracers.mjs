// A tracer, such as @vercel/nft, copies to a deploy only what it can find without running the code. The two files
// written here never run. They show it what the engine loads late, or hands to esbuild by a path.
import fs from 'node:fs';
import path from 'node:path';
import { LATE_PACKAGES } from '../dist/files/lazy.js';

const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));

const forBrowsers = ['client', 'schema/runtime'].flatMap((folder) =>
  fs
    .readdirSync(path.join('dist', folder), { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .map((name) => `./${folder}/${name.replaceAll(path.sep, '/')}`),
);

/** The files that a package exports under the condition `module-sync`. */
function syncTargets(exported, isSync = false) {
  if (typeof exported === 'string') return isSync && /\.m?js$/.test(exported) ? [exported] : [];
  return Object.entries(exported ?? {}).flatMap(([key, inner]) => syncTargets(inner, isSync || key === 'module-sync'));
}

// Node takes those files from 20.19 on, but @vercel/nft only from 22 on. Packages cannot be asked for them by name, so
// they are named by where they stand beside Vengeance, as npm and Yarn install them, and as pnpm does.
const missedOnNode20 = Object.entries(readJson('package-lock.json').packages)
  .filter(([folder, { dev }]) => folder && !dev && fs.existsSync(folder))
  .flatMap(([folder]) =>
    syncTargets(readJson(`${folder}/package.json`).exports).map((file) =>
      path.posix.join(folder.split('node_modules/').at(-1), file),
    ),
  )
  .flatMap((file) => [`../../${file}`, `../../../../node_modules/${file}`]);

const write = (file, lines) => fs.writeFileSync(file, `${[...new Set(lines)].join('\n')}\n`);

write('dist/for-tracers.js', [
  ...['./for-tracers.cjs', ...forBrowsers.sort()].map((file) => `import '${file}';`),
  ...missedOnNode20.map((file) => `new URL('${file}', import.meta.url);`),
]);
write(
  'dist/for-tracers.cjs',
  LATE_PACKAGES.map((name) => `require('${name}');`),
);
