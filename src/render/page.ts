import { VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { type EmailStyles, emailTags, finishEmail, type Inliner } from './email.ts';
import type { AssetTags } from './head.ts';
import type { Entry } from './linker.ts';
import { ResponseState } from './response.ts';
import { RenderState } from './state.ts';
import type { Arguments, Locals } from './types.ts';

/** Something that can be rendered: a view, one of its blocks, or a module alone. The engine and builds both make these. */
export interface LinkedPage {
  /** Whether `m.head`, or a link that a template writes, can change the head after it is closed. */
  readonly hasLateHead: boolean;
  /** Set where only a named block's output is wanted. `at` is the view's start. */
  readonly block: { readonly name: string; readonly at: Position } | undefined;
  /** Set for a mail that calls modules. */
  readonly email?: { readonly styles: EmailStyles; readonly inliner: Inliner } | undefined;
  /** `isPretty` is for a render with the local `pretty: true`. */
  entry(isPretty: boolean): Entry;
}

/** What one render gives. */
export interface Rendered {
  readonly html: string;
}

/** Every render goes through here, from its first call to the finished page. */
export function renderPage(page: LinkedPage, tags: AssetTags, locals: Locals, args?: Arguments): Rendered {
  const { block, email } = page;
  const entry = page.entry(locals.pretty === true);
  const response = new ResponseState(email ? emailTags(email.styles) : tags, page.hasLateHead, block?.name);
  const state = new RenderState(locals, response);
  try {
    // Finishing reads the data that is sent, whose getters may throw too.
    const html = response.finish(entry(state, args), email ? undefined : locals);
    if (html !== undefined) return { html: email ? finishEmail(html, email.styles, email.inliner) : html };
  } catch (thrown) {
    throw state.explain(thrown);
  }
  throw new VengeanceError('BLOCK_NOT_RENDERED', {
    message: `The block ${JSON.stringify(block?.name)} did not run.`,
    fix: 'Pass the locals under which the view reaches it.',
    at: block?.at,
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
