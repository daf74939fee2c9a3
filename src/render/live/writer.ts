import type { SitePlan } from '../../flow/guards.ts';
import { dateText } from '../../html/dates.ts';
import { loopEntries } from '../../html/loops.ts';
import { slotKey } from '../../html/names.ts';
import { withoutSourceMarks } from '../../html/source-marks.ts';
import { CLOSE, marker, OPEN, PART, POINT, type PrototypeId } from '../../html/state-format.ts';
import type { Fragment } from '../fragment.ts';
import type { Arguments, Slots } from '../types.ts';
import { type Connection, LiveInstance } from './instance.ts';
import { type LivePage, range } from './page.ts';
import type { Evaluators, LivePlan } from './plan.ts';
import type { RecordDraft } from './records.ts';
import { note, type PrototypeLog, Replay } from './replay.ts';
import type { SiteEvaluation } from './site-evaluation.ts';
import { withoutLiveMarkers } from './state-element.ts';

// The compiled function of a live module makes a `LiveWriter`, and calls it at each site (compiler/server/live/). Each
// such call evaluates the site, adds a record for it, and gives the marker to print. A region also runs its bodies, twice
// over: first blank, for the prototypes, and then with data, for what is shown. So `each row in $.rows` with two rows
// runs its body three times, and a closed `if` runs its body once.

/** For each body of a region: its prototype, and what that met. */
interface RegionPrototypes {
  readonly prototypes: PrototypeId[];
  readonly logs: readonly (PrototypeLog | undefined)[];
}

type Body = (item?: unknown, index?: unknown) => string;

/** What a live module's compiled function calls to mark its HTML. Sites are named by their index in the plan. */
export class LiveWriter {
  readonly #plan: LivePlan;
  readonly #fragment: Fragment;
  readonly #page: LivePage;
  readonly #instance: LiveInstance;
  readonly #hadHead: boolean;

  constructor(plan: LivePlan, fragment: Fragment, args: Arguments) {
    this.#plan = plan;
    this.#fragment = fragment;
    this.#page = fragment.live;
    this.#instance = new LiveInstance(plan, this.#page, args);
    this.#hadHead = fragment.hasHead;
    this.#page.openInstances++;
  }

  /** Whether live values are to be left out. */
  get isBlank(): boolean {
    return this.#page.pass.isBlank;
  }

