import type { Position } from '../diagnostics/position.ts';
import { ANY, type Exit, type FlowNode, ITEM, Need } from './graph.ts';
import type { Guard } from './guards.ts';
import type { Shape } from './shape.ts';

// The reach of a value is every flow node that it may get to, within its module and beyond. From the uses at those
// nodes follows how much of the value the browser needs. A member has a reach of its own, so a caller walks down the
// data and the reaches side by side:
//
//   const rows = reaches.of(root).member('rows');  // need: surface, as the list is looped over
//   rows.member(ANY).member('label').need;         // whole, as it is printed
//   rows.member(ANY).member('cost').need;          // nothing, so it is not sent
//
// The walk follows copies forwards. It also follows a value that is wrapped and unwrapped again, as by `const box = {
// row }` and `box.row.label`, by noting the path at which the value lies within the node at hand. A module's graph
// serves all of its instances, so each node is visited within a call context, which says which guards are open and
// where exits lead.

/** One use of a module's graph: an instance in a render, or a call in the compiler. */
export interface CallContext {
  isOpen(guard: Guard): boolean;
  /** Where a value that leaves by this exit arrives. */
  beyond(exit: Exit): readonly Location[];
  /** The shape that the module declares for what a node holds, if any. */
  shapeAt(flowNode: FlowNode): Shape | undefined;
}

/** A module's graph by itself: every guard is open, and no exit leads anywhere. */
export const ALONE: CallContext = { isOpen: () => true, beyond: () => [], shapeAt: () => undefined };

/** A flow node within one use of its module. */
export interface Location {
  readonly context: CallContext;
  readonly flowNode: FlowNode;
}

/** A flow node that holds the value, and the shape that it was last declared with on the way there. */
export interface Holder extends Location {
  readonly shape: Shape | undefined;
}

/** A use of all of a value, or of all its keys. Only the fields that `shape` declares may be sent for it. */
export interface Demand {
  readonly shape: Shape | undefined;
  readonly at: Position | undefined;
}

/** One step of the walk: the value lies at `path` within what `flowNode` holds. */
interface Step extends Holder {
  readonly path: readonly string[];
  /** Whether the value was stored there, and not read from there. The node's parent then contains it too. */
  readonly wasStored: boolean;
}

/** The value, or an object that has it at `path`, is assigned to the member `flowNode`. */
export interface Assignment extends Location {
  readonly path: readonly string[];
}

/** Code such as `a = { a }` wraps a value without end. Past this depth, any use counts as a use of the whole. */
const LONGEST_PATH = 8;
/** A reach outlives its render, and the keys of a map are data, so it remembers only this many members. */
const MOST_MEMBERS = 200;

/** Every flow node that one value may get to, and so all that may be done with it. */
export class Reach {
  readonly holders: readonly Holder[];
  /** The uses of all of it, as by `JSON.stringify`, or of all of an object that contains it. */
  readonly wholes: readonly Demand[];
  /** The uses of all its keys, as by a loop over an object. */
  readonly keyUses: readonly Demand[];
  readonly assignments: readonly Assignment[];
  /** Whether it goes on to another module, by itself or within a new object or list. */
  readonly leaves: boolean;
  readonly need: Need;
  /** The first code that needs that much of it, for error messages. */
  readonly at: Position | undefined;
  readonly #reaches: Reaches;
  readonly #declaredMembers = new Map<string, Reach>();
  readonly #otherMembers = new Map<string, Reach>();
  #names: ReadonlySet<string> | undefined;

  constructor(
    { holders, wholes, assignments, leaves }: Pick<Reach, 'holders' | 'wholes' | 'assignments' | 'leaves'>,
    reaches: Reaches,
  ) {
    const uses = holders.flatMap(({ context, flowNode, shape }) =>
      usesOf(flowNode)
        .filter(({ guard }) => context.isOpen(guard))
        .map(({ need, at }) => ({ need, at, shape })),
    );
    this.holders = holders;
    this.wholes = wholes;
    this.keyUses = uses.filter(({ need }) => need === Need.keys);
    this.assignments = assignments;
    this.leaves = leaves;
    const least = assignments.length > 0 ? Need.surface : Need.nothing;
    this.need = wholes[0] ? Need.whole : uses.reduce<Need>((most, { need }) => Math.max(most, need) as Need, least);
    this.at = (wholes[0] ?? uses.find(({ need }) => need === this.need))?.at;
    this.#reaches = reaches;
  }

