import { setImmediate as nextTurn } from 'node:timers/promises';
import { VengeanceError } from '../diagnostics/error.ts';
import { listModules } from '../modules/find.ts';
import { attempt } from './cache/memo.ts';
import { isNoModule } from './link/graph.ts';
import type { Site } from './site.ts';
import { listViews } from './view-files.ts';

/** Compiles every view, module and model, and both bundles. Rejects with all the errors found. */
export async function prepare(site: Site): Promise<void> {
  // Without the module roots, nothing else can be listed.
  const { error: ofRoots } = attempt(() => site.context.roots.get());
  const errors = ofRoots
    ? [ofRoots]
    : distinct([...(await errorsOfViews(site)), ...(await errorsOfModules(site)), ...errorsOfBundle(site)]);
  if (errors.length === 0) return;

  const count = errors.length === 1 ? '1 error' : `${errors.length} errors`;
  const failure = new VengeanceError('PREPARE_FAILED', {
    message: `Found ${count}.\n\n${errors.map(({ message }) => message).join('\n\n')}`,
  });
  const [{ filename, line, column }] = errors as [VengeanceError];
  throw Object.assign(failure, { errors, filename, line, column });
}

async function errorsOfViews(site: Site): Promise<VengeanceError[]> {
  const { context } = site;
  const failures = new Map<string, VengeanceError>();
  const included = new Set<string>();
  for (const file of context.memo((inputs) => listViews(context, inputs)).get()) {
    await nextTurn();
    const found = attempt(() => site.view(file));
    const failure = found.error ?? found.value.failure;
    if (failure) failures.set(file, failure);
    else for (const part of site.view(file).get().code.files) included.add(part);
  }
  // A partial need not stand alone: it is sound if a sound view holds it.
  return [...failures].filter(([file]) => !included.has(file)).map(([, error]) => error);
}

async function errorsOfModules(site: Site): Promise<VengeanceError[]> {
  const { context } = site;
  const names = context.memo((inputs) => listModules(inputs.use(context.roots), inputs)).get();
  const errors: VengeanceError[] = [];
  for (const name of names) {
    await nextTurn();
    const error = site.modules.module({ name, hiddenBy: 0 }).failure ?? site.modulePage(name).failure;
    if (error && !isNoModule(error)) errors.push(error);
    const ofModel = error?.code === 'WRONG_KIND' && isNoModule(error) && site.models.model(name).failure;
    if (ofModel) errors.push(ofModel);
  }
  return errors;
}

function errorsOfBundle(site: Site): VengeanceError[] {
  const { bundle, context } = site;
  const extras = context.memo((inputs) => bundle.extras(site.graph(inputs))).get();
  const outcomes = extras.flatMap((candidates) => [...candidates.values()]);
  return [...outcomes, attempt(() => bundle.css()), attempt(() => bundle.js())].flatMap(({ error }) => error ?? []);
}

/** One fault shows in every view that reaches it. */
function distinct(errors: readonly VengeanceError[]): VengeanceError[] {
  const firsts = new Map<string, VengeanceError>();
  for (const error of errors) {
    const [headline = ''] = error.message.split('\n', 1);
    if (!firsts.has(headline)) firsts.set(headline, error);
  }
  return [...firsts.values()];
}
