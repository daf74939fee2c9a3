import { VengeanceError } from '../../diagnostics/error.ts';
import { Need } from '../../flow/graph.ts';
import { type CallContext, Reaches } from '../../flow/reach.ts';
import type { Call } from '../tree.ts';
import { AT_TOP, type Input, type Outlet } from './context.ts';
import { CONSTANT, fingerprint, isConstant, LIVE, type Liveness, memberOf, withMembers } from './liveness.ts';
import { planners } from './nodes/index.ts';
import { type Callees, Planner } from './planner.ts';
import type { Plan } from './site.ts';
import { reachedFrom, type Unit } from './unit.ts';
import { writtenParts } from './writes.ts';

/** A module as one kind of call makes it. */
export interface Variant {
  readonly unit: Unit;
  readonly input: Input;
  /** Equal for equal inputs. */
  readonly key: string;
  /** Of `$`. */
  readonly liveness: Liveness;
  /** Undefined where the browser has nothing to do for it. */
  plan: Plan | undefined;
  /** The arguments that the browser gets from the caller. */
  linked: readonly string[];
  outlets: ReadonlyMap<string, Outlet>;
  callees: ReadonlyMap<Call, ReadonlyMap<Unit, Variant>>;
  error: VengeanceError | undefined;
}

const FROM_VIEW: Input = {
  ...AT_TOP,
  liveness: CONSTANT,
  isRecursive: false,
  liveParameters: new Map(),
  vanishing: [],
};

/** Live parameters settle in two rounds, and each level of forwarding within a recursion may take one more. */
const MOST_ROUNDS = 6;

/** Plans modules for the ways that they are called, starting from the calls in views. */
export class Variants {
  readonly #variants = new Map<Unit, Map<string, Variant>>();
  readonly #written = new Map<Unit, Liveness>();
  readonly #binding = new Map<Unit, boolean>();
  /** In the order made, so that those which relied on a guess can be planned again. */
  readonly #made: Variant[] = [];

  /** A module as a view calls it. Undefined where nothing that it leads to has binding. */
  root(unit: Unit): Variant | undefined {
    return this.#reachesBinding(unit) ? this.#variant(unit, FROM_VIEW) : undefined;
  }

  #reachesBinding(unit: Unit): boolean {
    if (!this.#binding.has(unit)) {
      const reached = reachedFrom([unit]);
      const binds = [...reached].some(({ source }) => source.binds);
      for (const one of binds ? [unit] : reached) this.#binding.set(one, binds);
    }
    return !!this.#binding.get(unit);
  }

  #writtenBy(unit: Unit): Liveness {
    if (!this.#reachesBinding(unit)) return CONSTANT;
    const written = this.#written.get(unit) ?? writtenParts(unit, (callee) => this.#reachesBinding(callee));
    this.#written.set(unit, written);
    return written;
  }

  #variant(unit: Unit, input: Input): Variant {
    const { liveness, liveParameters, ...rest } = input;
    const forced = [...liveParameters].map(([slot, names]) => [slot, [...names].sort()]);
    const key = JSON.stringify([
      fingerprint(liveness),
      forced,
      rest.vanishing,
      rest.inRegion,
      rest.isRepeated,
      rest.isRecursive,
      rest.ancestors,
    ]);
    const known = this.#variants.get(unit) ?? new Map<string, Variant>();
    this.#variants.set(unit, known);
    if (known.has(key)) return known.get(key) as Variant;

    const variant: Variant = {
      ...{ unit, input, key, liveness: this.#livenessOf(unit, input) },
      ...{ plan: undefined, linked: [], outlets: new Map(), callees: new Map(), error: undefined },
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
      for (const stale of guessed) this.#variants.get(stale.unit)?.delete(stale.key);
    }
    return variant;
  }

  #livenessOf(unit: Unit, input: Input): Liveness {
    const written = this.#writtenBy(unit);
    // Rows are made from one prototype, so nothing in it can point into a default that each row has a copy of.
    const own = Object.keys(unit.source.defaults).filter(
      (name) => input.isRepeated && !isConstant(memberOf(written, name)) && isConstant(memberOf(input.liveness, name)),
    );
    return [...input.liveness, ...written, ...withMembers(own.map((name) => [name, LIVE]))];
  }

  #plan(variant: Variant): void {
    const callees = new Map<Call, Map<Unit, Variant>>();
    const others: Callees = {
      written: (unit) => this.#writtenBy(unit),
      enter: (call, unit, input) => {
        const isPlain =
          isConstant(input.liveness) && !input.inRegion && !input.isRecursive && input.liveParameters.size === 0;
        if (isPlain && input.vanishing.length === 0 && !this.#reachesBinding(unit))
          return { outlets: new Map(), isLive: false };
        const callee = this.#variant(unit, input);
        if (callee.error && !this.root(unit)?.error) throw causedByCall(callee.error, call, unit, input);
        callees.set(call, (callees.get(call) ?? new Map()).set(unit, callee));
        return { outlets: callee.outlets, isLive: callee.plan !== undefined };
      },
    };

    const { unit, input, liveness, outlets } = variant;
    try {
      const planner = new Planner({ unit, input, liveness, callees: others, knownOutlets: outlets }, planners).run();
      const hasWork = planner.sites.some((site) => site.kind !== 'outlet' || site.parameters.length > 0);
      const hasSetup = unit.source.scripts.some(({ fence }) => fence.role === 'setup');
      const isInstance = hasWork || hasSetup || input.isRecursive || planner.linked.length > 0;
      if (isInstance) settleNeeds(planner);
      Object.assign(variant, {
        plan: isInstance ? planner : undefined,
        linked: planner.linked,
        outlets: planner.outlets,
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
  const reached = new Set(start);
  for (const variant of reached) for (const callee of calleesOf(variant)) reached.add(callee);
  return reached;
}

function calleesOf({ callees }: Variant): Variant[] {
  return [...callees.values()].flatMap((byUnit) => [...byUnit.values()]);
}

function reaches(from: Variant, to: Variant): boolean {
  return variantsFrom([from]).has(to);
}

/** A module that is sound by itself may not work with what one caller passes. That is the caller's to mend. */
function causedByCall(error: VengeanceError, call: Call, { source }: Unit, input: Input): VengeanceError {
  const live = call.attributes.filter(({ name }) => !isConstant(memberOf(input.liveness, name)));
  const names = live.map(({ name }) => `\`${name}\``).join(', ');
  const how = live.length > 0 ? `with a live ${names}` : input.inRegion ? 'under a live `if` or `each`' : 'here';
  return new VengeanceError(error.code, {
    message: `\`m.${source.name}\` cannot be called ${how}.`,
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