  /** The instance's HTML within its markers. */
  end(html: string, args: Arguments, $id?: () => string): string {
    const page = this.#page;
    const hasId = this.#plan.needsId && !(this.#plan.isRepeated && this.isBlank);
    const id = page.records.add([page.moduleIndex(this.#plan), this.#instance.data(args), ...(hasId ? [$id?.()] : [])]);
    page.markers++;
    this.abandon();
    if (page.openInstances > 0) return range(id, html);

    // Nothing may come ahead of a layout's doctype.
    const isLayout = !this.#hadHead && this.#fragment.hasHead && /^<!doctype/i.test(html);
    const start = isLayout ? html.indexOf('>') + 1 : 0;
    return html.slice(0, start) + marker(OPEN, `${id} ${this.#fragment.stateKey}`) + html.slice(start) + marker(CLOSE);
  }

  abandon(): void {
    this.#page.openInstances--;
  }

  /** The marker of a derived value, and whether server data lets it be falsy, and truthy. */
  derive(index: number, evaluators: Evaluators): [marker: string, truthiness: boolean[]] {
    const { evaluation, values } = this.#evaluate(index, evaluators);
    const truthiness = this.#site(index).branchGuards?.map((guard) => evaluation.isOpen(guard)) ?? [];
    return [marker(POINT, this.#record(index, values)), truthiness];
  }

  /** The `value` of a bound input. */
  shown(value: unknown, typeOf: () => unknown): unknown {
    return value instanceof Date ? dateText(value, typeOf()) : value;
  }

  /** For after an element. */
  point(index: number, evaluators: Evaluators): string {
    return marker(POINT, this.#record(index, this.#evaluate(index, evaluators).values));
  }

  /** For ahead of a printed value. */
  open(index: number, evaluators: Evaluators): string {
    return marker(OPEN, this.#record(index, this.#evaluate(index, evaluators).values));
  }

  branches(index: number, evaluators: Evaluators, bodies: readonly Body[], choose: () => number): string {
    const { evaluation, values } = this.#evaluate(index, evaluators);
    const { prototypes, logs } = this.#parts(index, bodies, evaluation, this.#page.pass.log !== undefined);
    const which = this.isBlank ? -1 : choose();
    const body = bodies[which];
    return range(this.#record(index, values, prototypes), body ? this.#shown(body, which, logs[which]) : '');
  }

  /** `bodies` are those of a row and, if there is one, of `else`. */
  list(index: number, evaluators: Evaluators, bodies: readonly [Body, Body?], get: () => unknown): string {
    const { evaluation, values } = this.#evaluate(index, evaluators);
    const { prototypes, logs } = this.#parts(index, bodies as readonly Body[], evaluation, true);
    const id = this.#record(index, values, prototypes);
    if (this.isBlank) return range(id, '');

    const [row, otherwise] = bodies;
    const [items, keys] = loopEntries(get());
    // Outside a row, the modules under `else` have ids and defaults of their own, and so prototypes too.
    const isInRow = this.#page.pass.replay !== undefined;
    let rows = items.length === 0 && otherwise ? this.#shown(otherwise, 1, isInRow ? logs[1] : undefined) : '';
    for (const [at, item] of items.entries()) rows += this.#shown(() => row(item, keys?.[at] ?? at), 0, logs[0]);
    return range(id, rows);
  }

  /** A module tag. `connects` says whether live values pass between the two instances. */
  call(index: number, evaluators: Evaluators, connects: boolean, render: () => string): string {
    const { evaluation, values } = this.#evaluate(index, evaluators);
    const id = this.#record(index, values);
    if (!connects) return range(id, render());
    const argumentTruthiness = this.#argumentTruthiness(index, evaluation);
    return range(id, this.#connected(index, { callers: [], argumentTruthiness }, render));
  }

  truthinessOf(name: string): boolean[] {
    return this.#instance.truthinessOf(name);
  }

  /** A module tag that may lead back to itself. The module's prototype is rendered once, and serves at any depth. */
  recursiveCall(
    index: number,
    evaluators: Evaluators,
    names: string[],
    slots: Slots,
    render: (slots: Slots) => string,
  ): string {
    const page = this.#page;
    const site = this.#site(index);
    const { evaluation, values } = this.#evaluate(index, evaluators);
    const argumentTruthiness = this.#argumentTruthiness(index, evaluation);
    const fills = names.map((name) => slots?.[slotKey(name)]);
    // Calls that server data rules out different things for need different prototypes.
    const kind = `${fills.map((fill) => +!!fill)} ${[...argumentTruthiness.values()]}`;

    const known = page.recursions.get(site) ?? new Map();
    page.recursions.set(site, known);
    if (known.has(kind)) this.#instance.connect(site, known.get(kind).connection);
    else {
      const own = {
        id: page.records.addApart(null),
        connection: { callers: [], isRecursive: true, argumentTruthiness },
      };
      known.set(kind, own);
      page.records.replace(
        own.id,
        page.blank(() => this.#connected(index, own.connection, () => render(slots))),
      );
    }

    const contents = fills.map((fill) => page.prototype(() => fill?.({})));
    const id = this.#record(index, values, [known.get(kind).id, ...contents]);
    if (this.isBlank) return range(id, '');
    // The row's prototype did not go this way.
    const shown = (): string => page.in({ replay: undefined }, () => render(slots));
    return range(id, this.#connected(index, { callers: [], argumentTruthiness }, shown));
  }

  /** A `slot`. Its content belongs to the caller. Undefined where the fallback shows. */
  outlet(
    index: number,
    evaluators: Evaluators,
    render: () => string | undefined,
    isWatched: boolean,
  ): string | undefined {
    const before = this.#page.markers;
    const html = render();
    if (html === undefined || (this.#page.markers === before && !isWatched)) return html;
    return range(this.#record(index, this.#evaluate(index, evaluators).values), html);
  }

  /** Whether slot content is nothing but markers. */
  isEmpty(html: string): boolean {
    return withoutSourceMarks(withoutLiveMarkers(html)) === '';
  }

  /** A `slot` of a recursive call. A prototype leaves it empty, as each depth may have other content. */
  lateOutlet(
    index: number,
    evaluators: Evaluators,
    isFilled: boolean,
    render: () => string | undefined,
  ): string | undefined {
    const html = this.isBlank ? (isFilled ? '' : undefined) : render();
    return html === undefined ? html : range(this.#record(index, this.#evaluate(index, evaluators).values), html);
  }

  #site(index: number): SitePlan {
    return this.#plan.sites[index] as SitePlan;
  }

  #evaluate(index: number, evaluators: Evaluators): ReturnType<LiveInstance['evaluate']> {
    return this.#instance.evaluate(this.#site(index), evaluators);
  }

  #argumentTruthiness(index: number, evaluation: SiteEvaluation): Map<string, boolean[]> {
    const argumentTruthiness = new Map<string, boolean[]>();
    for (const [name, guards] of this.#site(index).argumentGuards ?? []) {
      argumentTruthiness.set(
        name,
        guards.map((guard) => evaluation.isOpen(guard)),
      );
    }
    return argumentTruthiness;
  }

  #record(index: number, values: RecordDraft[], prototypes?: PrototypeId[]): number {
    const key = this.#plan.keys[index] as string;
    this.#page.markers++;
    if (!prototypes && values.length === 0) return this.#page.records.addBare(key);
    return this.#page.records.add(prototypes ? [key, values, prototypes] : [key, values]);
  }

  /** The prototypes of a region, which a row takes from its own prototype. */
  #parts(index: number, bodies: readonly Body[], evaluation: SiteEvaluation, isLogged: boolean): RegionPrototypes {
    const page = this.#page;
    const site = this.#site(index);
    const known = page.pass.replay?.next<RegionPrototypes>(site);
    if (known) return known;
    const logs = bodies.map(() => (isLogged ? new Map() : undefined));
    const prototypes = bodies.map((body, which) =>
      evaluation.isOpen(site.branchGuards?.[which])
        ? page.prototype(() => marker(PART, which) + body(), logs[which])
        : null,
    );
    note(page.pass.log, site, { prototypes, logs });
    return { prototypes, logs };
  }

  #shown(body: Body, which: number, log: PrototypeLog | undefined): string {
    const pass = { inRegion: true, shownDepth: this.#page.pass.shownDepth + 1, replay: log && new Replay(log) };
    return marker(PART, which) + this.#page.in(pass, body);
  }

  #connected(index: number, connection: Connection, render: () => string): string {
    this.#instance.connect(this.#site(index), connection);
    this.#page.nextConnection = connection;
    try {
      return render();
    } finally {
      this.#page.nextConnection = undefined;
    }
  }
}
