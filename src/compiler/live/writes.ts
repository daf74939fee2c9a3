import { ANY, type Exit, type FlowNode } from '../../flow/graph.ts';
import { type CallContext, type Location, type Reach, Reaches } from '../../flow/reach.ts';
import type { Call } from '../tree.ts';
import { CONSTANT, LIVE, type Liveness, MAYBE_LIVE, type Spot } from './liveness.ts';
import type { Unit } from './unit.ts';
import { writeGraphOf } from './write-graph.ts';

/** Past this many distinct paths, all the rest count as live. */
const MOST_SPOTS = 2000;

/** A module as one chain of calls leads to it. */
class Visit implements CallContext {
  readonly unit: Unit;
  readonly #callers: { visit: Visit; call: object }[] = [];
  readonly #parent: Visit | undefined;
  readonly #callees = new Map<object, Visit[]>();
  readonly #matters: (unit: Unit) => boolean;

  constructor(unit: Unit, matters: (unit: Unit) => boolean, parent?: Visit) {
    this.unit = unit;
    this.#matters = matters;
    this.#parent = parent;
  }

  isOpen(): boolean {
    return true;
  }

  shapeAt(): undefined {
    return undefined;
  }

  beyond(exit: Exit): Location[] {
    if ('call' in exit) {
      return this.#calleesOf(exit.call as Call).map((context) => ({
        context,
        flowNode: writeGraphOf(context.unit.source).root.child(exit.argument),
      }));
    }
    return this.#callers.flatMap(({ visit, call }) => {
      const back = writeGraphOf(visit.unit.source).calls.get(call);
      const flowNode =
        'slot' in exit ? back?.parameters.get(exit.slot)?.child(exit.parameter) : back?.event.child('detail');
      return flowNode ? { context: visit, flowNode } : [];
    });
  }

  #calleesOf(call: Call): Visit[] {
    let visits = this.#callees.get(call);
    if (!visits) {
      const hearsBack = call.fills.some(({ parameters }) => parameters.length > 0);
      visits = this.unit
        .callees(call)
        .filter((unit) => hearsBack || this.#matters(unit))
        .map((unit) => this.#above(unit) ?? new Visit(unit, this.#matters, this));
      for (const visit of visits) visit.#callers.push({ visit: this, call });
      this.#callees.set(call, visits);
    }
    return visits;
  }

  /** Recursion comes back to the visit that is under way. */
  #above(unit: Unit): Visit | undefined {
    if (this.unit === unit) return this;
    return this.#parent ? this.#parent.#above(unit) : undefined;
  }
}

/** The parts of a module's `$` that it, or any module that it passes them to, may write. */
export function writtenParts(unit: Unit, matters: (unit: Unit) => boolean): Liveness {
  const own = new Visit(unit, matters);
  const start = new Reaches().from([{ context: own, flowNode: writeGraphOf(unit.source).root, shape: undefined }]);
  const spots = new Map<Reach, Spot & { members: Map<string, Liveness> }>([[start, { members: new Map() }]]);

  for (const [reach, { members }] of spots) {
    for (const key of [...reach.names, ANY].filter((name) => !isOnlyIntrinsic(reach, name))) {
      const next = reach.member(key, false);
      const isWritten = reach.holders.some(({ flowNode }) => flowNode.children.get(key)?.isWritten);
      if (isWritten || spots.size > MOST_SPOTS) members.set(key, LIVE);
      else if (next.holders.length > 0) {
        if (!spots.has(next)) spots.set(next, { members: new Map() });
        members.set(key, [spots.get(next) as Spot]);
      }
    }
    // What another module hands to unseen code is its own affair.
    if (reach.holders.some(({ context, flowNode }) => context === own && isHandedOver(flowNode))) {
      members.set(ANY, [...(members.get(ANY) ?? []), ...MAYBE_LIVE]);
    }
  }
  return pruned([...spots.values()]);
}

/** Whether unseen code gets a value, by itself or within another: `sortable({ list: $.items })`. */
function isHandedOver(flowNode: FlowNode): boolean {
  const containers = new Set(flowNode.parent ? [flowNode.parent] : []);
  for (const { parent, into } of containers) {
    if (parent) containers.add(parent);
    for (const edge of into) containers.add(edge.flowNode);
  }
  return [flowNode, ...containers].some(({ escapes }) => escapes);
}

function isOnlyIntrinsic({ holders }: Reach, key: string): boolean {
  const flowNodes = holders.flatMap(({ flowNode }) => flowNode.children.get(key) ?? []);
  return (
    key !== ANY && flowNodes.every((it) => it.isIntrinsic && !it.isWritten && it.children.size + it.into.length === 0)
  );
}

/** Drops the spots that lead to no change. The first one is the root. */
function pruned(spots: readonly (Spot & { members: Map<string, Liveness> })[]): Liveness {
  const leading = new Set<Spot>([...LIVE, ...MAYBE_LIVE]);
  for (let count = 0; count !== leading.size; ) {
    count = leading.size;
    for (const spot of spots)
      if ([...spot.members.values()].flat().some((next) => leading.has(next))) leading.add(spot);
  }
  for (const { members } of spots) {
    for (const [key, next] of members) {
      const kept = next.filter((spot) => leading.has(spot));
      if (kept.length > 0) members.set(key, kept);
      else members.delete(key);
    }
  }
  return spots[0] && leading.has(spots[0]) ? [spots[0]] : CONSTANT;
}
