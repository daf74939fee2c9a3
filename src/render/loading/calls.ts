// A hole is rendered after its callers have returned, and some things must be decided before it is rendered at all. So
// the link plan describes each tag that may lead to a hole, and the render keeps a chain of those that are under way.
// Other tags are called directly, and cost nothing more.

import type { CallStep } from '../../diagnostics/error.ts';
import type { RenderState } from '../state.ts';
import type { Arguments, LinkedCall, Slots } from '../types.ts';
import { keptForLater } from './promises.ts';

/** What some markup may print, as far as its templates tell. */
export interface OutputFacts {
  /** Of a computed id, such as `'row-' + n`, only the start is known. */
  readonly frames: readonly { readonly text: string; readonly isWhole: boolean; readonly isAlways: boolean }[];
  readonly blocks: readonly string[];
  /** Whether it may start an instance of a live module. */
  readonly hasInstances: boolean;
  /** Whether it may hold a handler or a live value of an instance that stands around it. */
  readonly hasSites: boolean;
  /** Whether it may write the page's `head`. */
  readonly hasHead: boolean;
}

/** A module tag that may lead to a hole, or an `m.await`. */
export interface WaitingTag extends CallStep {
  /** Of the module, and of all that it calls. */
  readonly module: OutputFacts;
  /** Of the tag's children. */
  readonly content: OutputFacts;
}

/** A waiting tag that is under way. */
export interface ActiveCall {
  /** It is absent for the module of `renderModule`, which no tag calls. */
  readonly step: CallStep | undefined;
  /** Of the module and the tag's children together. */
  readonly facts: OutputFacts;
  readonly outer: ActiveCall | undefined;
}

/**
 * Beside its functions, the slots of a waiting tag carry the facts of their content. Where that content holds a `slot`,
 * compiled code adds the slots of the template that the tag stands in, whose content is then part of it.
 */
interface SlotFacts {
  readonly facts?: OutputFacts;
  readonly forwarded?: SlotFacts;
}

export const NO_FACTS: OutputFacts = { frames: [], blocks: [], hasInstances: false, hasSites: false, hasHead: false };

export function unionOf(all: readonly OutputFacts[]): OutputFacts {
  return {
    frames: [...new Set(all.flatMap(({ frames }) => frames))],
    blocks: [...new Set(all.flatMap(({ blocks }) => blocks))],
    hasInstances: all.some(({ hasInstances }) => hasInstances),
    hasSites: all.some(({ hasSites }) => hasSites),
    hasHead: all.some(({ hasHead }) => hasHead),
  };
}

/** The same call, which the render is told of. */
export function waitingCall(site: LinkedCall, tag: WaitingTag | Pick<WaitingTag, 'module' | 'content'>): LinkedCall {
  const step = 'at' in tag ? tag : undefined;
  const own = unionOf([tag.module, tag.content]);

  /** Puts the call on the chain, and gives the slots to call it with. */
  function enter(state: RenderState, args: Arguments | undefined, slots: Slots): Slots {
    for (const name in args) keptForLater(args[name]);
    const forwarded = (slots as SlotFacts | undefined)?.forwarded?.facts;
    const content = forwarded ? unionOf([tag.content, forwarded]) : tag.content;
    state.call = { step, facts: forwarded ? unionOf([own, forwarded]) : own, outer: state.call };
    return slots && ({ ...slots, facts: content } as unknown as Slots);
  }
  return {
    calls: site.calls,
    render(state, calls, args, slots) {
      const outer = state.call;
      try {
        return site.render(state, calls, args, enter(state, args, slots));
      } finally {
        state.call = outer;
      }
    },
    renderWith(state, written, spreads, slots, leftovers) {
      const outer = state.call;
      try {
        return site.renderWith(state, written, spreads, enter(state, written, slots), leftovers);
      } finally {
        state.call = outer;
      }
    },
  };
}

/** The calls that led here, innermost first. */
export function chainOf(call: ActiveCall | undefined): CallStep[] {
  const chain: CallStep[] = [];
  for (let one = call; one; one = one.outer) if (one.step) chain.push({ name: one.step.name, at: one.step.at });
  return chain;
}
