import { Fragment, type FragmentOwner } from './fragment.ts';
import { asContent, standingAlone, storeElement, titleOf } from './frame-answer.ts';
import { type FrameRequest, Frames, isWithin, type RenderedFrame } from './frames.ts';
import { type AssetTags, ResponseHead } from './head.ts';
import { PrivateFields } from './live/private-fields.ts';
import { withElementMarkers } from './live/state-element.ts';
import type { OutputFacts } from './loading/calls.ts';
import { withPlaceholdersFilled } from './placeholder.ts';
import type { Locals } from './types.ts';

/** Where in the response templates are writing. */
export interface Cursor {
  readonly fragment: Fragment;
  readonly frame: RenderedFrame | undefined;
  readonly openBlocks: number;
}

/** What the response needs of a render's holes. */
interface Steps {
  step(run: () => string, undo?: () => void): string;
  readonly skipsInstances: boolean;
}

/** The response that one render is making: its head, and which of its fragments is sent. */
export class ResponseState implements FragmentOwner {
  /** The fragment that templates are writing now. */
  fragment: Fragment;
  /** Set once the render has a hole. */
  holes: Steps | undefined;
  /** Set once its holes are being joined. It gives HTML with their content in place. */
  filled: ((html: string) => string) | undefined;
  /** Set where the frames or the block that were asked for did not show up among the calls that were thought to hold them. */
  needsAll = false;
  readonly #tags: AssetTags;
  readonly #head: ResponseHead;
  readonly #sent: Fragment;
  #aroundBlock: Fragment;
  #frames: Frames | undefined;
  #privateFields: PrivateFields | undefined;
  /** The fragments of `m.await` whose states have yet to be written. */
  #parts: Fragment[] | undefined;
  readonly #block: string | undefined;
  #openBlocks = 0;
  #hasBlockRun = false;
  #blockHtml: string | undefined;

  /** With `block`, only the output of the view's blocks of that name is sent. */
  constructor(tags: AssetTags, hasLateHead: boolean, block: string | undefined) {
    this.#tags = tags;
    this.#head = new ResponseHead(tags, hasLateHead);
    this.#block = block;
    this.#sent = new Fragment(this, this.#head);
    this.#aroundBlock = block === undefined ? this.#sent : new Fragment(this, undefined);
    this.fragment = this.#aroundBlock;
  }

  get frames(): Frames {
    this.#frames ??= new Frames(this);
    return this.#frames;
  }

  /** Notes what a browser has asked for. */
  askFor(request: FrameRequest): void {
    this.frames.request = request;
    if (!request.dropsRest && !request.appends) this.#sent.fills = request.ids[0];
  }

  get privateFields(): PrivateFields {
    this.#privateFields ??= new PrivateFields();
    return this.#privateFields;
  }

