import { VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { type AssetTags, Document, type DocumentPlan } from './document.ts';
import { RenderState } from './state.ts';
import type { Arguments, Callee, CallSite, Locals, TemplateFunction } from './types.ts';

/** A linked view or module. */
export type Run = (state: RenderState, args: Arguments | undefined) => string;

export function viewRun(render: TemplateFunction, calls: readonly Callee[]): Run {
  // A view may `return` anything.
  return (state) => String(render(state, calls) ?? '');
}

export function moduleRun(site: CallSite): Run {
  // The arguments may be a request's data, so they count as spread.
  return (state, args) => site.renderWith(state, {}, [args], undefined);
}

/** One render, from the first call to the finished page. */
export function renderPage(run: Run, plan: DocumentPlan, tags: AssetTags, locals: Locals, args?: Arguments): string {
  const document = new Document(tags, plan);
  const state = new RenderState(locals, document);
  try {
    const html = run(state, args);
    const output = plan.block ? document.block : html;
    // Finishing reads the data that is sent, whose getters may throw too.
    if (output !== undefined) return document.finish(output, locals);
  } catch (thrown) {
    throw state.explain(thrown);
  }
  throw new VengeanceError('BLOCK_NOT_RENDERED', {
    message: `The block ${JSON.stringify(plan.block?.name)} did not run.`,
    fix: 'Pass the locals under which the view reaches it.',
    at: plan.block?.at,
  });
}

export function unknownBlock(name: string, known: readonly string[], at: Position): VengeanceError {
  const list = known.length > 0 ? `Its blocks are: ${known.join(', ')}.` : `Add \`block ${name}\` to it.`;
  return new VengeanceError('BLOCK_NOT_RENDERED', {
    message: `This view has no block ${JSON.stringify(name)}.`,
    fix: didYouMean(name, known) ?? list,
    at,
  });
}
