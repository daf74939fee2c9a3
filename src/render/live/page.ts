import { VengeanceError } from '../../diagnostics/error.ts';
import { Need } from '../../flow/graph.ts';
import { type Reach, Reaches } from '../../flow/reach.ts';
import { PUBLIC } from '../../flow/shape.ts';
import { CLOSE, type Json, KEPT, marker, OPEN, type PrototypeId, type State } from '../../html/state-format.ts';
import type { Connection, LiveInstance } from './instance.ts';
import { Pending } from './pending.ts';
import type { LivePlan } from './plan.ts';
import { type Origin, ProjectedObject, Projection } from './projection.ts';
import { Fresh, Records } from './records.ts';
import type { PrototypeLog, Replay } from './replay.ts';
import { type InstanceSummary, SummaryContext } from './summary.ts';

/** What the output at hand is for. */
export interface Pass {
  /** Whether it is a prototype: HTML for the browser to copy, in which every live value is left blank. */
  readonly isBlank: boolean;
  readonly inRegion: boolean;
  /** How many rows and open branches it stands in. Their prototypes have said all that the browser reads there. */
  readonly covered: number;
  /** Set within a row's prototype. */
  readonly log: PrototypeLog | undefined;
  /** Set within a row. */
  readonly replay: Replay | undefined;
}

type ReachIn = (reaches: Reaches) => Reach;

/** A Map takes it for zero. */
const NEGATIVE_ZERO = Symbol();
const RANGE_END = marker(CLOSE);
const OUTSIDE: Pass = { isBlank: false, inRegion: false, covered: 0, log: undefined, replay: undefined };

export function range(id: number, html: string): string {
  return marker(OPEN, id) + html + RANGE_END;
}

/** All that one render notes for the browser. */
export class LivePage {
  readonly records = new Records();
  readonly projection = new Projection();
  /** The prototypes of recursive calls, by site and by the kind of call. */
  readonly recursions = new Map<object, Map<string, { id: number; connection: Connection }>>();
  /** Those whose code no prototype stands for. */
  readonly instances: LiveInstance[] = [];
  pass = OUTSIDE;
  /** Set by a call with live arguments, for the instance that it is about to start. */
  pending: Connection | undefined;
  openInstances = 0;
  /** Grows with each marker, so that content without any can be told. */
  markers = 0;
  readonly #modules = new Map<string, [index: number, name: string]>();
  readonly #requests: { object: ProjectedObject; reachIn: ReachIn; origin: Origin }[] = [];
  readonly #contexts = new Map<InstanceSummary, SummaryContext>();
  readonly #pending = new Map<object, Map<unknown, Pending>>();
  readonly #asked: { pending: Pending; reachIn: ReachIn }[] = [];
  readonly #printed = new Map<string, unknown>();
  readonly #kept = new Map<unknown, { id: number; html: string; isShown: boolean } | undefined>();

  moduleIndex({ name, signature }: LivePlan): number {
    const known = this.#modules.get(signature);
    if (!known) this.#modules.set(signature, [this.#modules.size, name]);
    return known?.[0] ?? this.#modules.size - 1;
  }

  /** Records tell objects apart by identity. A new one in each row would give each row prototypes of its own. */
  firstEqual(printed: unknown): unknown {
    const key = JSON.stringify(printed);
    if (!this.#printed.has(key)) this.#printed.set(key, printed);
    return this.#printed.get(key);
  }

  /** The same throughout one render, even if what is kept across renders is dropped meanwhile. */
  contextOf(summary: InstanceSummary): SummaryContext {
    if (!this.#contexts.has(summary)) this.#contexts.set(summary, SummaryContext.alone(summary));
    return this.#contexts.get(summary) as SummaryContext;
  }

  /** A primitive to be settled at the end. Equal ones of one source are one, so that rows still share their records. */
  later(source: object, value: unknown, reachIn: ReachIn, origin: Origin): Pending {
    const known = this.#pending.get(source) ?? new Map<unknown, Pending>();
    const key = Object.is(value, -0) ? NEGATIVE_ZERO : value;
    const pending = known.get(key) ?? new Pending((need) => this.projection.surface(value, need, origin) as Json);
    this.#pending.set(source, known.set(key, pending));
    this.#asked.push({ pending, reachIn });
    return pending;
  }

  /** Asks for an object to be filled in at the end, when all code that can reach it is known. */
  request(object: ProjectedObject, reachIn: ReachIn, origin: Origin): void {
    this.#requests.push({ object, reachIn, origin });
  }

  in<T>(pass: Partial<Pass>, render: () => T): T {
    const outer = this.pass;
    this.pass = { ...outer, ...pass };
    try {
      return render();
    } finally {
      this.pass = outer;
    }
  }

  /** The HTML of a branch or a row. If it throws, that counts only when the browser needs it. */
  blank(render: () => string | undefined, log?: PrototypeLog): string | null {
    try {
      return this.in({ isBlank: true, inRegion: true, log, replay: undefined }, render) ?? '';
    } catch (error) {
      // These would be met again at every level, or hide a mistake until someone clicks.
      if (error instanceof VengeanceError && ['TOO_DEEP', 'NOT_SENDABLE'].includes(error.code)) throw error;
      return null;
    }
  }

  prototype(render: () => string | undefined, log?: PrototypeLog): PrototypeId {
    const html = this.blank(render, log);
    return html === null ? null : this.records.add(html);
  }

  /** A view's slot content. In a region it is rendered once, and the browser keeps it while its branch is closed. */
  keep(fill: unknown, render: () => string | undefined): string | undefined {
    const { inRegion, isBlank } = this.pass;
    if (!inRegion) return render();
    if (!this.#kept.has(fill) || (!isBlank && this.#kept.get(fill)?.isShown)) {
      const html = this.in(OUTSIDE, render);
      const id = html === undefined ? -1 : this.records.addApart([KEPT, [], [this.records.add(html)]]);
      this.#kept.set(fill, html === undefined ? undefined : { id, html, isShown: false });
    }
    const kept = this.#kept.get(fill);
    if (!kept) return undefined;
    this.markers++;
    kept.isShown ||= !isBlank;
    return range(kept.id, isBlank ? '' : kept.html);
  }

  /** The text of the state element, if the render has an instance. */
  state(store: unknown): string | undefined {
    if (this.#modules.size === 0) return undefined;
    const reaches = new Reaches();
    for (const { object, reachIn, origin } of this.#requests) this.projection.fill(object, reachIn(reaches), origin);
    this.projection.fillAssigned(() => [...new Set(this.instances.flatMap((instance) => instance.copies(reaches)))]);
    for (const { pending, reachIn } of this.#asked)
      pending.need = Math.max(pending.need, reachIn(reaches).need) as Need;

    const origin = { path: '$store', at: undefined, shapeOf: () => PUBLIC };
    const object = store ? this.projection.surface(store, Need.surface, origin) : undefined;
    if (object instanceof ProjectedObject) {
      this.projection.fill(object, reaches.from([], [{ shape: PUBLIC, at: undefined }]), origin);
    }
    const state: State = {
      modules: Array.from(this.#modules, ([signature, [, name]]) => [name, signature]),
      ...this.records.finish(object instanceof ProjectedObject ? new Fresh(object) : undefined),
    };
    return JSON.stringify(state).replaceAll('<', '\\u003c');
  }
}
