import type { Position } from '../diagnostics/position.ts';
import { ANY, type Exit, type FlowNode, ITEM, Need } from './graph.ts';
import type { Guard } from './guards.ts';
import type { Shape } from './shape.ts';

/** One use of a module's graph: an instance in a render, or a call in the compiler. */
export interface CallContext {
  isOpen(guard: Guard): boolean;
  /** Where a value that leaves by this exit arrives. */
  beyond(exit: Exit): readonly Location[];
  /** The declared shape of a flow node, if it has one. */
  shapeAt(flowNode: FlowNode): Shape | undefined;
}

export interface Location {
  readonly context: CallContext;
  readonly flowNode: FlowNode;
}

/** A flow node that holds the value, and the shape that it was last declared with on the way there. */
export interface Holder extends Location {
  readonly shape: Shape | undefined;
}

/** A use of all of a value, or of all its keys. */
export interface Demand {
  readonly shape: Shape | undefined;
  readonly at: Position | undefined;
}

/** The value lies at `path` within what `flowNode` holds. */
interface Step extends Holder {
  readonly path: readonly string[];
  /** Whether it was put there, so that what holds `flowNode` holds it too. */
  readonly wasStored: boolean;
}

/** The value, or an object that has it at `path`, is assigned to the member `flowNode`. */
export interface Assignment extends Location {
  readonly path: readonly string[];
}

/** Code such as `a = { a }` wraps a value without end. */
const LONGEST_PATH = 8;
const MOST_MEMBERS = 200;

/** Every flow node that one value may get to, and so all that may be done with it. */
export class Reach {
  readonly holders: readonly Holder[];
  readonly wholes: readonly Demand[];
  readonly keyUses: readonly Demand[];
  readonly assignments: readonly Assignment[];
  /** Whether it goes on to another module, by itself or within a new object or list. */
  readonly leaves: boolean;
  readonly need: Need;
  /** Where it is first needed. */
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

  /** For a list's items, give `ANY` unless `names` has the index. `isDeclared` says if a use of the whole covers it. */
  member(key: string, isDeclared = true): Reach {
    const members = isDeclared ? this.#declaredMembers : this.#otherMembers;
    let reach = members.get(key);
    if (!reach) {
      const holders = this.holders.flatMap(({ context, flowNode, shape }) =>
        flowNode.matching(key).map((child) => ({ context, flowNode: child, shape: shape?.member(key) })),
      );
      const wholes = isDeclared ? this.wholes.map(({ shape, at }) => ({ shape: shape?.member(key), at })) : [];
      reach = this.#reaches.from(holders, wholes);
      // A reach outlives its render, and the keys of a map are data.
      if (members.size < MOST_MEMBERS) members.set(key, reach);
    }
    return reach;
  }
}

/** Where a falsy value is kept, as by `a && b`, it matters which one it is. */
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

  /** Of the value in one flow node. */
  of(holder: Holder): Reach {
    const key = `${this.#id(holder.context)}:${this.#id(holder.flowNode)}:${this.#id(holder.shape)}`;
    const reach = this.#starts.get(key) ?? this.from([holder]);
    this.#starts.set(key, reach);
    return reach;
  }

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

      const isLost = path.length > LONGEST_PATH;
      const whole = flowNode.uses.find(({ need, guard }) => (isLost || need === Need.whole) && context.isOpen(guard));
      if (whole && !wholes.has(this.#key(shape))) wholes.set(this.#key(shape), { shape, at: whole.at });
      if (isLost) continue;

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
