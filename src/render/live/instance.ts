import type { Inputs } from '../../flow/gates.ts';
import { type Exit, type Guard, Need, type Place } from '../../flow/places.ts';
import { type Location, type Reach, Reaches, type Realm } from '../../flow/reach.ts';
import { PUBLIC, type Shape } from '../../flow/shape.ts';
import { FAILED, TAG, UNDEFINED } from '../../html/state-format.ts';
import type { Arguments } from '../types.ts';
import { declaredObjects, shapeOfArguments } from './declared.ts';
import { equalsJson, isContainer } from './encode.ts';
import { declaredAt, type Outline, OutlineRealm, sharedOutline } from './outline.ts';
import type { LivePage } from './page.ts';
import { Passage } from './passage.ts';
import type { LivePlan, Probes } from './plan.ts';
import { type Origin, Shadow } from './projection.ts';
import { type Draft, Fresh } from './records.ts';
import { note } from './trace.ts';

/** Joins the module tags that pass live values to the instance that gets them. A recursive prototype has many. */
export interface Connection {
  readonly callers: { readonly instance: LiveInstance; readonly site: Inputs }[];
  callee?: LiveInstance;
  readonly isRecursive?: boolean;
  /** By live argument: whether it may be falsy, and truthy. */
  readonly outlooks?: ReadonlyMap<string, readonly boolean[]>;
}

/** One instance's data: which of its code the browser may run, and so what must be sent. */
export class LiveInstance implements Realm {
  readonly plan: LivePlan;
  readonly #page: LivePage;
  readonly #args: Arguments;
  readonly #defaulted: readonly string[];
  readonly #shape: Shape;
  readonly #covered: number;
  readonly #connection: Connection | undefined;
  /** The instance in its row's prototype, which has passed every site that it may. */
  readonly #twin: LiveInstance | undefined;
  readonly #open: Set<Guard>;
  readonly #callees: Map<Inputs, Set<Connection>>;
  /** Known once it has ended, unless it takes part in a recursion. */
  #outline: Outline | undefined;
  #declared: Map<object, Shape> | undefined;