  get cursor(): Cursor {
    return { fragment: this.fragment, frame: this.#frames?.innermost, openBlocks: this.#openBlocks };
  }

  set cursor({ fragment, frame, openBlocks }: Cursor) {
    this.fragment = fragment;
    if (this.#frames) this.#frames.innermost = frame;
    this.#openBlocks = openBlocks;
  }

  get isInFrame(): boolean {
    return !!this.#frames?.innermost;
  }

  inOrder(html: string, step: (html: string) => string, undo?: () => void): string {
    return this.holes ? this.holes.step(() => step(this.#whole(html)), undo) : step(html);
  }

  /** Gives what `change` makes of some HTML. If there are holes in it, that waits until they are filled. */
  rewritten(html: string, change: (whole: string) => string): string {
    const hasHoles = this.holes && withPlaceholdersFilled(html, () => '') !== html;
    return hasHoles ? this.inOrder(html, change) : change(html);
  }

  addPart(fragment: Fragment): void {
    this.#parts ??= [];
    this.#parts.push(fragment);
  }

  /** Whether a call here, which may print what `facts` says, can have a share in what is sent. */
  needs(facts: OutputFacts): boolean {
    if (this.needsAll || this.fragment.isInRegion) return true;
    if (this.#block !== undefined) return this.#openBlocks > 0 || facts.blocks.includes(this.#block);
    return !this.#frames?.request?.dropsRest || this.#frames.mayBeSent(facts.frames);
  }

  /** Whether the block, or one of the frames, that is asked for has been printed. */
  get hasWhatIsAsked(): boolean {
    return this.#block === undefined ? this.frames.hasAsked : this.#hasBlockRun;
  }

  enterBlock(name: string): void {
    if (name !== this.#block || this.#openBlocks++ > 0) return;
    this.#aroundBlock = this.fragment;
    // An `error` slot may yet replace this block, and its state must then go too.
    this.fragment = this.holes ? this.#sent.forPart(this.#sent.nextPath(), true) : this.#sent;
  }

  leaveBlock(name: string, html: string): string {
    if (name !== this.#block || --this.#openBlocks > 0) return html;
    const { fragment } = this;
    this.fragment = this.#aroundBlock;
    this.#hasBlockRun = true;
    // A block in a loop runs many times, in the order that its data comes.
    this.inOrder(html, (whole) => {
      fragment.joinHost();
      this.#blockHtml = (this.#blockHtml ?? '') + whole;
      return '';
    });
    return html;
  }

  /**
   * What is sent of all that was rendered, or undefined if a block was asked for and did not run. Without `locals`,
   * as for a mail, no state is sent.
   */
  finish(rendered: string, locals: Locals | undefined, isStreaming = false): string | undefined {
    const html = this.#output(rendered);
    if (html === undefined) return undefined;
    const page = this.#head.complete(locals ? this.#withStates(html, locals) : html, isStreaming);
    if (isStreaming) this.dropUnsent();
    return page;
  }

  /** A part that follows its page, with what it adds to the head, and the states of all that is live in it. */
  finishPart(html: string, locals: Locals): { html: string; head: string; states: string } {
    const states = statesOf(this.#others(), locals);
    this.dropUnsent();
    return { ...this.#head.completePart(html), states };
  }

  /** Forgets the frames and parts that have gathered, so that the next chunk of a stream holds only its own. */
  dropUnsent(): void {
    this.#frames?.all.splice(0);
    this.#parts = undefined;
  }

  /** The answer to a request for these frames, or undefined if the view printed none of them. */
  finishFrames(rendered: string, asked: readonly string[], locals: Locals): string | undefined {
    const chosen = this.#frames?.chosen(asked) ?? [];
    if (chosen.length === 0) return undefined;
    const roots = new Set(chosen);
    const sent = this.frames.all.filter((frame) => isWithin(frame, roots));
    const added = sent.map(({ fragment }) => fragment.addedToHead).join('');
    const joined = chosen.reduce((before, frame) => before + standingAlone(frame), '');
    const { tags, html } = ResponseHead.apart(this.#whole(joined), added);
    const title = chosen.some(({ hasHistory }) => hasHistory) ? titleOf(this.#head.complete(rendered)) : '';
    return (
      title +
      tags +
      this.#tags.forHead() +
      html +
      statesOf(
        sent.map(({ fragment }) => fragment),
        locals,
      ) +
      this.#store(locals)
    );
  }

  /** A module or a block as an answer. All of it is the content of the frame that asked, unless it holds that frame. */
  finishAsContent(rendered: string, locals: Locals): string | undefined {
    const output = this.#output(rendered);
    if (output === undefined || this.#head.isClosed) return this.finish(rendered, locals);
    const { tags, html } = ResponseHead.apart(output, this.#head.added);
    const states = this.#sent.state(locals) + statesOf(this.#others(), locals);
    return tags + this.#tags.forHead() + asContent(html + states) + this.#store(locals);
  }

  #whole(html: string): string {
    return this.filled ? this.filled(html) : html;
  }

  #output(rendered: string): string | undefined {
    return this.#block === undefined ? rendered : this.#blockHtml;
  }

  /** The fragments that stand within the one that is sent. */
  #others(): Fragment[] {
    return [
      ...(this.#frames?.all ?? []).map(({ fragment }) => fragment),
      ...(this.#parts ?? []).filter(({ isSent }) => isSent),
    ];
  }

  #withStates(html: string, locals: Locals): string {
    const sent = this.#sent;
    const states = sent.state(locals) + (this.#frames || this.#parts ? statesOf(this.#others(), locals) : '');
    if (states === '') return html;
    if (sent.hasHead || !this.#tags.bringsScript) return sent.endingWith(html, states);
    const { stateKey } = this.#others().find(({ hasInstances }) => hasInstances) ?? sent;
    return withElementMarkers(html, stateKey) + states;
  }

  /** An answer carries `$store` whenever the whole page would: a live module outside its frames may read it. */
  #store(locals: Locals): string {
    const frames = [...this.frames.all, ...this.frames.unsent].map(({ fragment }) => fragment);
    const fragments = [this.#sent, this.#aroundBlock, ...frames, ...(this.#parts ?? [])];
    return this.holes?.skipsInstances || fragments.some(({ hasInstances }) => hasInstances)
      ? storeElement(locals, this.privateFields)
      : '';
  }
}

function statesOf(fragments: readonly Fragment[], locals: Locals): string {
  return fragments.map((fragment) => fragment.state(locals)).join('');
}
