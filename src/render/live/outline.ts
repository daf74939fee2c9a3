import type { Inputs } from '../../flow/gates.ts';
import type { Exit, Guard, Place } from '../../flow/places.ts';
import { type Location, Reaches, type Realm } from '../../flow/reach.ts';
import type { Shape } from '../../flow/shape.ts';
import type { LivePlan } from './plan.ts';

// Working out what code can read is the costly part of a live render, and its answer depends on no data, only on which
// gates were open and which instances were joined. So instances that are alike in that share it, across renders.

/** Past these, what is known of a module is dropped, and worked out again. */
const MOST_OUTLINES = 64;
const MOST_REACHES = 5000;

/** All of an instance that decides what its code can read. It holds none of a render's data. */
export interface Outline {
  readonly plan: LivePlan;
  readonly shape: Shape;
  readonly open: ReadonlySet<Guard>;
  /** By each call's site: the instances that it passed live values to. */
  readonly callees: ReadonlyMap<Inputs, readonly Outline[]>;
}

const known = new WeakMap<LivePlan, Map<string, Outline>>();
const roots = new WeakMap<Outline, OutlineRealm>();
const numbers = new WeakMap<object, number>();
let count = 0;

function numberOf(thing: object): number {
  const known = numbers.get(thing);
  if (known === undefined) numbers.set(thing, count);
  return known ?? count++;
}

/** The first outline that was equal to this one. */
export function sharedOutline(outline: Outline): Outline {
  const { plan, shape, open, callees } = outline;
  let key = `${numberOf(shape)}`;
  for (const gate of open) key += ` ${numberOf(gate)}`;
  for (const [site, outlines] of callees) key += `;${numberOf(site)}:${outlines.map(numberOf)}`;

  const ofPlan = known.get(plan) ?? new Map<string, Outline>();
  known.set(plan, ofPlan);
  if (!ofPlan.has(key)) {
    if (ofPlan.size === MOST_OUTLINES) ofPlan.clear();
    ofPlan.set(key, outline);
  }
  return ofPlan.get(key) as Outline;
}

/** What a module declares of a live argument limits what it can ask of its caller's data. */
export function declaredAt({ root, linked, shape }: LivePlan, place: Place): Shape | undefined {
  return place.parent === root && linked.has(place.key) ? shape?.member(place.key) : undefined;
}

/**
 * An outline, as one chain of calls leads to it. Unlike a `LiveInstance` it outlasts its render, but it has one caller
 * only. So an instance in a recursion, which has many, must be its own realm.
 */
export class OutlineRealm implements Realm {
  readonly reaches: Reaches;
  readonly #outline: Outline;
  readonly #caller: { readonly realm: OutlineRealm; readonly site: Inputs } | undefined;
  readonly #callees = new Map<Inputs, WeakMap<Outline, OutlineRealm>>();

  constructor(outline: Outline, caller?: { realm: OutlineRealm; site: Inputs }) {
    this.reaches = caller?.realm.reaches ?? new Reaches();
    this.#outline = outline;
    this.#caller = caller;
  }

  /** For an instance that gets nothing live from a caller. */
  static alone(outline: Outline): OutlineRealm {
    const before = roots.get(outline);
    const realm = before && before.reaches.size < MOST_REACHES ? before : new OutlineRealm(outline);
    roots.set(outline, realm);
    return realm;
  }

  callee(site: Inputs, outline: Outline): OutlineRealm {
    const ofSite = this.#callees.get(site) ?? new WeakMap<Outline, OutlineRealm>();
    const realm = ofSite.get(outline) ?? new OutlineRealm(outline, { realm: this, site });
    this.#callees.set(site, ofSite.set(outline, realm));
    return realm;
  }

  isOpen(guard: Guard): boolean {
    return guard === this.#outline.plan.always || this.#outline.open.has(guard);
  }

  beyond(exit: Exit): Location[] {
    if ('call' in exit) {
      const [site, outlines = []] = [...this.#outline.callees].find(([{ gates }]) => gates[0] === exit.call) ?? [];
      return outlines.map((to) => ({
        realm: this.callee(site as Inputs, to),
        place: to.plan.root.child(exit.argument),
      }));
    }
    const place = 'slot' in exit && this.#caller?.site.contents?.get(exit.slot)?.child(exit.parameter);
    return place && this.#caller ? [{ realm: this.#caller.realm, place }] : [];
  }

  shapeAt(place: Place): Shape | undefined {
    return declaredAt(this.#outline.plan, place);
  }
}
