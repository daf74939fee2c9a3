import path from 'node:path';
import type { ResultCache } from '../../assets/result-cache.ts';
import type { CompiledScripts } from '../../assets/scripts/compile.ts';
import { type CompiledStyle, compileStyle } from '../../assets/styles/compile.ts';
import type { AssetOwner, AssetSettings, ScriptOptions } from '../../assets/types.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { findModule, missingModule } from '../../modules/find.ts';
import type { ModuleFile } from '../../modules/module-file.ts';
import { readModule } from '../../modules/read.ts';
import { type ArgumentChecker, argumentChecker } from '../../schema/arguments.ts';
import type { Models } from '../../schema/declaration.ts';
import { postcssSettings } from '../assets/postcss-settings.ts';
import { unreachableScopedRules } from '../assets/style-warnings.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Memo } from '../cache/memo.ts';
import type { Context } from '../context.ts';
import { compileModuleScripts } from './browser-side.ts';
import { compileMarkup, type Markup } from './markup.ts';
import type { ModelStore } from './models.ts';
import { idText, type ModuleId } from './module-id.ts';

export interface CompiledModule extends Markup, ModuleId {
  readonly id: string;
  /** Its name in source maps. */
  readonly label: string;
  readonly source: ModuleFile;
  readonly models: Models;
  readonly checker: ArgumentChecker | undefined;
  /** The stylesheets that its scripts import, and then its own fences, which so win a tie. */
  readonly styles: readonly CompiledStyle[];
  readonly scriptOptions: ScriptOptions;
  readonly results: ResultCache;
  readonly scripts: CompiledScripts | undefined;
  /** The files that its template includes. */
  readonly includes: readonly string[];
  /** Every file that it is made of. */
  readonly files: readonly string[];
}

/** One module, kept up to date. Each part has its own inputs: an edit to a Sass partial leaves the template alone. */
export function moduleMemo(moduleId: ModuleId, context: Context, modelStore: ModelStore): Memo<CompiledModule> {
  const id = idText(moduleId);
  const file = context.memo((inputs) => readSource(moduleId, context, inputs));
  const part = <T>(compile: (source: ModuleFile, inputs: Inputs) => T): Memo<[T, ReadonlySet<string>]> =>
    context.memo((inputs) => [compile(inputs.use(file), inputs), inputs.filesRead]);

  const markup = part((source, inputs) => compileMarkup(source, moduleId, context, inputs));
  const styles = part((source, inputs) =>
    source.styles.map((fence) =>
      compileStyle(fence, ownerOf(moduleId, source), assetSettings(context, inputs), inputs),
    ),
  );
  const scripts = part((source, inputs) => {
    if (source.scripts.length === 0) return undefined;
    const [{ parsedScripts, browser }] = inputs.use(markup);
    const instance = parsedScripts.length > 0 ? browser() : undefined;
    const settings = assetSettings(context, inputs);
    return compileModuleScripts(
      { source, owner: ownerOf(moduleId, source), settings, instance, models: modelStore },
      inputs,
    );
  });

  return context.lastGoodMemo((inputs) => {
    const source = inputs.use(file);
    const parts = [inputs.use(markup), inputs.use(styles), inputs.use(scripts)] as const;
    const [[{ code, declaration, defaults }], , [ownScripts, readByScripts]] = parts;
    unreachableScopedRules({ code, source, styles: parts[1][0] }).forEach(context.warn);
    const { models, files } = modelStore.referencedBy(declaration, inputs);
    // Each `package.json` above a script is read, but only says which files its imports mean.
    const imported = [...readByScripts].filter(
      (name) => path.basename(name) !== 'package.json' || ownScripts?.compiled.units.has(name),
    );
    return {
      ...moduleId,
      ...parts[0][0],
      id,
      label: labelOf(moduleId),
      code: ownScripts?.shared ? code.sharing(ownScripts.shared) : code,
      source,
      models,
      checker: declaration && argumentChecker(declaration, models, defaults),
      styles: [...(ownScripts?.compiled.styles ?? []), ...parts[1][0]],
      scriptOptions: context.settings.scripts,
      results: context.results,
      scripts: ownScripts?.compiled,
      includes: [...parts[0][1]],
      files: [source.file.filename, ...parts[0][1], ...parts[1][1], ...imported, ...files],
    };
  });
}

function readSource({ name, hiddenBy }: ModuleId, context: Context, inputs: Inputs): ModuleFile {
  const roots = inputs.use(context.roots);
  const found = findModule(name, roots, inputs, hiddenBy);
  if (!found) throw missingModule(name, roots, inputs);
  const source = readModule(found.path, inputs, !context.settings.dev);
  if (source.model) {
    throw new VengeanceError('WRONG_KIND', {
      message: `\`${name}\` is a model, and has no markup.`,
      fix: `Name it as a type in an Attributes section, or get it with \`views.model('${name}')\`.`,
    });
  }
  return source;
}

export function ownerOf(moduleId: ModuleId, { file }: ModuleFile): AssetOwner {
  return { id: idText(moduleId), label: labelOf(moduleId), file };
}

export function assetSettings(context: Context, inputs: Inputs): AssetSettings {
  const { settings, roots, results, timeouts, warn } = context;
  const postcss = postcssSettings(context, inputs);
  const { sass, preprocessors, scripts, dev, sourceMaps } = settings;
  return {
    roots: inputs.use(roots),
    sass,
    preprocessors,
    scripts,
    postcss,
    minify: !dev,
    sourceMaps,
    results,
    timeouts,
    warn,
  };
}

function labelOf({ name, hiddenBy }: ModuleId): string {
  return `modules${hiddenBy === 0 ? '' : `~${hiddenBy}`}/${name.replace('.', '/')}.md`;
}
