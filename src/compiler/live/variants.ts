import { type Problem, VengeanceError } from '../../diagnostics/error.ts';
import { Need } from '../../flow/graph.ts';
import { type CallContext, Reaches } from '../../flow/reach.ts';
import { reachable } from '../../flow/reachable.ts';
import type { Call } from '../tree.ts';
import { AT_TOP, type CallerInput, type Outlet } from './context.ts';
import { CONSTANT, fingerprint, isConstant, LIVE, type Liveness, memberOf, withMembers } from './liveness.ts';
import { planners } from './nodes/index.ts';
import { type Callees, Planner } from './planner.ts';
import { type ResolvedModule, reachedFrom } from './resolved-module.ts';
import type { Plan } from './site.ts';
import { writtenParts } from './writes.ts';

// The entry to the analysis of binding. What is live in a module depends on its caller: `m.ui.badge(count=3)` is static
// HTML, while `m.ui.badge(count=$.unread)` must follow its argument. So a module is planned once for each kind of call,
// and each such plan is a variant. For one variant:
//
//   1. `writes.ts` finds the paths of `$` that the module may write. With the live arguments, these are its liveness.
//   2. `planner.ts` walks the template, and makes a site of each node that has a handler or reads a live path.
//   3. A module tag within asks for a variant of that module in turn.
//
// Slot content is planned after the module that shows it, as it depends on where the slot stands. In a recursion that
// module is not finished yet, so planning is repeated until the slots stop changing.

/** A module as planned for one kind of call. */
export interface Variant {
  readonly module: ResolvedModule;
  readonly input: CallerInput;
  /** Variants of one module have the same key if their callers' inputs are equal. */
  readonly key: string;
  /** Which parts of its `$` may change in the browser. */
  readonly liveness: Liveness;
  /** Undefined where the browser has nothing to do for it. */
  plan: Plan | undefined;
  /** The arguments that the browser gets from the caller. */
  linked: readonly string[];
  outlets: ReadonlyMap<string, Outlet>;
  callees: ReadonlyMap<Call, ReadonlyMap<ResolvedModule, Variant>>;
  /** The bound leftover arguments that it writes back. */
  writtenBack: ReadonlySet<string>;
  warnings: readonly Problem[];
  /** By the code of a method such as `$.user.gravatar`, the names of its object's live fields. */
  constantMethods: ReadonlyMap<string, readonly string[]>;
  error: VengeanceError | undefined;
}

const FROM_VIEW: CallerInput = {
  ...AT_TOP,
  liveness: CONSTANT,
  bound: [],
  isRecursive: false,
  liveParameters: new Map(),
  vanishing: [],
};

/** Live parameters settle in two rounds, and each level of forwarding within a recursion may take one more. */
const MOST_ROUNDS = 6;

/** Plans modules for the ways that they are called, starting from the calls in views. */
export class Variants {
  readonly #variants = new Map<ResolvedModule, Map<string, Variant>>();
  readonly #written = new Map<ResolvedModule, Liveness>();
  readonly #binding = new Map<ResolvedModule, boolean>();
  /** All variants in the order made, so that those which relied on an unfinished one can be planned again. */
  readonly #made: Variant[] = [];

  /** A module as a view calls it. Undefined where nothing that it leads to has binding. */
  root(module: ResolvedModule): Variant | undefined {
    return this.#reachesBinding(module) ? this.#variant(module, FROM_VIEW) : undefined;
  }

