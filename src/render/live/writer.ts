import type { SitePlan } from '../../flow/guards.ts';
import { dateText } from '../../html/dates.ts';
import { loopEntries } from '../../html/loops.ts';
import { slotKey } from '../../html/names.ts';
import { withoutSourceMarks } from '../../html/source-marks.ts';
import { marker, OPEN, POINT, type PrototypeId } from '../../html/state-format.ts';
import type { Fragment } from '../fragment.ts';
import { withPlaceholdersFilled } from '../placeholder.ts';
import type { Arguments, Slots } from '../types.ts';
import { isDate } from './encode.ts';
import { type Connection, LiveInstance, type SiteResult } from './instance.ts';
import { type LivePage, type Pass, RANGE_END, type Recursion } from './page.ts';
import type { Evaluators, LivePlan } from './plan.ts';
import { type PrototypeLog, Replay } from './replay.ts';
import { withoutLiveMarkers } from './state-element.ts';
import { newTapes, Playback, type Tape } from './tape.ts';

// The compiled function of a live module gets a `LiveWriter`, and calls it at each site (compiler/server/live/). Each
// such call evaluates the site, adds a record for it, and gives the marker to print. A region also runs its bodies,
// twice over: first blank, for the prototypes, and then with data, for what is shown. So `each row in $.rows` with two
// rows runs its body three times, and a closed `if` runs its body once. Markers that never vary, which close a range or
// start a row or a branch, are part of the compiled markup.
//
// Within a shown row nearly all of that is known from the row's prototype. A site there costs a look at its last
// result, and a region takes its prototypes from the log (replay.ts).

/** For each body of a region: its prototype, and what that met. */
interface RegionPrototypes {
  readonly prototypes: PrototypeId[];
  readonly logs: readonly PrototypeLog[];
  /** They are left out of the log, as each row makes its own calls. */
  readonly tapes?: readonly Tape[];
}

type Body = (item?: unknown, index?: unknown) => string;

/** What a live module's compiled function calls to mark its HTML. Sites are named by their index in the plan. */
export class LiveWriter {
  readonly #plan: LivePlan;
  readonly #fragment: Fragment;
  readonly #page: LivePage;
  readonly #instance: LiveInstance;
  readonly #hadHead: boolean;
  readonly #holesBefore: number;
  /** The site that was opened last. */
  #opened: SiteResult | undefined;
  /** From `isEmpty` to the `branches` that follows it: slot content that has printed nothing so far, but has holes. */
  #undecided: string | undefined;

  private constructor(instance: LiveInstance, fragment: Fragment) {
    this.#plan = instance.plan;
    this.#fragment = fragment;
    this.#page = fragment.live;
    this.#instance = instance;
    this.#hadHead = fragment.isHeadClosed;
    this.#holesBefore = this.#page.holes;
  }

  /** The writer for a call that starts now. Rows that share their `LiveInstance` share this too. */
  static start(plan: LivePlan, fragment: Fragment, args: Arguments): LiveWriter {
    const page = fragment.live;
    const instance = LiveInstance.start(plan, page, args);
    page.openInstances++;
    instance.writer ??= new LiveWriter(instance, fragment);
    return instance.writer as LiveWriter;
  }

  /** Whether live values are to be left out. */
  get isBlank(): boolean {
    return this.#page.pass.isBlank;
  }

  /** Puts the instance's marker ahead of its HTML. */
  end(html: string, args: Arguments, $id?: () => string): string {
    const page = this.#page;
    const isInner = page.openInstances > 1;
    const isWhole = page.holes === this.#holesBefore;
    const marked = isWhole ? this.#marked(html, args, $id, isInner) : this.#endLater(html, args, $id, isInner);
    page.markers++;
    page.openInstances--;
    return marked;
  }

