import { isIdentifier } from '../../compiler/javascript.ts';
import { templateProgram } from '../../compiler/lint/programs.ts';
import { declaredLocals } from '../../compiler/locals.ts';
import { parseTemplate, type Template } from '../../compiler/template.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { ifSound } from '../../diagnostics/outcome.ts';
import type { Inputs } from '../../engine/cache/inputs.ts';
import type { Memo } from '../../engine/cache/memo.ts';
import { idText, type ModuleId } from '../../engine/compiled/module-id.ts';
import { readView } from '../../engine/compiled/view.ts';
import type { Site } from '../../engine/site.ts';
import { findModule } from '../../modules/find.ts';
import type { ModuleFile } from '../../modules/module-file.ts';
import { readModule } from '../../modules/read.ts';
import { readDefaults } from '../../schema/data.ts';
import { readDeclaration } from '../../schema/declaration.ts';
import type { Fields } from '../../schema/typescript.ts';
import { typeOf } from './ambient.ts';
import { dataTypes } from './data-type.ts';
import { fenceFile } from './fence-file.ts';
import { specifierOf, type VirtualFile, virtualPath } from './file.ts';
import { BROWSER_NAMES, givenFile, instanceNames } from './given-names.ts';
import { type ParsedFence, parseCode } from './parsed-module.ts';
import { type Surroundings, templateFile } from './template-file.ts';
import { type Callee, TypedScriptWriter } from './typed-script.ts';

/** The virtual files of one view or module, and what they need of others. */
export interface Translation {
  readonly files: VirtualFile[];
  /** The fields of each module that it calls, by the module's id. */
  readonly callees: Map<string, Fields>;
  /** The modules whose slot parameters it takes. */
  readonly slotOwners: ModuleId[];
  /** The models that it names directly. */
  readonly models: string[];
  needsNode: boolean;
}

/** What a module is to its callers. */
interface Signature {
  readonly source: ModuleFile;
  readonly fields: Fields;
}

const TEMPLATE = 'template.js';
const GIVEN = 'given.d.ts';

/**
 * A site as virtual files. Each view and module is translated in a memo of the engine's cache, so drafts count, and an
 * edit translates only what it touches. It parses by itself, so that a fault in a style hides no type error.
 */
export class VirtualSite {
  readonly #site: Site;
  readonly #signatures = new Map<string, Memo<Signature>>();
  readonly #translations = new Map<string, Memo<Translation>>();

  constructor(site: Site) {
    this.#site = site;
  }