  /** The members that code names. */
  get names(): ReadonlySet<string> {
    this.#names ??= new Set(
      this.holders.flatMap(({ flowNode }) => [...flowNode.children.keys()]).filter((k) => k !== ANY && k !== ITEM),
    );
    return this.#names;
  }

  /**
   * The reach of a member. For a list's item, give `ANY` unless `names` has its index. A use of the whole object covers
   * only the members that are declared, so `isDeclared` says whether this is one.
   */
  member(key: string, isDeclared = true): Reach {
    const members = isDeclared ? this.#declaredMembers : this.#otherMembers;
    let reach = members.get(key);
    if (!reach) {
      const holders = this.holders.flatMap(({ context, flowNode, shape }) =>
        flowNode.matching(key).map((child) => ({ context, flowNode: child, shape: shape?.member(key) })),
      );
      const wholes = isDeclared ? this.wholes.map(({ shape, at }) => ({ shape: shape?.member(key), at })) : [];
      reach = this.#reaches.from(holders, wholes);
      if (members.size < MOST_MEMBERS) members.set(key, reach);
    }
    return reach;
  }
}

/** A node's uses. Where a falsy value goes on, as `a` does in `a && b`, a test needs to know which one it is. */
function usesOf({ uses, falsy }: FlowNode): FlowNode['uses'] {
  const isKept = falsy && (falsy.into.length > 0 || falsy.falsy || falsy.uses.some(({ need }) => need > Need.truth));
  return isKept ? uses.map((use) => ({ ...use, need: Math.max(use.need, Need.falsy) as Need })) : uses;
}

/** Makes each distinct reach once, so that a walk over recursive code and data comes to an end. */
export class Reaches {
  readonly #known = new Map<string, Reach>();
  readonly #starts = new Map<string, Reach>();
  readonly #ids = new Map<unknown, number>();

  get size(): number {
    return this.#known.size;
  }

  /** The reach of the value in one flow node. */
  of(holder: Holder): Reach {
    const key = `${this.#id(holder.context)}:${this.#id(holder.flowNode)}:${this.#id(holder.shape)}`;
    const reach = this.#starts.get(key) ?? this.from([holder]);
    this.#starts.set(key, reach);
    return reach;
  }

  /** Walks the graph from some nodes. `inherited` are the uses of the whole of an object that contains the value. */
  from(start: readonly Holder[], inherited: readonly Demand[] = []): Reach {
    const holders = new Map<string, Holder>();
    const wholes = new Map(inherited.map((demand) => [this.#key(demand.shape), demand]));
    const assignments = new Map<string, Assignment>();
    const seen = new Set<string>();
    let leaves = false;
    const steps: Step[] = start.map((holder) => ({ ...holder, path: [], wasStored: false }));

    for (const { context, flowNode, path, wasStored, shape: before } of steps) {
      const shape =
        path.reduce<Shape | undefined>((outer, key) => outer?.member(key), context.shapeAt(flowNode)) ?? before;
      const key = this.#key(context, flowNode, shape);
      const visit = `${key} ${wasStored} ${JSON.stringify(path)}`;
      if (seen.has(visit)) continue;
      seen.add(visit);

      const isTooDeep = path.length > LONGEST_PATH;
      const whole = flowNode.uses.find(
        ({ need, guard }) => (isTooDeep || need === Need.whole) && context.isOpen(guard),
      );
      if (whole && !wholes.has(this.#key(shape))) wholes.set(this.#key(shape), { shape, at: whole.at });
      if (isTooDeep) continue;

      const go = (to: Location, rest: readonly string[], stored: boolean): void => {
        steps.push({ context: to.context, flowNode: to.flowNode, shape, path: rest, wasStored: stored });
      };
      for (const { flowNode: target, guard, isShared } of flowNode.into) {
        if (!context.isOpen(guard)) continue;
        go({ context, flowNode: target }, path, true);
        if (isShared) assignments.set(`${this.#key(context, target)} ${path}`, { context, flowNode: target, path });
      }
      leaves ||= !!flowNode.exit && !('emitted' in flowNode.exit);
      if (flowNode.exit) for (const location of context.beyond(flowNode.exit)) go(location, path, true);
      if (wasStored && flowNode.parent) go({ context, flowNode: flowNode.parent }, [flowNode.key, ...path], true);

      const [first, ...rest] = path;
      if (first === undefined) holders.set(key, { context, flowNode, shape });
      else
        for (const child of flowNode.readers(first)) {
          go({ context, flowNode: child }, rest, false);
        }
    }

    const identity = `${[...holders.keys()].sort()};${[...wholes.keys()].sort()};${[...assignments.keys()].sort()};${leaves}`;
    const reach =
      this.#known.get(identity) ??
      new Reach(
        {
          holders: [...holders.values()],
          wholes: [...wholes.values()],
          assignments: [...assignments.values()],
          leaves,
        },
        this,
      );
    this.#known.set(identity, reach);
    return reach;
  }

  #key(...things: unknown[]): string {
    return things.map((thing) => this.#id(thing)).join(':');
  }

  #id(thing: unknown): number {
    if (!this.#ids.has(thing)) this.#ids.set(thing, this.#ids.size);
    return this.#ids.get(thing) as number;
  }
}
