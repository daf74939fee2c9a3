import { type CompiledScripts, compileScripts } from '../../assets/scripts/compile.ts';
import { type CompiledStyle, compileStyle } from '../../assets/styles/compile.ts';
import { scopeAttribute } from '../../assets/styles/scope-attribute.ts';
import type { AssetOwner, AssetSettings } from '../../assets/types.ts';
import { generateModule } from '../../compiler/server/generate.ts';
import { parseTemplate } from '../../compiler/template.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { startOf } from '../../diagnostics/position.ts';
import { scriptMarker } from '../../html/markers.ts';
import { isReservedArgument } from '../../html/names.ts';
import { findModule, missingModule } from '../../modules/find.ts';
import type { ModuleFile } from '../../modules/module-file.ts';
import { readModule } from '../../modules/read.ts';
import type { Intake } from '../../render/call-site.ts';
import { type ArgumentChecker, argumentChecker } from '../../schema/arguments.ts';
import { readDefaults } from '../../schema/data.ts';
import { type Declaration, type Models, readDeclaration } from '../../schema/declaration.ts';
import { bareArguments } from '../bare-arguments.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Memo } from '../cache/memo.ts';
import type { Context } from '../context.ts';
import type { ModelStore } from './models.ts';
import { idText, type ModuleId } from './module-id.ts';
import { CompiledTemplate } from './template.ts';

/** What a module's Template, Defaults and Attributes make. */
interface Markup {
  readonly code: CompiledTemplate;
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly declaration: Declaration | undefined;
  readonly intake: Intake;
}

export interface CompiledModule extends Markup, ModuleId {
  readonly id: string;
  readonly source: ModuleFile;
  readonly models: Models;
  readonly checker: ArgumentChecker | undefined;
  readonly styles: readonly CompiledStyle[];
  readonly scripts: CompiledScripts | undefined;
  /** Every file that it is made of. */
  readonly files: readonly string[];
}

/** One module, kept up to date. Each part has its own inputs: an edit to a Sass partial leaves the template alone. */
export function moduleMemo(moduleId: ModuleId, context: Context, modelStore: ModelStore): Memo<CompiledModule> {
  const id = idText(moduleId);
  const file = context.memo((inputs) => readSource(moduleId, context, inputs));
  const part = <T>(compile: (source: ModuleFile, inputs: Inputs) => T): Memo<[T, ReadonlySet<string>]> =>
    context.memo((inputs) => [compile(inputs.use(file), inputs), inputs.filesRead]);
  const ownerOf = (source: ModuleFile): AssetOwner => ({ id, label: labelOf(moduleId), file: source.file });

  const markup = part((source, inputs) => compileMarkup(source, moduleId, context, inputs));
  const styles = part((source, inputs) =>
    source.styles.map((fence) => compileStyle(fence, ownerOf(source), assetSettings(context, inputs), inputs)),
  );
  const scripts = part((source, inputs) =>
    source.scripts.length === 0
      ? undefined
      : compileScripts(source.scripts, ownerOf(source), assetSettings(context, inputs), inputs),
  );

  return context.lastingMemo((inputs) => {
    const source = inputs.use(file);
    const parts = [inputs.use(markup), inputs.use(styles), inputs.use(scripts)] as const;
    const [[{ declaration, defaults }]] = parts;
    const { models, files } = modelStore.referencedBy(declaration, inputs);
    return {
      ...moduleId,
      ...parts[0][0],
      id,
      source,
      models,
      checker: declaration && argumentChecker(declaration, models, defaults),
      styles: parts[1][0],
      scripts: parts[2][0],
      files: [source.file.filename, ...parts.flatMap(([, read]) => [...read]), ...files],
    };
  });
}

function readSource({ name, hiddenBy }: ModuleId, context: Context, inputs: Inputs): ModuleFile {
  const roots = inputs.use(context.roots);
  const found = findModule(name, roots, inputs, hiddenBy);
  if (!found) throw missingModule(name, roots, inputs);
  const source = readModule(found.path, inputs);
  if (source.model) {
    throw new VengeanceError('WRONG_KIND', {
      message: `\`${name}\` is a model, and has no markup.`,
      fix: `Name it as a type in an Attributes section, or get it with \`views.model('${name}')\`.`,
    });
  }
  const binding = source.scripts.find(({ role }) => role !== 'plain');
  if (binding) {
    throw new VengeanceError('UNKNOWN_FLAG', {
      message: `A \`${binding.role}\` fence is for binding, which this version does not have.`,
      fix: 'Remove the flag: a plain fence runs once for each page.',
      at: binding.opening,
    });
  }
  return source;
}

function compileMarkup(source: ModuleFile, moduleId: ModuleId, context: Context, inputs: Inputs): Markup {
  const id = idText(moduleId);
  const declaration = source.attributes && readDeclaration(source.attributes);
  const reserved = declaration?.names.find(isReservedArgument);
  if (reserved) {
    throw new VengeanceError('RESERVED_NAME', {
      message: `\`${reserved}\` is a reserved name, so no call could pass it.`,
      fix: 'Rename the attribute.',
      at: declaration?.positions.get(reserved),
    });
  }
  const defaults = source.defaults ? readDefaults(source.defaults) : {};
  const excerpt = source.template ?? { text: '', start: startOf(source.file) };
  const template = parseTemplate('module', excerpt, context.parse, inputs);
  const declared = [...(declaration?.names ?? []), ...Object.keys(defaults)];
  if (context.settings.dev) bareArguments(declared, template.analysis, excerpt.start).forEach(context.warn);
  const parts = {
    name: moduleId.name,
    defaults: { ...defaults, ...declaration?.defaults },
    scopeAttribute: source.styles.some(({ scoped }) => scoped) ? scopeAttribute(id) : undefined,
    marker: source.scripts.length > 0 ? scriptMarker(id) : '',
  };

  const { arguments: read, attributes, hasSpread, roots } = template.analysis;
  const wholeUse = hasSpread ? 'spread' : 'read';
  return {
    code: new CompiledTemplate(template, [], (mode) => generateModule(template, mode, context.parse.pug, parts)),
    defaults,
    declaration,
    intake: {
      taken: read.whole ? undefined : new Set([...read.names, ...(declaration?.names ?? []), ...Object.keys(defaults)]),
      picked: attributes.names,
      wholeUse: attributes.whole ? wholeUse : 'none',
      hasRoot: roots.size > 0,
    },
  };
}

function assetSettings({ settings, roots, warn }: Context, inputs: Inputs): AssetSettings {
  const { sass, preprocessors, dev, sourceMaps } = settings;
  return { roots: inputs.use(roots), sass, preprocessors, minify: !dev, sourceMaps, warn };
}

function labelOf({ name, hiddenBy }: ModuleId): string {
  return `modules${hiddenBy === 0 ? '' : `~${hiddenBy}`}/${name.replace('.', '/')}.md`;
}
