import { VengeanceError } from '../../diagnostics/error.ts';
import { Need } from '../../flow/graph.ts';
import { type Reach, Reaches } from '../../flow/reach.ts';
import { PUBLIC } from '../../flow/shape.ts';
import { CLOSE, type Json, KEPT, marker, OPEN, type PrototypeId, type State } from '../../html/state-format.ts';
import type { Connection, LiveInstance } from './instance.ts';
import type { Origin } from './origin.ts';
import { PendingValue } from './pending.ts';
import type { LivePlan } from './plan.ts';
import type { PrivateFields } from './private-fields.ts';
import { ProjectedObject } from './projected-object.ts';
import { Projection } from './projection.ts';
import { DefaultObject, Records } from './records.ts';
import type { PrototypeLog, Replay } from './replay.ts';
import { type InstanceSummary, SummaryContext } from './summary.ts';
import type { Playback } from './tape.ts';

// Start here to read this folder. A module with binding is rendered on the server like any other, and the browser then
// adopts its HTML. For that the browser needs three things, which this folder adds to a render:
//
// - Markers: comments that show where the instances and their sites are. A site is a node with work for the browser.
// - Prototypes: the HTML of each live branch and row with its live values left blank, to copy when a new one is needed.
// - Data: the part of `$` and of the server's other values that the browser's code can read, and nothing more.
//
// A module `ul: each row in $.rows` around `li= row.label` gives this HTML, and a state element with these records:
//
//   <!--vg[3 p--><ul><!--vg[2--><!--vg|0--><li>Oak</li><!--vg.0--><!--vg]--></ul><!--vg]-->
//
//   0  ["a1b2c3"]                              The `li`, by the key of its function in the browser code.
//   1  "<!--vg|0--><li></li><!--vg.0-->"       The row's prototype.
//   2  ["d4e5f6", [], [1]]                     The list: its key, its values from the server, its prototypes.
//   3  [0, { "rows": [{ "label": "Oak" }] }]   The instance: its module, and its `$`.
//
// While templates run, each instance's `LiveWriter` (writer.ts) writes markers and adds records (records.ts), and its
// `LiveInstance` (instance.ts) notes which of its code the browser may run. Objects are only requested then. At the
// end, `LivePage.state` works out what that code can read of each (flow/reach.ts), and copies it (projection.ts). The
// format is in html/state-format.ts.
//
// That is the whole model. The other files serve one of four ends:
//
// - To choose and copy data: fields.ts, declared.ts, private-fields.ts, to-json.ts, projected-object.ts, pending.ts,
//   encode.ts and origin.ts.
// - To make a body that runs in several passes act as if it ran once. tape.ts has a server function answer only once,
//   and kept-slots.ts renders a view's slot content only once. Without them a page would be wrong.
// - To save time. A row reuses what its prototype met (replay.ts), and what the row before it came to (memo.ts).
//   summary.ts keeps reaches across renders. nested-calls.ts, plain-list.ts, json-text.ts and joint.ts are shortcuts too.
// - To be called by compiled code for one kind of markup: controls.ts, layers.ts and constant-method.ts.

/**
 * What the HTML that is being rendered is for. A region, which is a live `if`, `case` or `each`, runs its body in
 * several passes.
 */
export interface Pass {
  /** Whether it is a prototype: HTML for the browser to copy, in which every live value is left blank. */
  readonly isBlank: boolean;
  /** Whether it stands in a live branch or row, or in the prototype of one. */
  readonly inRegion: boolean;
  /**
   * How many shown rows and branches it stands in. Their prototypes have already noted what the browser reads there.
   */
  readonly shownDepth: number;
  /** Within a prototype: where to note what it meets. */
  readonly log: PrototypeLog | undefined;
  /** Within a shown row: what its prototype met. */
  readonly replay: Replay | undefined;
  /**
   * Within a shown branch outside any row, and the prototypes in it: what the branch's prototype met. Its instances
   * have ids and defaults of their own, so unlike a row it can reuse only some module calls (nested-calls.ts).
   */
  readonly earlier: Replay | undefined;
  /** Within a live branch, outside any row: what its calls of server functions go through. */
  readonly playback: Playback | undefined;
}

/** What the next instance that starts would find around it. */
export interface Entering {
  readonly openInstances: number;
  readonly connection: Connection | undefined;
}

