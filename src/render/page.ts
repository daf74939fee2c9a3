import { VengeanceError } from '../diagnostics/error.ts';
import type { Position } from '../diagnostics/position.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import { type EmailStyles, emailTags, finishEmail, type Inliner } from './email.ts';
import type { AssetTags } from './head.ts';
import type { Entry } from './linker.ts';
import { Assembly } from './loading/assembly.ts';
import { chainOf } from './loading/calls.ts';
import { mustWait } from './loading/failures.ts';
import { PendingPage } from './loading/pending.ts';
import { markHandled } from './loading/promises.ts';
import { abortError } from './loading/scope.ts';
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
  /** Set where it reaches a server fence or an `m.await`. */
  readonly waiting?: PageWaiting | undefined;
  /** `isPretty` is for a render with the local `pretty: true`. */
  entry(isPretty: boolean): Entry;
}

export interface PageWaiting {
  /** The option `renderTimeout`. */
  readonly timeout: number;
}

/** What one render gives. */
export interface Rendered {
  /** It is empty where the render is `pending`. */
  readonly html: string;
  /** Set where it has to wait, which only one that `waits` may. */
  readonly pending?: PendingPage;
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
  /** Whether the caller can wait: for the whole page, or for a stream. */
  readonly waits?: 'whole' | 'stream' | undefined;
  /** For a caller that can't: the method to name in the error, unless the page's kind says which. */
  readonly twin?: string | undefined;
}

/** Every render goes through here, from its first call to the finished page. */
export function renderPage(page: LinkedPage, tags: AssetTags, input: RenderInput): Rendered {
  const { block, email, hasFrames } = page;
  const entry = page.entry(input.locals.pretty === true);
  const state = new RenderState(input.locals, page, email ? emailTags(email.styles) : tags);
  if (input.frames && !email) {
    state.response.askFor({ ids: input.frames, appends: !!input.appends, dropsRest: !block && !input.args });
  }
  if (page.waiting) prepareToWait(state, page, input);
  try {
    const rendered = entry(state, input.args);
    if (state.hasHoles) return withHoles(rendered, state, page, tags, input);
    const isFinished = state.isPlain && !block && !email && !input.frames;
    // Finishing reads the data that is sent, whose getters may throw too.
    const html = isFinished ? rendered + tags.forFragment(rendered) : finish(rendered, state.response, page, input);
    return { html, hasFrames };
  } catch (thrown) {
    const error = state.explain(thrown);
    state.abandon(error);
    throw error;
  }
}

function prepareToWait(state: RenderState, { email }: LinkedPage, { locals, args, frames, waits }: RenderInput): void {
  markHandled(locals);
  markHandled(args);
  state.isStreamed = waits === 'stream' && !email && !frames;
}

/** The templates have returned, and left holes. If none of them has to wait after all, the page is finished now. */
function withHoles(
  rendered: string,
  state: RenderState,
  page: LinkedPage,
  tags: AssetTags,
  input: RenderInput,
): Rendered {
  const { holes, response } = state;
  const { hasFrames, block } = page;
  holes.root.html = rendered;
  holes.advance();
  if (holes.failure) throw holes.failure;
  if (holes.loads.isEmpty) {
    if (holes.loads.hasAbandoned) state.abandon(abortError('The page is complete, and no longer needs this.'));
    return { html: finish(new Assembly(holes, response).of(holes.root), response, page, input), hasFrames };
  }
  if (!input.waits) {
    const twin = input.twin ?? (input.args ? 'renderModuleAsync' : block ? 'renderBlockAsync' : 'renderFileAsync');
    const loading = holes.loads.list();
    const names = loading.map(({ task }) => task?.name ?? '');
    throw mustWait(twin, names, chainOf(loading[0]?.place?.call));
  }
  const finishing = {
    page: (html: string, isStreaming: boolean) => finish(html, response, page, input, isStreaming),
    streamScript: tags.forStream ?? '',
    isEmail: !!page.email,
  };
  return { html: '', hasFrames, pending: new PendingPage(state, finishing, page.waiting?.timeout ?? Infinity) };
}

/** What is sent of all that was rendered. */
function finish(
  rendered: string,
  response: ResponseState,
  page: LinkedPage,
  input: RenderInput,
  isStreaming = false,
): string {
  const html = chosenOutput(rendered, response, page, input, isStreaming);
  if (html !== undefined) return html;
  throw new VengeanceError('BLOCK_NOT_RENDERED', {
    message: `The block ${JSON.stringify(page.block?.name)} did not run.`,
    fix: 'Pass the locals under which the view reaches it.',
    at: page.block?.at,
  });
}

/** It is undefined if a block was asked for and did not run. */
function chosenOutput(
  rendered: string,
  response: ResponseState,
  { block, email }: LinkedPage,
  { locals, args, frames }: RenderInput,
  isStreaming: boolean,
): string | undefined {
  if (email) {
    const html = response.finish(rendered, undefined);
    return html === undefined ? undefined : finishEmail(html, email.styles, email.inliner);
  }
  if (frames && (block || args)) return response.finishAsContent(rendered, locals);
  return (frames && response.finishFrames(rendered, frames, locals)) ?? response.finish(rendered, locals, isStreaming);
}

export function unknownBlock(name: string, known: readonly string[], at: Position): VengeanceError {
  const list = known.length > 0 ? `Its blocks are: ${known.join(', ')}.` : `Add \`block ${name}\` to it.`;
  return new VengeanceError('BLOCK_NOT_RENDERED', {
    message: `This view has no block ${JSON.stringify(name)}.`,
    fix: didYouMean(name, known) ?? list,
    at,
  });
}
