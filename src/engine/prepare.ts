import { setImmediate as nextTurn } from 'node:timers/promises';
import { VengeanceError } from '../diagnostics/error.ts';
import { distinctErrors } from '../diagnostics/headline.ts';
import { attempt } from '../diagnostics/outcome.ts';
import { disk } from '../files/disk.ts';
import type { CompiledModule } from './compiled/module.ts';
import type { CompiledTemplate } from './compiled/template.ts';
import { compileView } from './compiled/view.ts';
import { errorsOfCalls, errorsOfParts } from './further-errors.ts';
import { type Edge, isNoModule } from './link/graph.ts';
import type { Site } from './site.ts';

type OnStep = (fileOrName: string) => void;

/** How many files of each kind a site has, and all their errors, each once. */
export interface Survey {
  views: number;
  modules: number;
  models: number;
  errors: VengeanceError[];
  /** The calls in its sound views and modules. */
  edges: Edge[];
  /** Its sound modules. */
  sound: CompiledModule[];
}

/** Compiles every view, module and model, and both bundles. */
export async function survey(site: Site, onStep: OnStep = () => {}): Promise<Survey> {
  // Without the module roots and the views folders, nothing else can be listed.
  const { error } = attempt(() => [site.viewFiles(), site.namesInRoots()]);
  if (error) return { views: 0, modules: 0, models: 0, errors: [error], edges: [], sound: [] };
  const ofViews = await surveyViews(site, onStep);
  const ofModules = await surveyModules(site, onStep);
  return {
    ...ofViews,
    ...ofModules,
    edges: [...ofViews.edges, ...ofModules.edges],
    errors: distinctErrors([...ofViews.errors, ...ofModules.errors, ...errorsOfBundle(site)]),
  };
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

async function surveyViews(site: Site, onStep: OnStep): Promise<Omit<Survey, 'modules' | 'models' | 'sound'>> {
  const files = site.viewFiles();
  const failures = new Map<string, VengeanceError[]>();
  const included = new Set<string>();
  const edges: Edge[] = [];
  for (const file of files) {
    await nextTurn();
    onStep(file);
    const found = attempt(() => site.view(file));
    const failure = found.error ?? found.value.failure;
    const linked = failure ? undefined : site.view(file).get();
    const code = linked?.code ?? unlinkedView(file, site);
    if (failure) failures.set(file, [failure, ...(code ? errorsOfCalls(code.template, undefined, site) : [])]);
    for (const part of code?.files ?? []) if (part !== file) included.add(part);
    for (const edge of linked?.edges ?? []) edges.push(edge);
  }
  // A partial need not stand alone: the view that holds it shows its errors.
  const errors = [...failures].flatMap(([file, own]) => (included.has(file) ? [] : own));
  return { views: files.length, edges, errors };
}

/** A view whose calls fail may still compile by itself. */
function unlinkedView(file: string, { context }: Site): CompiledTemplate | undefined {
  const view = context.memo((inputs) => compileView(file, context, inputs));
  return view.failure ? undefined : view.get();
}

async function surveyModules(site: Site, onStep: OnStep): Promise<Omit<Survey, 'views'>> {
  const found: Omit<Survey, 'views'> = { modules: 0, models: 0, errors: [], edges: [], sound: [] };
  for (const name of site.namesInRoots()) {
    await nextTurn();
    onStep(name);
    const error = site.modules.module({ name, hiddenBy: 0 }).failure ?? site.modulePage(name).failure;
    if (!error || !isNoModule(error)) {
      found.modules++;
      if (error) found.errors.push(error, ...errorsOfParts({ name, hiddenBy: 0 }, site));
      else {
        const { edges, module } = site.modulePage(name).get().node;
        found.edges.push(...edges);
        found.sound.push(module);
      }
    } else if (error.code === 'WRONG_KIND') {
      found.models++;
      const { failure } = site.models.model(name);
      if (failure) found.errors.push(failure);
    }
  }
  return found;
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
