import { VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { type EmailStyles, emailTags, finishEmail, type Inliner } from './email.ts';
import type { AssetTags } from './head.ts';
import type { Entry } from './linker.ts';
import type { ResponseState } from './response.ts';
import { RenderState } from './state.ts';
import type { Arguments, Locals } from './types.ts';

/** Something that can be rendered: a view, one of its blocks, or a module alone. The engine and builds both make these. */
export interface LinkedPage {
  /** Whether `m.head`, or a link that a template writes, can change the head after it is closed. */
  readonly hasLateHead: boolean;
  /** Set where only a named block's output is wanted. `at` is the view's start. */
  readonly block: { readonly name: string; readonly at: Position } | undefined;
  /** Whether it may print a frame. */
  readonly hasFrames: boolean;
  /** Set for a mail that calls modules. */
  readonly email?: { readonly styles: EmailStyles; readonly inliner: Inliner } | undefined;
  /** `isPretty` is for a render with the local `pretty: true`. */
  entry(isPretty: boolean): Entry;
}

/** What one render gives. */
export interface Rendered {
  readonly html: string;
  /** Whether the HTML may depend on the header that asks for frames, which a cache must be told. */
  readonly hasFrames: boolean;
}

/** What a render is asked for, beyond its page. */
export interface RenderInput {
  readonly locals: Locals;
  /** Set for a module alone. */
  readonly args?: Arguments | undefined;
  /** The ids of the frames that a browser has asked for. */
  readonly frames?: readonly string[] | undefined;
  /** Whether it will add their content to what they hold. */
  readonly appends?: boolean | undefined;
}

/** Every render goes through here, from its first call to the finished page. */
export function renderPage(page: LinkedPage, tags: AssetTags, input: RenderInput): Rendered {
  const { block, email, hasFrames } = page;
  const entry = page.entry(input.locals.pretty === true);
  const state = new RenderState(input.locals, page, email ? emailTags(email.styles) : tags);
  if (input.frames && !email) {
    state.response.frames.request = { ids: input.frames, appends: !!input.appends, dropsRest: !block && !input.args };
  }
  try {
    const rendered = entry(state, input.args);
    const isFinished = state.isPlain && !block && !email && !input.frames;
    // Finishing reads the data that is sent, whose getters may throw too.
    const html = isFinished ? rendered + tags.forFragment(rendered) : finish(rendered, state.response, page, input);
    if (html !== undefined) return { html, hasFrames };
  } catch (thrown) {
    throw state.explain(thrown);
  }
  throw new VengeanceError('BLOCK_NOT_RENDERED', {
    message: `The block ${JSON.stringify(block?.name)} did not run.`,
    fix: 'Pass the locals under which the view reaches it.',
    at: block?.at,
  });
}

/** What is sent of all that was rendered, or undefined if a block was asked for and did not run. */
function finish(
  rendered: string,
  response: ResponseState,
  { block, email }: LinkedPage,
  { locals, args, frames }: RenderInput,
): string | undefined {
  if (email) {
    const html = response.finish(rendered, undefined);
    return html === undefined ? undefined : finishEmail(html, email.styles, email.inliner);
  }
  if (frames && (block || args)) return response.finishAsContent(rendered, locals);
  return (frames && response.finishFrames(rendered, frames, locals)) ?? response.finish(rendered, locals);
}

export function unknownBlock(name: string, known: readonly string[], at: Position): VengeanceError {
  const list = known.length > 0 ? `Its blocks are: ${known.join(', ')}.` : `Add \`block ${name}\` to it.`;
  return new VengeanceError('BLOCK_NOT_RENDERED', {
    message: `This view has no block ${JSON.stringify(name)}.`,
    fix: didYouMean(name, known) ?? list,
    at,
  });
}