  #reachesBinding(module: ResolvedModule): boolean {
    if (!this.#binding.has(module)) {
      const reached = reachedFrom([module]);
      const binds = [...reached].some(({ facts }) => facts.binds);
      for (const one of binds ? [module] : reached) this.#binding.set(one, binds);
    }
    return !!this.#binding.get(module);
  }

  #writtenBy(module: ResolvedModule): Liveness {
    if (!this.#reachesBinding(module)) return CONSTANT;
    const written = this.#written.get(module) ?? writtenParts(module, (callee) => this.#reachesBinding(callee));
    this.#written.set(module, written);
    return written;
  }

  #variant(module: ResolvedModule, input: CallerInput): Variant {
    const { liveness, liveParameters, ...rest } = input;
    const forced = [...liveParameters].map(([slot, names]) => [slot, [...names].sort()]);
    const key = JSON.stringify([
      fingerprint(liveness),
      forced,
      rest.bound,
      rest.vanishing,
      rest.inRegion,
      rest.isRepeated,
      rest.isRecursive,
      rest.ancestors,
    ]);
    const known = this.#variants.get(module) ?? new Map<string, Variant>();
    this.#variants.set(module, known);
    if (known.has(key)) return known.get(key) as Variant;

    const variant: Variant = {
      ...{ module, input, key, liveness: this.#livenessOf(module, input) },
      ...{
        plan: undefined,
        linked: [],
        outlets: new Map(),
        callees: new Map(),
        constantMethods: new Map(),
        error: undefined,
      },
      ...{ writtenBack: new Set<string>(), warnings: [] },
    };
    known.set(key, variant);
    const position = this.#made.push(variant);
    for (let round = 0, before = ''; round < MOST_ROUNDS; round++) {
      this.#plan(variant);
      const after = JSON.stringify(
        [...variant.outlets].map(([name, o]) => [name, o.inRegion, o.isRepeated, fingerprint(o.parameters)]),
      );
      if (after === before || variant.outlets.size === 0) break;
      before = after;
      const guessed = this.#made.slice(position).filter((later) => reaches(later, variant));
      // What a round finds matters to the next only through a live parameter or a recursion.
      const hasLiveParameter = [...variant.outlets.values()].some(({ parameters }) => !isConstant(parameters));
      if (!hasLiveParameter && guessed.length === 0 && !calleesOf(variant).includes(variant)) break;
      for (const stale of guessed) this.#variants.get(stale.module)?.delete(stale.key);
    }
    return variant;
  }

  #livenessOf(module: ResolvedModule, input: CallerInput): Liveness {
    const written = this.#writtenBy(module);
    // Rows are made from one prototype, so nothing in it can point into a default that each row has a copy of.
    const own = Object.keys(module.facts.defaults).filter(
      (name) => input.isRepeated && !isConstant(memberOf(written, name)) && isConstant(memberOf(input.liveness, name)),
    );
    return [...input.liveness, ...written, ...withMembers(own.map((name) => [name, LIVE]))];
  }

  #plan(variant: Variant): void {
    const callees = new Map<Call, Map<ResolvedModule, Variant>>();
    const others: Callees = {
      written: (module) => this.#writtenBy(module),
      enter: (call, module, input) => {
        const isPlain =
          isConstant(input.liveness) && !input.inRegion && !input.isRecursive && input.liveParameters.size === 0;
        if (isPlain && input.vanishing.length === 0 && !this.#reachesBinding(module))
          return { outlets: new Map(), isLive: false, writtenBack: new Set() };
        const callee = this.#variant(module, input);
        if (callee.error && !this.root(module)?.error) throw causedByCall(callee.error, call, module, input);
        callees.set(call, (callees.get(call) ?? new Map()).set(module, callee));
        return { outlets: callee.outlets, isLive: callee.plan !== undefined, writtenBack: callee.writtenBack };
      },
    };

    const { module, input, liveness, outlets } = variant;
    try {
      const planner = new Planner({ module, input, liveness, callees: others, knownOutlets: outlets }, planners).run();
      const hasWork = planner.sites.some((site) => site.kind !== 'outlet' || site.parameters.length > 0);
      const hasSetup = module.facts.scripts.some(({ fence }) => fence.role === 'setup');
      const isInstance = hasWork || hasSetup || input.isRecursive || planner.linked.length > 0;
      if (isInstance) settleNeeds(planner);
      Object.assign(variant, {
        plan: isInstance ? planner : undefined,
        linked: planner.linked,
        outlets: planner.outlets,
        constantMethods: planner.constantMethods,
        writtenBack: planner.writtenBack,
        warnings: planner.warnings,
        callees,
      });
    } catch (error) {
      if (!(error instanceof VengeanceError)) throw error;
      Object.assign(variant, { plan: undefined, error, callees });
    }
  }
}

/** These variants and all that they call, directly or not. */
export function variantsFrom(start: readonly Variant[]): Set<Variant> {
  return reachable(start, calleesOf);
}

export function calleesOf({ callees }: Variant): Variant[] {
  return [...callees.values()].flatMap((byModule) => [...byModule.values()]);
}

function reaches(from: Variant, to: Variant): boolean {
  return variantsFrom([from]).has(to);
}

/** A module that is sound by itself may not work with what one caller passes. That is the caller's to mend. */
function causedByCall(
  error: VengeanceError,
  call: Call,
  { facts }: ResolvedModule,
  input: CallerInput,
): VengeanceError {
  const live = call.attributes.filter(({ name }) => !isConstant(memberOf(input.liveness, name)));
  const names = live.map(({ name }) => `\`${name}\``).join(', ');
  const how = live.length > 0 ? `with a live ${names}` : input.inRegion ? 'under a live `if` or `each`' : 'here';
  return new VengeanceError(error.code, {
    message: `\`m.${facts.name}\` cannot be called ${how}.`,
    fix: `Because of this:\n\n${error.message}`,
    at: live.length === 1 ? live[0]?.at : call.at,
    cause: error,
  });
}

/** A value from the server that is only tested travels as a boolean, and one that is not used stays behind. */
function settleNeeds({ sites }: Plan): void {
  const reaches = new Reaches();
  const context: CallContext = { isOpen: () => true, beyond: () => [], shapeAt: () => undefined };
  for (const { sent } of sites.flatMap(({ serverExpressions }) => serverExpressions)) {
    if (!sent) continue;
    const { need, leaves } = reaches.from([{ context, flowNode: sent.flowNode, shape: undefined }]);
    sent.leaves = leaves;
    sent.need = leaves ? (Math.max(need, Need.surface) as Need) : need;
  }
}
