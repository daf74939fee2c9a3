import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from '../assets/esbuild/build.ts';
import { VengeanceError } from '../diagnostics/error.ts';

const GENERATED = 'generated';
const INLINER =
  "export const inliner = () => ({ load: require('cheerio').load, inlineDocument: require('juice/client').inlineDocument });";

/**
 * An expression for `{ builtViews, models, inliner }`: the runtime, and functions that load each model and the inliner.
 * It is minified, since esbuild would otherwise name its files by their paths.
 */
export function runtimeCode(models: ReadonlyMap<string, string>, hasEmail: boolean): string {
  const thisFile = fileURLToPath(import.meta.url);
  const folder = path.dirname(thisFile);
  const loaders = [...models.keys()].map(
    (name) => `${JSON.stringify(name)}: () => require(${JSON.stringify(`m:${name}`)}).default`,
  );
  const contents = [
    `export { builtViews } from './runtime/index${path.extname(thisFile)}';`,
    `export const models = { ${loaders} };`,
    hasEmail ? INLINER : '',
  ].join('\n');

  const { code, errors } = build(
    {
      stdin: { contents, resolveDir: folder },
      ...{ bundle: true, format: 'iife', globalName: 'own', platform: 'browser', minify: true, legalComments: 'none' },
      tsconfigRaw: {},
    },
    {
      // Pug's runtime reads files only in `rethrow`, which no template of ours calls.
      resolve: ({ path: name }) =>
        name === 'fs' || name.startsWith('m:') ? { path: name, namespace: GENERATED } : undefined,
      load: ({ path: name, namespace }) =>
        namespace === GENERATED
          ? { contents: models.get(name.slice('m:'.length)) ?? '', resolveDir: folder }
          : undefined,
    },
  );
  if (errors[0])
    throw new VengeanceError('BUNDLER_FAILED', { message: `The runtime could not be bundled: ${errors[0].text}.` });
  return `(() => { ${code.trim()} return own; })()`;
}
