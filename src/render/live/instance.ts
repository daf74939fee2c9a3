import type { Gate, Inputs } from '../../flow/gates.ts';
import { type Exit, type Guard, Need, type Place } from '../../flow/places.ts';
import { type Location, Reaches, type Realm } from '../../flow/reach.ts';
import { PUBLIC, type Shape } from '../../flow/shape.ts';
import { FAILED, TAG, UNDEFINED } from '../../html/state-format.ts';
import type { Arguments } from '../types.ts';
import { declaredObjects, shapeOfArguments } from './declared.ts';
import { equalsJson } from './encode.ts';
import type { LivePage } from './page.ts';
import { Passage } from './passage.ts';
import type { LivePlan, Probes } from './plan.ts';
import { type Origin, Shadow } from './projection.ts';
import { type Draft, Fresh } from './records.ts';

/** Joins the module tags that pass live values to the instance that gets them. A recursive prototype has many. */
export interface Connection {
  readonly callers: { readonly instance: LiveInstance; readonly site: Inputs }[];
  callee?: LiveInstance;
}

/** One instance's data: which of its code the browser may run, and so what must be sent. */
export class LiveInstance implements Realm {
  readonly plan: LivePlan;
  readonly #page: LivePage;
  readonly #args: Arguments;
  readonly #defaulted: ReadonlySet<string>;
  readonly #shape: Shape;
  readonly #covered: number;
  readonly #connection: Connection | undefined;
  readonly #open = new Set<Guard>();
  readonly #callees = new Map<object, Set<Connection>>();
  #declared: Map<object, Shape> | undefined;

  /** `args` don't have their defaults yet. */
  constructor(plan: LivePlan, page: LivePage, args: Arguments) {
    this.plan = plan;
    this.#page = page;
    this.#args = args;
    this.#defaulted = new Set(Object.keys(plan.defaults).filter((name) => args[name] === undefined));
    this.#shape = shapeOfArguments(plan, this.#defaulted);
    this.#covered = page.pass.covered;
    this.#connection = page.pending;
    if (page.pending) page.pending.callee = this;
    page.pending = undefined;
  }

  isOpen(guard: Guard): boolean {
    return guard === this.plan.always || this.#open.has(guard);
  }

  beyond(exit: Exit): Location[] {
    if ('call' in exit) {
      return [...(this.#callees.get(exit.call) ?? [])].flatMap(({ callee }) =>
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
    const { root, linked, shape } = this.plan;
    // What a module declares of a live argument limits what it can ask of its caller's data.
    return place.parent === root && linked.has(place.key) ? shape?.member(place.key) : undefined;
  }

  /** Notes that a call passes live values to an instance. */
  connect(site: Inputs, connection: Connection): void {
    connection.callers.push({ instance: this, site });
    if (this.#page.pass.covered > this.#covered) return;
    const own = site.gates[0] as Gate;
    this.#callees.set(own, (this.#callees.get(own) ?? new Set()).add(connection));
  }

  /** Opens the gates that server data allows, and gives the site's values. */
  pass(site: Inputs, probes: Probes): { passage: Passage; values: Draft[] } {
    const passage = new Passage(site, probes);
    for (const gate of site.gates) if (passage.isOpen(gate)) this.#open.add(gate);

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
      const value = this.#page.projection.surface(given, sent.need, origin);
      const holder = { realm: this, place: sent.place, shape: sent.shape };
      if (value instanceof Shadow) this.#page.request(value, (reaches) => reaches.from([holder]), origin);
      values[sent.index] = value;
    }
    return { passage, values };
  }

  /** What the browser gets of `$`, once all of the instance's sites have been passed. */
  data(args: Arguments): Draft {
    const { root, linked, defaults } = this.plan;
    const { projection } = this.#page;
    const holder = { realm: this, place: root, shape: this.#shape };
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

    const reach = new Reaches().from([holder]);
    for (const [name, member] of projection.members(own, reach, this.#origin('$', reach.at))) {
      if (member.need === Need.nothing || own[name] === undefined) continue;
      const isDefault = this.#defaulted.has(name) || linked.has(name);
      const origin = this.#origin(`$.${name}`, member.at, isDefault);
      const value = projection.surface(own[name], member.need, origin);
      data[name] = isDefault && value instanceof Shadow ? new Fresh(value) : value;
      if (value instanceof Shadow) this.#page.request(value, (reaches) => reaches.from([holder]).member(name), origin);
    }
    return data;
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
    const names = [...(this.plan.shape?.names(this.#args) ?? []), ...this.#defaulted];
    this.#declared ??= declaredObjects(this.#args, this.#shape, names);
    return this.#declared;
  }
}