  /** Undefined for a file that cannot be read as a module. */
  module(id: ModuleId): Translation | undefined {
    return ifSound(() => this.#memo(this.#translations, idText(id), (inputs) => this.#module(id, inputs)).get());
  }

  /** Undefined for a view that does not parse. */
  view(filename: string): Translation | undefined {
    return ifSound(() => this.#memo(this.#translations, filename, (inputs) => this.#view(filename, inputs)).get());
  }

  #module(id: ModuleId, inputs: Inputs): Translation {
    const { context } = this.#site;
    const { source, fields } = inputs.use(this.#signature(id));
    const module = parseCode(source, context, inputs);
    const { template, fences } = module;
    const program = template && templateProgram(template);
    const programs = [...(program ? [program] : []), ...fences.map((fence) => fence.program)];
    const names = { ...dataTypes(fields, programs, module.isPartial), ...instanceNames(module) };
    const givenPath = virtualPath(source.file.filename, GIVEN);
    const defined = Object.keys(context.settings.scripts.define ?? {}).map((key) => key.split('.')[0] ?? '');
    const globals = defined.filter((name) => isIdentifier(name) && !['import', 'window', 'globalThis'].includes(name));

    const translation = emptyTranslation([...modelsOf(fields), ...fences.flatMap(importedModels)]);
    translation.needsNode = source.serverScripts.length > 0;
    translation.files.push(
      givenFile(givenPath, { ...BROWSER_NAMES, ...names }),
      ...fences.map((fence) => fenceFile(fence, module, givenPath, globals)),
    );
    if (template && program) {
      const { declaration, defaults } = fields;
      const surroundings = { program, declaration, defaults, fences, givenPath, given: Object.keys(names) };
      translation.files.push(this.#template(template, id, surroundings, translation, inputs));
    }
    return translation;
  }

  #view(filename: string, inputs: Inputs): Translation {
    const template = parseTemplate('view', readView(filename, inputs), this.#site.context.parse, inputs);
    const { declaration } = declaredLocals(template);
    const translation = emptyTranslation(modelsOf({ declaration }));
    if (!declaration && template.analysis.calls.length === 0) return translation;

    const locals = typeOf({ declaration, fillsNoDefaults: true }, 'seen');
    const given = (declaration?.names ?? []).filter(isIdentifier);
    const givenPath = virtualPath(filename, GIVEN);
    const names = givenFile(givenPath, Object.fromEntries(given.map((name) => [name, `Locals["${name}"]`])));
    const surroundings = { program: templateProgram(template), declaration, fences: [], givenPath, given };
    const file = this.#template(template, undefined, surroundings, translation, inputs);
    translation.files.push(
      { ...names, text: `${names.text}\ntype Locals = ${locals};` },
      { ...file, callsOnly: !declaration },
    );
    return translation;
  }

  #template(
    template: Template,
    caller: ModuleId | undefined,
    surroundings: Surroundings,
    { callees, slotOwners, models }: Translation,
    inputs: Inputs,
  ): VirtualFile {
    const imports: string[] = [];
    const calleeOf = (name: string): Callee | undefined => {
      const id = this.#site.modules.resolve(name, caller, inputs);
      const signature = ifSound(() => inputs.use(this.#signature(id)));
      if (!signature) return undefined;
      const { source, fields } = signature;
      const declared = fields.declaration?.names ?? [];
      callees.set(idText(id), fields);
      models.push(...modelsOf(fields));
      const templateCode = (): string => {
        const variable = `v$module${slotOwners.push(id)}`;
        imports.push(`import ${variable} from ${specifierOf(virtualPath(source.file.filename, TEMPLATE))};\n`);
        return variable;
      };
      const typed = [...declared, ...Object.keys(fields.defaults ?? {})];
      return { id: idText(id), declared, typed, template: templateCode };
    };
    const script = new TypedScriptWriter(template, calleeOf);
    script.body(template.body);
    const path = virtualPath(template.start.file.filename, TEMPLATE);
    const file = templateFile(path, script, surroundings);
    return { ...file, text: file.text + imports.join('') };
  }

  #signature(id: ModuleId): Memo<Signature> {
    return this.#memo(this.#signatures, idText(id), (inputs) => {
      const found = findModule(id.name, inputs.use(this.#site.context.roots), inputs, id.hiddenBy);
      const source = found && readModule(found.path, inputs);
      if (!source || source.model) throw new VengeanceError('MODULE_NOT_FOUND', { message: `No module ${id.name}.` });
      const { attributes, defaults } = source;
      // With half of its fields, a module would seem to lack the other half.
      const fields = ifSound(() => ({
        declaration: attributes && readDeclaration(attributes),
        defaults: defaults && readDefaults(defaults),
      }));
      return { source, fields: fields ?? {} };
    });
  }

  #memo<T>(table: Map<string, Memo<T>>, key: string, compute: (inputs: Inputs) => T): Memo<T> {
    const memo = table.get(key) ?? this.#site.context.memo(compute);
    table.set(key, memo);
    return memo;
  }
}

function emptyTranslation(models: string[]): Translation {
  return { files: [], callees: new Map(), slotOwners: [], models, needsNode: false };
}

function modelsOf({ declaration }: Fields): string[] {
  return (declaration?.references ?? []).map(({ name }) => name);
}

function importedModels({ root }: ParsedFence): string[] {
  const specifiers = root.body.map((node) => (node.type === 'ImportDeclaration' ? String(node.source.value) : ''));
  return specifiers.filter((specifier) => specifier.startsWith('m:')).map((specifier) => specifier.slice('m:'.length));
}