/** The prototype of a module that calls itself. It is rendered once, and serves at any depth. */
export interface Recursion {
  readonly id: number;
  readonly connection: Connection;
  /** It is set once the prototype is complete. */
  log?: PrototypeLog;
}

/** Gives a value's reach at the end of the render. `reaches` serves for instances that have no summary. */
type ReachIn = (reaches: Reaches) => Reach;

/** Stands for `-0` as a key, which a Map would take for `0`. */
const NEGATIVE_ZERO = Symbol();
const ALWAYS_FATAL = ['TOO_DEEP', 'NOT_SENDABLE', 'SERVER_FUNCTION', 'AWAIT_INVALID'];
export const RANGE_END = marker(CLOSE);
const OUTSIDE: Pass = {
  isBlank: false,
  inRegion: false,
  shownDepth: 0,
  log: undefined,
  replay: undefined,
  earlier: undefined,
  playback: undefined,
};

/** All that one fragment notes for the browser while it renders. A page has one, and so has each of its frames. */
export class LivePage {
  readonly records: Records;
  readonly projection: Projection;
  /** The prototypes of recursive calls, by site and by the kind of call. */
  readonly recursions = new Map<object, Map<string, Recursion>>();
  /** All instances, except those in a shown row or branch: each of those has an equal one in the prototype. */
  readonly instances: LiveInstance[] = [];
  pass = OUTSIDE;
  /** Set by a call with live arguments, for the instance that it is about to start. */
  nextConnection: Connection | undefined;
  /** How many instances have started and not ended. The outermost one's marker names the state element. */
  openInstances = 0;
  /** Counts the markers written, so that a slot can tell whether its content has any. */
  markers = 0;
  /** Counts the holes that will write to it later, so that an instance can tell whether any stands within it. */
  holes = 0;
  /** Whether an instance has ended, here or in a guest that is sent. */
  hasInstances = false;
  readonly #modules: Map<string, [index: number, name: string]>;
  readonly #requests: { object: ProjectedObject; reachIn: ReachIn; origin: Origin }[] = [];
  readonly #requested = new Set<object>();
  readonly #contexts = new Map<InstanceSummary, SummaryContext>();
  readonly #pending = new Map<object, Map<unknown, PendingValue>>();
  readonly #asked: { pending: PendingValue; reachIn: ReachIn }[] = [];
  readonly #printed = new Map<string, unknown>();
  readonly #kept = new Map<unknown, { id: number; html: string; isShown: boolean } | undefined>();

  /** With a `host`, it is a guest: it has a share in the host's state, but only once that takes it in. */
  constructor(privateFields: PrivateFields, host?: LivePage) {
    this.records = new Records(host?.records);
    this.projection = host?.projection ?? new Projection(privateFields);
    this.#modules = host ? host.#modules : new Map();
  }

