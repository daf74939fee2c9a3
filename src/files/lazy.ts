import { runInThisContext } from 'node:vm';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';

// Inside Jest, an import of `node:module` gives a loader that cannot require an ES module. This one is Node's own.
const { createRequire } = (runInThisContext('process') as NodeJS.Process).getBuiltinModule('node:module');
const require = createRequire(import.meta.url);

export { require as nodeRequire };

/**
 * Every package that is loaded late, here or in a worker. A tracer, such as `@vercel/nft`, copies to a deploy only
 * what it can find without running the code, so the build writes these names into a file that it can follow.
 */
export const LATE_PACKAGES = [
  '@jridgewell/gen-mapping',
  '@jridgewell/trace-mapping',
  '@sveltejs/acorn-typescript',
  'acorn',
  'acorn-walk',
  'ajv-formats/dist/formats.js',
  'ajv/dist/2020.js',
  'ajv/dist/standalone/index.js',
  'cheerio',
  'constantinople',
  'esbuild',
  'import-meta-resolve',
  'jsonc-parser',
  'juice/client',
  'magic-string',
  'markdown-it',
  'picomatch',
  'postcss',
  'postcss-load-config',
  'postcss-scss',
  'postcss-selector-parser',
  'postcss-value-parser',
  'pug',
  'pug-filters',
  'pug-lexer',
  'sass',
  'sass-1',
  'terser',
  'yaml',
] as const;

type PackageName = (typeof LATE_PACKAGES)[number];

/**
 * A package that loads when first used, so that an app pays at start-up only for what it needs. Call the result
 * outside any `try` that takes a failure for a fault in the user's text.
 */
export function lazy<T>(name: PackageName): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= explained(name, () => require(name)) as T);
}

/** The file of a package, for a worker or a bundler to load. */
export function packagePath(name: PackageName): string {
  return explained(name, () => require.resolve(name));
}

function explained<T>(name: PackageName, load: () => T): T {
  try {
    return load();
  } catch (cause) {
    throw notLoaded(`its dependency \`${name}\``, cause);
  }
}

/** The error for a part of Vengeance that is missing or damaged, which no change to a template can mend. */
export function notLoaded(part: string, cause: unknown): VengeanceError {
  return new VengeanceError('PACKAGE_NOT_LOADED', {
    message: `Vengeance cannot load ${part}: ${messageOf(cause).split('\n')[0]}`,
    fix:
      'Install again with `npm ci`. If the app is bundled, mark `vengeance` as external and deploy it in ' +
      '`node_modules`, or compile the views ahead with `vengeance build`.',
    cause,
  });
}