  /** What an instance sends depends on all of its sites, and some of those may be in a hole. */
  #endLater(html: string, args: Arguments, $id: (() => string) | undefined, isInner: boolean): string {
    return this.#fragment.owner.inOrder(html, (whole) => this.#marked(whole, args, $id, isInner));
  }

  #marked(html: string, args: Arguments, $id: (() => string) | undefined, isInner: boolean): string {
    const page = this.#page;
    const result = this.#instance.data(args);
    const hasId = this.#plan.needsId && !(this.#plan.isRepeated && this.isBlank);
    // An earlier row has added a record for the same data.
    if (result.marker) return result.marker + html;

    const record = [page.moduleIndex(this.#plan), result.data];
    const id = hasId ? page.records.addApart([...record, $id?.()]) : page.records.add(record);
    if (isInner) {
      const opening = marker(OPEN, id);
      if (!hasId) result.marker = opening;
      return opening + html;
    }
    // Nothing may come ahead of a layout's doctype.
    const isLayout = !this.#hadHead && this.#fragment.hasHead && /^<!doctype/i.test(html);
    const start = isLayout ? html.indexOf('>') + 1 : 0;
    return html.slice(0, start) + marker(OPEN, `${id} ${this.#fragment.stateKey}`) + html.slice(start);
  }

  /** Ends an instance whose template threw. */
  abandon(): void {
    this.#page.openInstances--;
  }

  /** The marker of a derived value, and whether server data lets it be falsy, and truthy. */
  derive(index: number, evaluators: Evaluators): [marker: string, truthiness: readonly boolean[]] {
    const result = this.#instance.evaluate(index, evaluators);
    return [this.#marker(POINT, index, result), result.openBranches];
  }

  /** The text for the `value` of a bound input. How a Date is written depends on the input's `type`. */
  shown(value: unknown, typeOf: () => unknown): unknown {
    return isDate(value) ? dateText(new Date(+value), typeOf()) : value;
  }

  /** The marker that follows a live element. */
  point(index: number, evaluators: Evaluators): string {
    return this.#marker(POINT, index, this.#instance.evaluate(index, evaluators));
  }

  /** The marker that goes ahead of a printed value or a module tag. */
  open(index: number, evaluators: Evaluators): string {
    this.#opened = this.#instance.evaluate(index, evaluators);
    return this.#marker(OPEN, index, this.#opened);
  }

  /** A live `if` or `case`. `choose` gives the index of the body to show, or -1. */
  branches(index: number, evaluators: Evaluators, bodies: readonly Body[], choose: () => number): string {
    const undecided = this.#undecided;
    this.#undecided = undefined;
    const result = this.#instance.evaluate(index, evaluators);
    const replayed = this.#replayed(index);
    const { prototypes, logs, tapes } = replayed ?? this.#prototypes(index, bodies, result);
    const which = this.isBlank ? -1 : choose();
    const opening = this.#marker(OPEN, index, result, prototypes);
    const body = bodies[which];
    if (!body) return opening;
    const pass = this.#shownPass(logs[which], !!replayed, tapes?.[which]);
    return opening + (undecided ? this.#unlessPrinted(undecided, pass, body) : this.#page.in(pass, body));
  }

  /** A region can't wait. So a slot's fallback is rendered now, and it, or its error, counts only if `content` stays empty. */
  #unlessPrinted(content: string, pass: Pass, body: Body): string {
    let outcome: () => string;
    try {
      const html = this.#page.in(pass, body);
      outcome = () => html;
    } catch (error) {
      outcome = () => {
        throw error;
      };
    }
    return this.#fragment.owner.inOrder(content, (whole) => (isOnlyMarkers(whole) ? outcome() : ''));
  }

  /** A live `each`. `bodies` are those of a row and, if there is one, of `else`. */
  list(index: number, evaluators: Evaluators, bodies: readonly [Body, Body?], get: () => unknown): string {
    const result = this.#instance.evaluate(index, evaluators);
    const { prototypes, logs, tapes } =
      this.#replayed(index) ?? this.#prototypes(index, bodies as readonly Body[], result);
    const opening = this.#marker(OPEN, index, result, prototypes);
    if (this.isBlank) return opening;

    const [row, otherwise] = bodies;
    const list = get();
    const [items, keys] = Array.isArray(list) ? [list] : loopEntries(list);
    if (items.length > 0) return opening + this.#rows(row, items, keys, logs[0]);
    return otherwise
      ? opening + this.#page.in(this.#shownPass(logs[1], !!this.#page.pass.replay, tapes?.[1]), otherwise)
      : opening;
  }

  /** Follows the `open` of a module tag that passes live values. The instance that starts next takes the connection. */
  connect(index: number): void {
    this.#page.nextConnection = this.#instance.connect(index, this.#opened as SiteResult);
  }

  /** Follows that tag, whose module may have started no instance. */
  disconnect(): void {
    this.#page.nextConnection = undefined;
  }

  /** Whether the caller's server data lets a live argument be falsy, and whether it lets it be truthy. */
  truthinessOf(name: string): readonly boolean[] {
    return this.#instance.truthinessOf(name);
  }

  /** A module tag that may lead back to itself. `names` are the slots of its module. */
  recursiveCall(
    index: number,
    evaluators: Evaluators,
    names: string[],
    slots: Slots,
    render: (slots: Slots) => string,
  ): string {
    const page = this.#page;
    const site = this.#site(index);
    const result = this.#instance.evaluate(index, evaluators);
    let known = page.pass.replay?.next<{ recursion: Recursion; prototypes: PrototypeId[] }>(site);
    if (!known) {
      const fills = names.map((name) => slots?.[slotKey(name)]);
      const filled = `${fills.map((fill) => +!!fill)}`;
      const recursion = this.#recursion(index, result, filled, () => render(slots));
      known = {
        recursion,
        prototypes: [recursion.id, ...fills.map((fill) => page.prototypeId(page.blank(() => fill?.({}))))],
      };
      page.pass.log?.push({ where: site, met: known });
    }
    const opening = this.#marker(OPEN, index, result, known.prototypes);
    if (this.isBlank) return opening;

    const { log } = known.recursion;
    const pass = { ...page.pass, replay: log && new Replay(log), earlier: undefined };
    return opening + this.#connected(this.#instance.connect(index, result), () => page.in(pass, () => render(slots)));
  }

  /**
   * A `slot`. Its content belongs to the caller. Undefined where the fallback shows. Content with nothing live in it
   * gets no marker, unless the slot `isWatched`: the browser must then see when it is empty, to show the fallback.
   */
  outlet(
    index: number,
    evaluators: Evaluators,
    render: () => string | undefined,
    isWatched: boolean,
  ): string | undefined {
    const before = this.#page.markers;
    const html = render();
    if (html === undefined || (this.#page.markers === before && !isWatched)) return html;
    return this.open(index, evaluators) + html + RANGE_END;
  }

  /** Whether slot content is nothing but markers, and holes that may print nothing. */
  isEmpty(html: string): boolean {
    const known = withPlaceholdersFilled(html, () => '');
    const isEmpty = isOnlyMarkers(known);
    if (isEmpty && known !== html) this.#undecided = html;
    return isEmpty;
  }

  /** A `slot` of a recursive call. A prototype leaves it empty, as each depth may have other content. */
  lateOutlet(
    index: number,
    evaluators: Evaluators,
    isFilled: boolean,
    render: () => string | undefined,
  ): string | undefined {
    const page = this.#page;
    // The prototype did not render this content, so its log has nothing for it.
    const html = this.isBlank
      ? isFilled
        ? ''
        : undefined
      : page.in({ ...page.pass, replay: undefined, earlier: undefined }, render);
    return html === undefined ? html : this.open(index, evaluators) + html + RANGE_END;
  }

  #site(index: number): SitePlan {
    return this.#plan.sites[index] as SitePlan;
  }

  /** The marker of a site's record, which is added unless this result has one already. */
  #marker(kind: string, index: number, result: SiteResult, prototypes?: PrototypeId[]): string {
    this.#page.markers++;
    if (result.marker !== undefined && result.prototypes === prototypes) return result.marker;
    const key = this.#plan.keys[index] as string;
    const { values } = result;
    const record = prototypes ? [key, values, prototypes] : values.length > 0 ? [key, values] : [key];
    result.marker = marker(kind, this.#page.records.add(record));
    result.prototypes = prototypes;
    return result.marker;
  }

  /** In a row: the prototypes of a region, from the row's own prototype. */
  #replayed(index: number): RegionPrototypes | undefined {
    return this.#page.pass.replay?.next<RegionPrototypes>(this.#site(index));
  }

  #prototypes(index: number, bodies: readonly Body[], result: SiteResult): RegionPrototypes {
    const page = this.#page;
    const site = this.#site(index);
    const earlier = page.pass.earlier?.next<RegionPrototypes>(site);
    const met = { prototypes: [] as PrototypeId[], logs: bodies.map((): PrototypeLog => []) };
    const tapes = page.pass.playback?.tapesOf(site, bodies.length) ?? newTapes(bodies.length);
    for (const [which, body] of bodies.entries()) {
      const playback = new Playback(tapes[which] as Tape);
      const before = earlier?.logs[which];
      // The `else` of a list has no guard.
      const isRuledOut = result.openBranches[which] === false;
      met.prototypes.push(
        page.prototypeId(isRuledOut ? null : page.blank(body, met.logs[which], before && new Replay(before), playback)),
      );
    }
    page.pass.log?.push({ where: site, met });
    return { prototypes: met.prototypes, logs: met.logs, tapes };
  }

  /** The prototype that serves a recursive call. `filled` says which slots it fills. */
  #recursion(index: number, result: SiteResult, filled: string, render: () => string): Recursion {
    const page = this.#page;
    const site = this.#site(index);
    // Calls that server data rules out different things for need different prototypes.
    const kind = `${filled} ${[...(result.argumentTruthiness?.values() ?? [])]}`;
    const ofSite = page.recursions.get(site) ?? new Map<string, Recursion>();
    page.recursions.set(site, ofSite);
    const known = ofSite.get(kind);
    if (known) {
      this.#instance.join(index, known.connection);
      return known;
    }

    // It is known before it is rendered, since rendering it leads back here.
    const recursion: Recursion = {
      id: page.records.addApart(null),
      connection: this.#instance.connect(index, result, true),
    };
    ofSite.set(kind, recursion);
    const log: PrototypeLog = [];
    const html = page.blank(() => this.#connected(recursion.connection, render), log);
    page.records.replace(recursion.id, html);
    if (html !== null) recursion.log = log;
    return recursion;
  }

  #rows(
    row: Body,
    items: readonly unknown[],
    keys: readonly string[] | undefined,
    log: PrototypeLog | undefined,
  ): string {
    const page = this.#page;
    const outer = page.pass;
    const pass = this.#shownPass(log, true);
    let html = '';
    page.pass = pass;
    try {
      for (let at = 0, { length } = items; at < length; at++) {
        pass.replay?.rewind();
        html += row(items[at], keys ? keys[at] : at);
      }
    } finally {
      page.pass = outer;
    }
    return html;
  }

  #shownPass(log: PrototypeLog | undefined, isInRow: boolean, tape?: Tape): Pass {
    const shownDepth = this.#page.pass.shownDepth + 1;
    const replay = log && new Replay(log);
    return {
      isBlank: false,
      inRegion: true,
      shownDepth,
      log: undefined,
      replay: isInRow ? replay : undefined,
      earlier: isInRow ? undefined : replay,
      playback: tape && new Playback(tape),
    };
  }

  #connected(connection: Connection, render: () => string): string {
    this.#page.nextConnection = connection;
    try {
      return render();
    } finally {
      this.#page.nextConnection = undefined;
    }
  }
}

function isOnlyMarkers(html: string): boolean {
  return withoutSourceMarks(withoutLiveMarkers(html)) === '';
}
