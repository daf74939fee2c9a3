import module from 'node:module';
import { messageOf, VengeanceError } from '../diagnostics/error.ts';

// A tracer, such as `@vercel/nft`, follows `require` only if it is made in just this way.
const require = module.createRequire(import.meta.url);

/**
 * Every package that is loaded late, here or in a worker. Each has a `require` with its name written out, since a
 * tracer copies to a deploy only the files that it can find without running the code.
 */
const PACKAGES = {
  '@jridgewell/gen-mapping': () => require('@jridgewell/gen-mapping'),
  '@jridgewell/trace-mapping': () => require('@jridgewell/trace-mapping'),
  '@sveltejs/acorn-typescript': () => require('@sveltejs/acorn-typescript'),
  acorn: () => require('acorn'),
  'acorn-walk': () => require('acorn-walk'),
  'ajv-formats/dist/formats.js': () => require('ajv-formats/dist/formats.js'),
  'ajv/dist/2020.js': () => require('ajv/dist/2020.js'),
  'ajv/dist/standalone/index.js': () => require('ajv/dist/standalone/index.js'),
  constantinople: () => require('constantinople'),
  esbuild: () => require('esbuild'),
  'jsonc-parser': () => require('jsonc-parser'),
  juice: () => require('juice'),
  'magic-string': () => require('magic-string'),
  'markdown-it': () => require('markdown-it'),
  postcss: () => require('postcss'),
  'postcss-load-config': () => require('postcss-load-config'),
  'postcss-scss': () => require('postcss-scss'),
  'postcss-selector-parser': () => require('postcss-selector-parser'),
  'postcss-value-parser': () => require('postcss-value-parser'),
  pug: () => require('pug'),
  'pug-filters': () => require('pug-filters'),
  'pug-lexer': () => require('pug-lexer'),
  sass: () => require('sass'),
  'sass-1': () => require('sass-1'),
  terser: () => require('terser'),
  yaml: () => require('yaml'),
};

type PackageName = keyof typeof PACKAGES;

/**
 * A package that loads when first used, so that an app pays at start-up only for what it needs. Call the result
 * outside any `try` that takes a failure for a fault in the user's text.
 */
export function lazy<T>(name: PackageName): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= explained(name, PACKAGES[name]) as T);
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