  takeIn(guest: LivePage): void {
    guest.records.commit();
    this.hasInstances ||= guest.hasInstances;
    for (const instance of guest.instances) this.instances.push(instance);
    for (const request of guest.#requests) this.#requests.push(request);
    for (const asked of guest.#asked) this.#asked.push(asked);
  }

  moduleIndex({ name, signature }: LivePlan): number {
    this.hasInstances = true;
    const known = this.#modules.get(signature);
    if (!known) this.#modules.set(signature, [this.#modules.size, name]);
    return known?.[0] ?? this.#modules.size - 1;
  }

  /**
   * The first object with the same JSON. Records tell objects apart by identity, so a new one would cost each row a
   * record.
   */
  firstEqual(printed: unknown): unknown {
    const key = JSON.stringify(printed);
    if (!this.#printed.has(key)) this.#printed.set(key, printed);
    return this.#printed.get(key);
  }

  /**
   * A summary's root context. It stays the same for this render, even if the cache across renders is dropped meanwhile.
   */
  contextOf(summary: InstanceSummary): SummaryContext {
    if (!this.#contexts.has(summary)) this.#contexts.set(summary, SummaryContext.alone(summary));
    return this.#contexts.get(summary) as SummaryContext;
  }

  /**
   * Leaves it until the end how much of a primitive is sent. Equal values of one `source` share a result, and so a
   * record.
   */
  defer(source: object, value: unknown, reachIn: ReachIn, origin: Origin): PendingValue {
    const known = this.#pending.get(source) ?? new Map<unknown, PendingValue>();
    const key = Object.is(value, -0) ? NEGATIVE_ZERO : value;
    const pending = known.get(key) ?? new PendingValue((need) => this.projection.surface(value, need, origin) as Json);
    this.#pending.set(source, known.set(key, pending));
    this.#asked.push({ pending, reachIn });
    return pending;
  }

  /** Asks for an object to be filled in at the end, when all code that can reach it is known. */
  request(object: ProjectedObject, reachIn: ReachIn, origin: Origin): void {
    this.#requests.push({ object, reachIn, origin });
    this.#requested.add(object.source);
  }

  isRequested(source: object): boolean {
    return this.#requested.has(source);
  }

  noteHole(): void {
    this.holes++;
    this.markers++;
  }

  get entering(): Entering {
    return { openInstances: this.openInstances, connection: this.nextConnection };
  }

  /** Renders a hole within the instances that were around its call. */
  resuming({ openInstances, connection }: Entering, render: () => string): string {
    const outer = this.entering;
    [this.openInstances, this.nextConnection] = [openInstances, connection];
    try {
      return render();
    } finally {
      [this.openInstances, this.nextConnection] = [outer.openInstances, outer.connection];
    }
  }

  /** Runs `render` in another pass. */
  in<T>(pass: Pass, render: () => T): T {
    const outer = this.pass;
    this.pass = pass;
    try {
      return render();
    } finally {
      this.pass = outer;
    }
  }

  /** Renders a prototype. One that throws gives null, which is an error only if the browser comes to need it. */
  blank(render: () => string | undefined, log?: PrototypeLog, earlier?: Replay, playback?: Playback): string | null {
    const outer = this.pass;
    this.pass = {
      isBlank: true,
      inRegion: true,
      shownDepth: outer.shownDepth,
      log,
      replay: undefined,
      earlier,
      playback,
    };
    try {
      return render() ?? '';
    } catch (error) {
      // These would be met again at every level, or hide a mistake until someone clicks.
      if (error instanceof VengeanceError && ALWAYS_FATAL.includes(error.code)) throw error;
      return null;
    } finally {
      this.pass = outer;
    }
  }

  /** The record of what `blank` gave. */
  prototypeId(html: string | null): PrototypeId {
    return html === null ? null : this.records.add(html);
  }

  /** A view's slot content. In a region it is rendered once, and the browser keeps it while its branch is closed. */
  keep(fill: unknown, render: () => string | undefined): string | undefined {
    const { inRegion, isBlank } = this.pass;
    if (!inRegion) return render();
    // Nodes can stand in only one place, so a slot that is shown a second time gets content of its own.
    if (!this.#kept.has(fill) || (!isBlank && this.#kept.get(fill)?.isShown)) {
      const html = this.in(OUTSIDE, render);
      const id = html === undefined ? -1 : this.records.addApart([KEPT, [], [this.records.add(html)]]);
      this.#kept.set(fill, html === undefined ? undefined : { id, html, isShown: false });
    }
    const kept = this.#kept.get(fill);
    if (!kept) return undefined;
    this.markers++;
    kept.isShown ||= !isBlank;
    return marker(OPEN, kept.id) + (isBlank ? '' : kept.html) + RANGE_END;
  }

  /** The text of the state element. */
  state(store: unknown): string {
    const reaches = new Reaches();
    for (const { object, reachIn, origin } of this.#requests) this.projection.fill(object, reachIn(reaches), origin);
    this.projection.fillAssigned(() => [...new Set(this.instances.flatMap((instance) => instance.copies(reaches)))]);
    for (const { pending, reachIn } of this.#asked)
      pending.need = Math.max(pending.need, reachIn(reaches).need) as Need;

    const origin = { path: '$store', at: undefined, shapeOf: () => PUBLIC };
    const whole = reaches.from([], [{ shape: PUBLIC, at: undefined }]);
    const object = store ? this.projection.copy(store, Need.whole, whole, origin) : undefined;
    const modules: State['modules'] = Array.from(this.#modules, ([signature, [, name]]) => [name, signature]);
    return this.records.finish(modules, object instanceof ProjectedObject ? new DefaultObject(object) : undefined);
  }
}
