import { Fragment } from './fragment.ts';
import { type AssetTags, ResponseHead } from './head.ts';
import type { Locals } from './types.ts';

/** The response that one render is making: its head, and which of its fragments is sent. */
export class ResponseState {
  /** The fragment that templates are writing now. */
  fragment: Fragment;
  readonly #tags: AssetTags;
  readonly #head: ResponseHead;
  readonly #sent: Fragment;
  readonly #outermost: Fragment;
  readonly #block: string | undefined;
  #openBlocks = 0;
  #blockHtml: string | undefined;

  /** With `block`, only the output of the view's blocks of that name is sent. */
  constructor(tags: AssetTags, hasLateHead: boolean, block: string | undefined) {
    this.#tags = tags;
    this.#head = new ResponseHead(tags, hasLateHead);
    this.#block = block;
    this.#sent = new Fragment(this.#head);
    this.#outermost = block === undefined ? this.#sent : new Fragment(undefined);
    this.fragment = this.#outermost;
  }

  enterBlock(name: string): void {
    if (name === this.#block && this.#openBlocks++ === 0) this.fragment = this.#sent;
  }

  leaveBlock(name: string, html: string): string {
    if (name !== this.#block || --this.#openBlocks > 0) return html;
    this.fragment = this.#outermost;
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
    return this.#head.complete(locals ? this.#sent.withState(html, locals, this.#tags.bringsScript) : html);
  }
}
