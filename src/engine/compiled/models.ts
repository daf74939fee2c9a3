import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { withAddCommand } from '../../modules/dependencies.ts';
import { findModule, missingModule } from '../../modules/find.ts';
import { readModule } from '../../modules/read.ts';
import { type Declaration, type Models, readDeclaration } from '../../schema/declaration.ts';
import { compileModel, type Model } from '../../schema/model.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Memo } from '../cache/memo.ts';
import type { Context } from '../context.ts';
import { MemoTable } from './memo-table.ts';

export interface ModelFile {
  readonly filename: string;
  readonly description: string;
  readonly declaration: Declaration;
}

/** The models of one site. */
export class ModelStore {
  readonly #context: Context;
  readonly #files = new MemoTable<ModelFile>();
  readonly #models = new MemoTable<Model>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** The models that have been asked for. */
  get memos(): Memo<Model>[] {
    return this.#models.all;
  }

  model(name: string): Memo<Model> {
    return this.#models.get(name, () =>
      this.#context.lastGoodMemo((inputs) => {
        const { declaration } = inputs.use(this.file(name));
        return compileModel(name, declaration, this.referencedBy(declaration, inputs).models);
      }),
    );
  }

  file(name: string): Memo<ModelFile> {
    return this.#files.get(name, () => this.#context.memo((inputs) => this.#read(name, inputs)));
  }

  /** The models that a declaration names, directly or not, and their files. */
  referencedBy(declaration: Declaration | undefined, inputs: Inputs): { models: Models; files: string[] } {
    const models = new Map<string, Declaration>();
    const files: string[] = [];
    const references = [...(declaration?.references ?? [])];
    for (const { name, at } of references) {
      if (models.has(name)) continue;
      const outcome = attempt(() => inputs.use(this.file(name)));
      if (outcome.error) throw withAddCommand(outcome.error, name, at.file).within([], at);
      models.set(name, outcome.value.declaration);
      files.push(outcome.value.filename);
      references.push(...outcome.value.declaration.references);
    }
    return { models, files };
  }

  #read(name: string, inputs: Inputs): ModelFile {
    const roots = inputs.use(this.#context.roots);
    const found = findModule(name, roots, inputs);
    if (!found) throw missingModule(name, roots, inputs, undefined, 'model');
    const { model, description, warnings } = readModule(found.path, inputs);
    for (const warning of warnings) this.#context.warn(warning);
    if (model) return { filename: found.path, description, declaration: readDeclaration(model) };
    throw new VengeanceError('WRONG_KIND', {
      message: `\`${name}\` is a module, not a model: ${found.path} has no Model section.`,
      fix: 'Put the fields in a file of their own, under `## Model`.',
    });
  }
}
