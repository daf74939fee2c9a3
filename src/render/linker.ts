// A compiled template knows no other module: it is handed a list that says what each of its module tags leads to.
// A link plan describes those lists as data. It is a table of modules, in which a call names its module by its index:
//
//   view:    { view: <code>, calls: [{ module: 0 }] }
//   modules: [{ render: <code>, calls: [{ module: 1 }] },   // shop.card, which calls ui.badge
//             { render: <code>, calls: [] }]                // ui.badge
//
// The engine makes the plan (`engine/link/planner.ts`) and ties it at once. A build stores the plan as JSON, and ties
// it where it runs. The two differ only in what stands for `<code>`.

import type { ErrorCode } from '../diagnostics/catalogue/index.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import { type ArgumentRules, type CallPlan, callSite, type LinkedModule } from './call-site.ts';
import { choiceAmong } from './choice.ts';
import { keepingSlots } from './live/kept-slots.ts';
import { reusingBlankCalls } from './live/nested-calls.ts';
import { AWAIT } from './loading/await.ts';
import { type WaitingTag, waitingCall } from './loading/calls.ts';
import type { RenderState } from './state.ts';
import type { Arguments, Callee, LinkedCall, TemplateFunction } from './types.ts';

/** A module, for one output mode and one variant. */
export interface PlannedModule<Code> {
  readonly argumentRules: Omit<ArgumentRules, 'taken' | 'picked'> & { taken: string[] | undefined; picked: string[] };
  readonly render: Code;
  /** The code whose root takes leftover arguments, where some call may have any. */
  fallthrough?: Code;
  /** Whether it stands in a live branch and may lead back to itself, so that its prototypes hold one another. */
  readonly nestsPrototypes?: boolean;
  readonly calls: PlannedTag[];
}

export interface PlannedCall extends CallPlan {
  readonly module: number;
  /** Whether a view's content stands in a live region, where it is kept while its branch is closed. */
  readonly keepsSlots?: boolean;
  /** Set where the call may lead to a hole. */
  readonly waits?: WaitingTag | Pick<WaitingTag, 'module' | 'content'>;
}

/**
 * One module that `is=` may pick. The engine plans it when it is picked. A build has planned it, or holds the error
 * that says why it does not suit the tag.
 */
export type PlannedChoice = (() => PlannedCall) | PlannedCall | { readonly code: ErrorCode; readonly message: string };

/** A template's list holds its module tags, and then each `m.await`. */
export type PlannedTag =
  | PlannedCall
  | { readonly namespace: string; readonly choices: Record<string, PlannedChoice> }
  | { readonly awaits: WaitingTag };

/** Where a render starts: at a view, or at a module that code calls by name. */
export type PlannedEntry<Code> = { readonly view: Code; readonly calls: PlannedTag[] } | PlannedCall;

/** A linked view or module. */
export type Entry = (state: RenderState, args: Arguments | undefined) => string;

/** Ties the functions of a plan together, as far as its entries are asked for. The planner has done every check. */
export class Linker<Code> {
  readonly #plan: readonly PlannedModule<Code>[];
  readonly #load: (code: Code) => TemplateFunction;
  readonly #modules = new Map<number, LinkedModule>();
  /** Calls wait here, as they may lead back to their own module, or down a chain that is too long for recursion. */
  readonly #untied: [planned: readonly PlannedTag[], tied: Callee[]][] = [];

  constructor(plan: readonly PlannedModule<Code>[], load: (code: Code) => TemplateFunction) {
    this.#plan = plan;
    this.#load = load;
  }

  entry(planned: PlannedEntry<Code>): Entry {
    if ('view' in planned) {
      const render = this.#load(planned.view);
      const calls = this.#complete(() => planned.calls.map((tag) => this.#callee(tag)));
      return (state) => {
        // A view may `return` anything.
        const html: unknown = render(state, calls);
        return typeof html === 'string' ? html : String(html ?? '');
      };
    }
    const site = this.#complete(() => this.#callSite(planned));
    // The arguments may be a request's data, so they count as spread.
    return (state, args) => site.renderWith(state, {}, [args], undefined);
  }

  #complete<T>(start: () => T): T {
    try {
      const result = start();
      for (const [planned, tied] of this.#untied) for (const tag of planned) tied.push(this.#callee(tag));
      return result;
    } catch (error) {
      // In a build, a shared fence may throw as its module loads. No module that is half tied may be called later.
      this.#modules.clear();
      throw error;
    } finally {
      this.#untied.length = 0;
    }
  }

  #callee(tag: PlannedTag): Callee {
    if ('module' in tag) return this.#callSite(tag);
    if ('awaits' in tag) return waitingCall(AWAIT, tag.awaits);
    return choiceAmong(tag.namespace, new Map(Object.entries(tag.choices)), (choice) => {
      if ('code' in choice) throw new VengeanceError(choice.code, { message: choice.message });
      return this.#complete(() => this.#callSite(typeof choice === 'function' ? choice() : choice));
    });
  }

  #callSite(call: PlannedCall): LinkedCall {
    const direct = callSite(this.#module(call.module), call);
    const site = call.waits ? waitingCall(direct, call.waits) : direct;
    return call.keepsSlots ? keepingSlots(site) : site;
  }

  #module(index: number): LinkedModule {
    const known = this.#modules.get(index);
    if (known) return known;
    const planned = this.#plan[index] as PlannedModule<Code>;
    const { taken, picked } = planned.argumentRules;
    const load = (code: Code): TemplateFunction =>
      planned.nestsPrototypes ? reusingBlankCalls(this.#load(code)) : this.#load(code);
    let withFallthrough: TemplateFunction | undefined;
    const linked = {
      argumentRules: { ...planned.argumentRules, taken: taken && new Set(taken), picked: new Set(picked) },
      calls: [],
      render: load(planned.render),
      withFallthrough: () => (withFallthrough ??= load(planned.fallthrough ?? planned.render)),
    };
    this.#modules.set(index, linked);
    this.#untied.push([planned.calls, linked.calls]);
    return linked;
  }
}
