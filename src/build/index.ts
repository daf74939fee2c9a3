import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { attempt } from '../diagnostics/outcome.ts';
import { Engine } from '../engine/engine.ts';
import { warningsOnce } from '../engine/log.ts';
import type { Options } from '../engine/options.ts';
import { prepare } from '../engine/prepare.ts';
import type { Site } from '../engine/site.ts';
import { modelModuleSource } from '../schema/browser.ts';
import { FileNames } from './file-names.ts';
import { FunctionWriter } from './functions.ts';
import { assetsOf, manifestOf } from './manifest.ts';
import { viewNames } from './runtime/view-names.ts';
import { runtimeCode } from './runtime-code.ts';
import { ImportWriter } from './server-imports.ts';
import { strictList } from './strict.ts';

export interface Build {
  /** By their path in the output folder. `index.mjs` is the last. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly views: readonly string[];
  readonly modules: readonly string[];
  readonly models: readonly string[];
  /** What its server fences import, as `index.mjs` names it. */
  readonly imports: readonly string[];
}

/**
 * Compiles a whole site into one ES module, and its assets. Rejects with all errors, as `prepare` does. The imports of
 * server fences are written for the folder `out`.
 */
export async function buildSite(options: Options, out: string, warn: (message: string) => void): Promise<Build> {
  // A build is for production, and has no compiler of schemas to check arguments with.
  const engine = new Engine(
    {
      ...options,
      app: undefined,
      dev: false,
      validate: false,
      revalidate: Number.POSITIVE_INFINITY,
      cacheSize: Number.MAX_SAFE_INTEGER,
    },
    warningsOnce(warn),
  );
  try {
    const site = engine.begin();
    await prepare(site);
    const result = built(site, new ImportWriter(out, site.context.parse.viewFolders));
    if (result.views.length + result.modules.length + result.models.length > 0) return result;
    throw new VengeanceError('NOT_BUILDABLE', {
      message: `There is nothing to build: no view in ${site.context.parse.viewFolders.join(', ')}, and no module.`,
      fix: 'Run this in the folder that holds `views/`, or name that folder with `--views`.',
    });
  } finally {
    engine.close();
  }
}

function built(site: Site, imports: ImportWriter): Build {
  const { context } = site;
  const writer = new FunctionWriter(new FileNames([...context.parse.viewFolders, ...context.roots.get()]), imports);
  const assets = assetsOf(site);
  const manifest = manifestOf(site, assets, writer);
  const models = modelSources(site);
  const hasEmail = Object.values(manifest.views).some(({ page }) => page.email);
  const shared = writer.shared.map((code) => `() => { ${code} }`);
  const code = [
    '// Built by Vengeance. Do not edit.',
    ...imports.statements,
    // Templates and fences stand in this scope, where a plain name would hide a global of the app's.
    `const v$runtimeCode = ${runtimeCode(models, hasEmail)};`,
    `const v$functions = ${strictList(writer.functions)};`,
    `const v$sharedFences = [${shared.join(',\n')}];`,
    `const v$servers = [${imports.objects.join(',\n')}];`,
    // Engines read JSON faster than code.
    `const v$views = v$runtimeCode.builtViews(JSON.parse(${JSON.stringify(JSON.stringify(manifest))}), { functions: v$functions, shared: v$sharedFences, servers: v$servers, models: v$runtimeCode.models, inliner: v$runtimeCode.inliner });`,
    'const v$View = v$views.View;',
    'export { v$views as default, v$View as View };\n',
  ].join('\n');

  const files = new Map<string, Uint8Array>();
  for (const [name, { body, lasting }] of assets) {
    files.set(`assets/${name}`, body('identity'));
    const { name: stem, ext } = path.posix.parse(name);
    if (typeof lasting === 'string') files.set(`assets/${stem}.${lasting}${ext}`, body('identity'));
  }
  files.set('index.mjs', Buffer.from(code));
  return {
    files,
    views: viewNames(manifest),
    modules: Object.keys(manifest.modulePages),
    models: [...models.keys()],
    imports: [...imports.specifiers].sort(),
  };
}

function modelSources(site: Site): Map<string, string> {
  const sourceOf = (name: string): string =>
    site.context
      .memo((inputs) => {
        const { declaration } = inputs.use(site.models.file(name));
        return modelModuleSource(name, declaration, site.models.referencedBy(declaration, inputs).models, 'server');
      })
      .get();
  return new Map(
    site
      .namesInRoots()
      .flatMap((name) => (attempt(() => site.models.file(name).get()).error ? [] : [[name, sourceOf(name)]])),
  );
}