  /** `args` don't have their defaults yet. */
  constructor(plan: LivePlan, page: LivePage, args: Arguments) {
    this.plan = plan;
    this.#page = page;
    this.#args = args;
    this.#defaulted = Object.keys(plan.defaults).filter((name) => args[name] === undefined);
    this.#shape = shapeOfArguments(plan, this.#defaulted);
    this.#covered = page.pass.covered;
    this.#connection = page.pending;
    if (page.pending) page.pending.callee = this;
    page.pending = undefined;

    const twin = page.pass.replay?.next<LiveInstance>(plan);
    note(page.pass.trace, plan, this);
    this.#twin = twin;
    if (this.#covered === 0 || page.pass.isBlank) page.instances.push(this);
    this.#open = twin ? twin.#open : new Set();
    this.#callees = twin ? twin.#callees : new Map();
  }

  isOpen(guard: Guard): boolean {
    return guard === this.plan.always || this.#open.has(guard);
  }

  beyond(exit: Exit): Location[] {
    if ('call' in exit) {
      const [, connections = []] = [...this.#callees].find(([{ gates }]) => gates[0] === exit.call) ?? [];
      return [...connections].flatMap(({ callee }) =>
        callee ? { realm: callee, place: callee.plan.root.child(exit.argument) } : [],
      );
    }
    if (!('slot' in exit)) return [];
    return (this.#connection?.callers ?? []).flatMap(({ instance, site }) => {
      const place = site.contents?.get(exit.slot)?.child(exit.parameter);
      return place ? { realm: instance, place } : [];
    });
  }

  shapeAt(place: Place): Shape | undefined {
    return declaredAt(this.plan, place);
  }

  /** Whether server data lets a live argument be falsy, and truthy. One that is `undefined` takes its default. */
  outlookOf(name: string): boolean[] {
    const [mayBeFalsy = true, mayBeTruthy = true] = this.#connection?.outlooks?.get(name) ?? [];
    return [mayBeFalsy, mayBeTruthy || (mayBeFalsy && !!this.plan.defaults[name])];
  }

  /** Notes that a call passes live values to an instance. */
  connect(site: Inputs, connection: Connection): void {
    connection.callers.push({ instance: this, site });
    if (this.#twin || this.#page.pass.covered > this.#covered) return;
    this.#callees.set(site, (this.#callees.get(site) ?? new Set()).add(connection));
  }

  /** Opens the gates that server data allows, and gives the site's values. */
  pass(site: Inputs, probes: Probes): { passage: Passage; values: Draft[] } {
    const passage = new Passage(site, probes);
    if (!this.#twin) for (const gate of site.gates) if (passage.isOpen(gate)) this.#open.add(gate);

    const values: Draft[] = [];
    for (const [index, { sent, code, at }] of site.probes.entries()) {
      if (!sent) continue;
      const result = sent.need === Need.nothing ? undefined : passage.result(index);
      if (result && 'error' in result && !sent.mayFail) throw result.error;
      if (!result || 'error' in result) {
        values[sent.index] = TAG + (result ? FAILED : UNDEFINED);
        continue;
      }
      const origin = this.#origin(code, at);
      const given = sent.isPrinted ? this.#page.firstEqual(result.value) : result.value;
      const reachIn = (reaches: Reaches): Reach => this.#reach(sent.place, sent.shape, reaches);
      const isOpen = sent.leaves && sent.need < Need.whole && !isContainer(given);
      const value = isOpen
        ? this.#page.later(sent, given, reachIn, origin)
        : this.#page.projection.surface(given, sent.need, origin);
      if (value instanceof Shadow) this.#page.request(value, reachIn, origin);
      values[sent.index] = value;
    }
    return { passage, values };
  }

  /** What the browser gets of `$`, once all of the instance's sites have been passed. */
  data(args: Arguments): Draft {
    const { root, linked, defaults } = this.plan;
    const { projection } = this.#page;
    this.#outline = this.#twin ? this.#twin.#outline : this.#findOutline();
    const data: Record<string, Draft> = {};
    // Of a live argument, the browser needs only what to fall back on.
    const own = { ...args };
    for (const name of linked) own[name] = Object.hasOwn(defaults, name) ? defaults[name] : undefined;
    // Prototypes are equal, and so sent once, only if they name the same objects. The browser copies these.
    for (const name of this.#page.pass.isBlank ? this.#defaulted : []) {
      if (equalsJson(own[name], defaults[name]) && !projection.hasPartOf(own[name])) own[name] = defaults[name];
    }

    // As in most rows of a list. Their prototype has been through the checks below.
    if (this.#covered > 0 && Object.values(own).every((value) => value === undefined)) return data;

    // Its caller has not ended, so the way there is left out. What leaves is settled at the end.
    const alone = this.#outline && OutlineRealm.alone(this.#outline);
    const reach = (alone?.reaches ?? new Reaches()).of({ realm: alone ?? this, place: root, shape: this.#shape });
    for (const [name, member] of projection.members(own, reach, this.#origin('$', reach.at))) {
      const isOpen = member.leaves && member.need < Need.surface;
      if ((member.need === Need.nothing && !isOpen) || own[name] === undefined) continue;
      const isDefault = this.#defaulted.includes(name) || linked.has(name);
      const origin = this.#origin(`$.${name}`, member.at, isDefault);
      const reachIn = (reaches: Reaches): Reach => this.#reach(root, this.#shape, reaches).member(name);
      const value =
        isOpen && !isContainer(own[name])
          ? this.#page.later(root.children.get(name) ?? root, own[name], reachIn, origin)
          : projection.surface(own[name], isOpen ? Need.surface : member.need, origin);
      data[name] = isDefault && value instanceof Shadow ? new Fresh(value) : value;
      if (value instanceof Shadow) this.#page.request(value, reachIn, origin);
    }
    return data;
  }

  /** At the end of the render: where each value that its code copies may get to. */
  copies(reaches: Reaches): Reach[] {
    return Array.from(this.plan.copied, (place) => this.#reach(place, undefined, reaches));
  }

  #findOutline(): Outline | undefined {
    const callees = new Map<Inputs, Outline[]>();
    for (const [site, connections] of this.#callees) {
      const outlines = new Set(Array.from(connections, ({ callee }) => (callee ? callee.#outline : undefined)));
      if (outlines.has(undefined)) return undefined;
      callees.set(site, [...outlines] as Outline[]);
    }
    if (this.#connection?.isRecursive) return undefined;
    return sharedOutline({ plan: this.plan, shape: this.#shape, open: this.#open, callees });
  }

  /** At the end of the render. `ofPage` serves where there is no outline. */
  #reach(place: Place, shape: Shape | undefined, ofPage: Reaches): Reach {
    const realm = this.#realm();
    return (realm?.reaches ?? ofPage).of({ realm: realm ?? this, place, shape });
  }

  #realm(): OutlineRealm | undefined {
    const caller = this.#connection?.callers[0];
    if (!this.#outline) return undefined;
    return caller ? caller.instance.#realm()?.callee(caller.site, this.#outline) : this.#page.realmOf(this.#outline);
  }

  #origin(path: string, at: Origin['at'], isPublic = false): Origin {
    return { path, at, shapeOf: (object) => (isPublic ? PUBLIC : this.#shapeOf(object)) };
  }

  /** An object that a slot hands back is still as its caller declared it. */
  #shapeOf(object: object): Shape | undefined {
    const caller = this.#connection?.callers[0]?.instance;
    return this.#declaredObjects().get(object) ?? (caller ? caller.#shapeOf(object) : undefined);
  }

  #declaredObjects(): Map<object, Shape> {
    if (this.#declared) return this.#declared;
    const names = [...(this.plan.shape?.names(this.#args) ?? []), ...this.#defaulted];
    this.#declared = declaredObjects(this.#args, this.#shape, names);
    return this.#declared;
  }
}
