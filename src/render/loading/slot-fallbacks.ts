// A slot shows its fallback where its content prints nothing. If that content is only holes, this is known once they are
// filled. So the fallback leaves a hole too, which is decided when all else in its part has been rendered.

import { withPlaceholdersFilled } from '../placeholder.ts';
import type { RenderState } from '../state.ts';
import { Hole, type Part } from './hole.ts';

/** A slot's fallback, which is rendered into `hole` if `content` prints nothing. */
interface UndecidedFallback {
  readonly hole: Hole;
  readonly content: readonly Hole[];
  readonly render: () => string;
}

export class UndecidedFallbacks {
  #all: UndecidedFallback[] = [];

  get isEmpty(): boolean {
    return this.#all.length === 0;
  }

  add(fallback: UndecidedFallback): void {
    this.#all.push(fallback);
  }

  /** Takes out those of a part that can be decided now, in the order of the page. */
  takeDue(part: Part): UndecidedFallback[] {
    const due = new Set(this.#all.filter(({ hole, content }) => hole.part === part && prints(content) !== undefined));
    this.#all = this.#all.filter((one) => !due.has(one));
    const pathOf = ({ hole }: UndecidedFallback): string => hole.place?.path ?? '';
    return [...due].sort((a, b) => (pathOf(a) < pathOf(b) ? -1 : 1));
  }
}

/** `html` is the slot's content, and `bare` the same without the markers that binding puts around it. */
export function withFallback(
  state: RenderState,
  html: string | undefined,
  bare: string | undefined,
  fallback: () => string,
): string {
  if (html === undefined) return fallback();
  const content = bare && state.hasHoles && state.holes.holesMaking(bare);
  if (!content) return html;
  const isPrinted = prints(content);
  if (isPrinted === undefined) return html + state.holes.unless(content, fallback);
  return isPrinted ? html : html + fallback();
}

/** The children of `parent` that some of its HTML consists of, or undefined if there is more to it. */
export function holesMaking(html: string, parent: Hole): Hole[] | undefined {
  const ids: number[] = [];
  const rest = withPlaceholdersFilled(html, (id) => {
    ids.push(id);
    return '';
  });
  if (rest !== '') return undefined;
  const children = ids.map((id) => parent.children?.findLast((child) => child.id === id));
  return children.every((child) => child instanceof Hole) ? children : undefined;
}

/** Whether any of these holes prints something. It is undefined until that is known. */
export function prints(holes: readonly Hole[]): boolean | undefined {
  const each = holes.map((hole) => {
    // In a stream it may come long after the slot has gone out.
    if (hole.task?.hasFallback) return true;
    if (!hole.isRendered) return undefined;
    const inner = holesMaking(hole.html, hole);
    return !inner || prints(inner);
  });
  return each.includes(true) || (each.includes(undefined) ? undefined : false);
}
