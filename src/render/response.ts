import { Fragment } from './fragment.ts';
import { asContent, standingAlone, storeElement, titleOf } from './frame-answer.ts';
import { Frames, isWithin, type RenderedFrame } from './frames.ts';
import { type AssetTags, ResponseHead } from './head.ts';
import { withElementMarkers } from './live/state-element.ts';
import type { Locals } from './types.ts';

/** The response that one render is making: its head, and which of its fragments is sent. */
export class ResponseState {
  /** The fragment that templates are writing now. */
  fragment: Fragment;
  readonly #tags: AssetTags;
  readonly #head: ResponseHead;
  readonly #sent: Fragment;
  #aroundBlock: Fragment;
  #frames: Frames | undefined;
  readonly #block: string | undefined;
  #openBlocks = 0;
  #blockHtml: string | undefined;

  /** With `block`, only the output of the view's blocks of that name is sent. */
  constructor(tags: AssetTags, hasLateHead: boolean, block: string | undefined) {
    this.#tags = tags;
    this.#head = new ResponseHead(tags, hasLateHead);
    this.#block = block;
    this.#sent = new Fragment(this.#head);
    this.#aroundBlock = block === undefined ? this.#sent : new Fragment(undefined);
    this.fragment = this.#aroundBlock;
  }

  get frames(): Frames {
    this.#frames ??= new Frames(this);
    return this.#frames;
  }

  enterBlock(name: string): void {
    if (name !== this.#block || this.#openBlocks++ > 0) return;
    this.#aroundBlock = this.fragment;
    this.fragment = this.#sent;
  }

  leaveBlock(name: string, html: string): string {
    if (name !== this.#block || --this.#openBlocks > 0) return html;
    this.fragment = this.#aroundBlock;
    this.#blockHtml = (this.#blockHtml ?? '') + html;
    return html;
  }

  /**
   * What is sent of all that was rendered, or undefined if a block was asked for and did not run. Without `locals`,
   * as for a mail, no state is sent.
   */
  finish(rendered: string, locals: Locals | undefined): string | undefined {
    const html = this.#block === undefined ? rendered : this.#blockHtml;
    if (html === undefined) return undefined;
    return this.#head.complete(locals ? this.#withStates(html, locals) : html);
  }

  /** The answer to a request for these frames, or undefined if the view printed none of them. */
  finishFrames(rendered: string, asked: readonly string[], locals: Locals): string | undefined {
    const chosen = this.#frames?.chosen(asked) ?? [];
    if (chosen.length === 0) return undefined;
    const roots = new Set(chosen);
    const sent = this.frames.all.filter((frame) => isWithin(frame, roots));
    const added = sent.map(({ fragment }) => fragment.addedToHead).join('');
    const joined = chosen.reduce((before, frame) => before + standingAlone(frame), '');
    const { tags, html } = ResponseHead.apart(joined, added);
    const title = chosen.some(({ hasHistory }) => hasHistory) ? titleOf(this.#head.complete(rendered)) : '';
    return title + tags + this.#tags.forHead() + html + statesOf(sent, locals) + this.#store(locals);
  }

  /** A module or a block as an answer. All of it is the content of the frame that asked, unless it holds that frame. */
  finishAsContent(rendered: string, locals: Locals): string | undefined {
    const output = this.#block === undefined ? rendered : this.#blockHtml;
    if (output === undefined || this.#head.isClosed) return this.finish(rendered, locals);
    const { tags, html } = ResponseHead.apart(output, this.#head.added);
    const states = this.#sent.state(locals) + statesOf(this.#frames?.all ?? [], locals);
    return tags + this.#tags.forHead() + asContent(html + states) + this.#store(locals);
  }

  #withStates(html: string, locals: Locals): string {
    const sent = this.#sent;
    const states = sent.state(locals) + (this.#frames ? statesOf(this.#frames.all, locals) : '');
    if (states === '') return html;
    if (sent.hasHead || !this.#tags.bringsScript) return sent.endingWith(html, states);
    const { stateKey } = this.#frames?.all.find(({ fragment }) => fragment.hasInstances)?.fragment ?? sent;
    return withElementMarkers(html, stateKey) + states;
  }

  /** An answer carries `$store` whenever the whole page would: a live module outside its frames may read it. */
  #store(locals: Locals): string {
    const fragments = [this.#sent, this.#aroundBlock, ...(this.#frames?.all ?? []).map(({ fragment }) => fragment)];
    return fragments.some(({ hasInstances }) => hasInstances) ? storeElement(locals) : '';
  }
}

function statesOf(frames: readonly RenderedFrame[], locals: Locals): string {
  return frames.map(({ fragment }) => fragment.state(locals)).join('');
}
