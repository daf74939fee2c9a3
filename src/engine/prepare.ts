import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Template } from '../compiler/template.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import { distinctErrors } from '../diagnostics/headline.ts';
import { attempt } from '../diagnostics/outcome.ts';
import { disk } from '../files/disk.ts';
import type { CompiledModule } from './compiled/module.ts';
import type { ModuleId } from './compiled/module-id.ts';
import type { CompiledTemplate } from './compiled/template.ts';
import { compileView } from './compiled/view.ts';
import { errorsOfCalls, errorsOfParts } from './further-errors.ts';
import { type Edge, isNoModule, type ModuleNode } from './link/graph.ts';
import type { LinkedView } from './linked-view.ts';
import type { Site } from './site.ts';

/** What compiling one view, or one name in the module roots, has found. */
export interface FileSurvey {
  /** A README is of no kind. */
  readonly kind: 'view' | 'module' | 'model' | undefined;
  readonly errors: readonly VengeanceError[];
  /** Its calls, if it is sound. */
  readonly edges: readonly Edge[];
  /** Set for a sound module. */
  readonly module?: CompiledModule;
  /** Set for a sound view or module. */
  readonly linked?: LinkedView | ModuleNode | undefined;
  /** Set for a module that fails, and for a view that fails only in its calls. */
  readonly broken?: Template | ModuleId | undefined;
  /** The other files that a view is made of. */
  readonly parts?: readonly string[];
}

export interface SurveyHooks {
  /** Is told of each file before it is compiled. It may throw, to stop the survey. */
  onStep?(fileOrName: string): void;
  /** Runs each step. */
  around?(step: () => FileSurvey): FileSurvey;
}

/** How many files of each kind a site has, and all their errors, each once. */
export interface Survey {
  readonly views: number;
  readonly modules: number;
  readonly models: number;
  readonly errors: VengeanceError[];
}

/** Compiles every view, module and model, and both bundles. Other work gets a turn before each. */
export async function survey(site: Site, { onStep, around = (step) => step() }: SurveyHooks = {}): Promise<Survey> {
  const take = async (name: string | undefined, step: () => FileSurvey): Promise<FileSurvey> => {
    await nextTurn();
    if (name !== undefined) onStep?.(name);
    return around(step);
  };
  // Without the module roots and the views folders, nothing else can be listed.
  const listed = attempt(() => ({ files: site.viewFiles(), names: site.namesInRoots() }));
  if (listed.error) return { views: 0, modules: 0, models: 0, errors: [listed.error] };

  const views = new Map<string, FileSurvey>();
  for (const file of listed.value.files) views.set(file, await take(file, () => surveyView(file, site)));
  const named: FileSurvey[] = [];
  for (const name of listed.value.names) named.push(await take(name, () => surveyName(name, site)));
  const bundle = await take(undefined, () => ({ kind: undefined, errors: errorsOfBundle(site), edges: [] }));

  // A partial need not stand alone: the view that holds it shows its errors.
  const included = new Set([...views.values()].flatMap(({ parts = [] }) => parts));
  const pages = [...views].flatMap(([file, found]) => (included.has(file) ? [] : found));
  const count = (kind: FileSurvey['kind']): number => named.filter((found) => found.kind === kind).length;
  const errors = distinctErrors([...pages, ...named, bundle].flatMap((found) => found.errors));
  return { views: views.size, modules: count('module'), models: count('model'), errors };
}

/** Compiles everything, and rejects with all the errors found. With `needsViews`, a views folder must exist. */
export async function prepare(site: Site, needsViews = false): Promise<void> {
  const { errors } = await survey(site);
  const { viewFolders } = site.context.parse;
  if (needsViews && errors.length === 0 && viewFolders.every((folder) => disk.kind(folder) !== 'folder')) {
    const message = `There is no views folder ${viewFolders.join(' or ')}.`;
    const fix = `Correct the option \`views\`. A relative path starts from the working directory, ${process.cwd()}.`;
    errors.push(new VengeanceError('FOLDER_NOT_FOUND', { message, fix }));
  }
  if (errors.length === 0) return;

  const count = errors.length === 1 ? '1 error' : `${errors.length} errors`;
  const failure = new VengeanceError('PREPARE_FAILED', {
    message: `Found ${count}.\n\n${errors.map(({ message }) => message).join('\n\n')}`,
  });
  const [{ filename, line, column }] = errors as [VengeanceError];
  throw Object.assign(failure, { errors, filename, line, column });
}

export function surveyView(file: string, site: Site): FileSurvey {
  const found = attempt(() => site.view(file));
  const failure = found.error ?? found.value.failure;
  const linked = failure ? undefined : site.view(file).get();
  const code = linked?.code ?? unlinkedView(file, site);
  const errors = failure ? [failure, ...(code ? errorsOfCalls(code.template, undefined, site) : [])] : [];
  return {
    kind: 'view',
    errors,
    linked,
    broken: failure && code?.template,
    edges: linked?.edges ?? [],
    parts: code?.files.filter((part) => part !== file) ?? [],
  };
}

/** A view whose calls fail may still compile by itself. */
function unlinkedView(file: string, { context }: Site): CompiledTemplate | undefined {
  const view = context.memo((inputs) => compileView(file, context, inputs));
  return view.failure ? undefined : view.get();
}

export function surveyName(name: string, site: Site): FileSurvey {
  const error = site.modules.module({ name, hiddenBy: 0 }).failure ?? site.modulePage(name).failure;
  if (!error) {
    const { node } = site.modulePage(name).get();
    return { kind: 'module', errors: [], edges: node.edges, module: node.module, linked: node };
  }
  const id = { name, hiddenBy: 0 };
  if (!isNoModule(error)) return { kind: 'module', errors: [error, ...errorsOfParts(id, site)], edges: [], broken: id };
  if (error.code !== 'WRONG_KIND') return { kind: undefined, errors: [], edges: [] };
  const { failure } = site.models.model(name);
  return { kind: 'model', errors: failure ? [failure] : [], edges: [] };
}

function errorsOfBundle(site: Site): VengeanceError[] {
  const { bundle, context } = site;
  const extras = context.memo((inputs) => bundle.extras(site.graph(inputs))).get();
  const outcomes = extras.flatMap((candidates) => [...candidates.values()]);
  const errors = [...outcomes, ...bundle.files.map((file) => attempt(() => file.get()))].flatMap(
    ({ error }) => error ?? [],
  );
  return [...errors, ...bundle.scriptErrors()];
}
