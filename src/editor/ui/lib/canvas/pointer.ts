import type { Hit, Point } from '../../../protocol/preview.ts';
import { showSelectionMenu } from '../commands.ts';
import { inTurn } from '../document.ts';
import { type Drag, type Drop, dragOf, dropZone, startDrag } from '../drag/index.ts';
import { askForText, onAskedToEnter } from '../inspector/requests.ts';
import { selectedNode } from '../nodes.ts';
import { notify, open, select } from '../session.ts';
import { state } from '../state.ts';
import { runHolding, selectAsFarAs, selectedRun } from '../structure/selection.ts';
import { argumentShowing } from './arguments.ts';
import { clipped, moved, scaled } from './geometry.ts';
import { HeldKeys } from './held-keys.ts';
import type { ForeignElement } from './highlights.ts';
import { dropAt } from './placing.ts';
import { readHit } from './reports.ts';
import { hasNode, isWholePage, type NodeShape } from './scene.ts';
import type { Stage } from './stage.ts';
import { literalOf, type TextEditor } from './text.ts';

const PIXELS_A_LINE = 16;

/** What is under the pointer: a node of the open file, or else another file's element. */
export interface PointerHit {
  readonly shape?: NodeShape | undefined;
  readonly foreign?: ForeignElement | undefined;
  readonly elements: Hit['elements'];
  /** The text there, if the module of a call printed it, and not the call's own content. */
  readonly printed?: string | undefined;
}

const NOTHING: PointerHit = { elements: [] };

/** All input on the layer above the page. The page is only asked what is where. */
export class Pointer {
  hovered = NOTHING;
  pressed = NOTHING;
  readonly #layer: HTMLElement;
  readonly #stage: Stage;
  readonly #text: TextEditor;
  readonly #redraw: () => void;
  readonly #keys: HeldKeys;
  #at: Point | undefined;
  /** The selection is not known until the page has answered. */
  #pressing: Promise<unknown> = Promise.resolve();

  constructor(layer: HTMLElement, stage: Stage, text: TextEditor, redraw: () => void, signal: AbortSignal) {
    this.#layer = layer;
    this.#stage = stage;
    this.#text = text;
    this.#redraw = redraw;
    this.#keys = new HeldKeys(layer, signal);
    layer.addEventListener('pointermove', (event) => this.hover(pointOf(event)), { signal });
    layer.addEventListener('pointerleave', () => this.hover(undefined), { signal });
    layer.addEventListener('pointerdown', (event) => this.#press(event), { signal });
    layer.addEventListener('click', (event) => this.#click(event), { signal });
    layer.addEventListener('dblclick', (event) => this.#enterPressed(pointOf(event)), { signal });
    layer.addEventListener('contextmenu', (event) => this.#menu(event), { signal });
    layer.addEventListener('keydown', (event) => this.#key(event), { signal });
    layer.addEventListener('wheel', (event) => this.#wheel(event), { signal, passive: false });
    const scrollBy = (y: number, point: Point): void => this.#scroll(point, { x: 0, y });
    const receive = (landing: Promise<void>): void => {
      layer.focus({ preventScroll: true });
      void this.#keys.until(landing);
    };
    const stopEntering = onAskedToEnter(() => this.#enterFromElsewhere());
    const stopDropping = dropZone(layer, (point, drag) => this.#dropAt(point, drag), { scrollBy, receive });
    for (const stop of [stopEntering, stopDropping]) signal.addEventListener('abort', stop);
  }

  async hover(at: Point | undefined): Promise<void> {
    this.#at = at;
    const pick = at && !state.drag ? await this.#pick(at) : NOTHING;
    if (this.#at !== at) return;
    this.hovered = pick;
    if (!state.drag) state.hovered = pick.shape?.node.id ?? null;
    this.#redraw();
  }

  /** Finds what is under the pointer again, after the page has moved. */
  hoverAgain(): void {
    if (this.#at) void this.hover({ ...this.#at });
  }

  /** The file behind the selection: a module, an include or a layout, at the line that drew what was pressed. */
  get source(): { file: string; line: number; column: number } | undefined {
    const { shape, foreign, elements } = this.pressed;
    const node = selectedNode();
    if (!node) return foreign?.mark;
    const marks = shape?.node.id === node.id ? elements.map(({ mark }) => mark) : [];
    // Only the page knows which file a mixin comes from.
    if (node.kind === 'mixinCall') return marks[0]?.file === state.document?.file.id ? undefined : marks[0];
    if (!node.leadsTo) return undefined;
    return marks.find(({ file }) => file === node.leadsTo) ?? { file: node.leadsTo, line: 0, column: 0 };
  }

  openSource(): void {
    const { source } = this;
    if (source) void open(source.file, source.line > 0 ? source : undefined);
  }

  /** Goes into the selection: the argument at a point or its text, in place or else in the inspector, or its file. */
  async #enter(at?: Point): Promise<void> {
    await this.#pressing;
    // What was just inserted is neither selected nor on the page yet.
    await inTurn(async () => {});
    await this.#stage.whenCurrent();
    const { scene, frame, fit } = this.#stage;
    const { document } = state;
    const node = selectedNode();
    const shapes = scene?.shapesOf(state.selected) ?? [];
    const shape = shapes.find(({ id }) => id === this.pressed.shape?.id) ?? shapes[0];
    const argument = node && at && argumentShowing(node, this.pressed.printed, this.#inPage(at));
    const isLiteral = argument ? !!argument.text : !!node && literalOf(node) !== undefined;
    if (!node || (!argument && !node.content && !isLiteral)) this.openSource();
    else if (document?.file.readOnly) notify(`This file cannot be changed. ${document.file.readOnly}`);
    else if (!isLiteral || !shape || !scene || !frame || !document) await askForText(argument?.name);
    else void this.#text.open(shape, scene, frame, fit.scale, document, argument);
  }

  #enterPressed(at?: Point): void {
    void this.#keys.until(this.#enter(at));
  }

  /** The layer has the focus while it waits, since that is where keys are held. */
  async #enterFromElsewhere(): Promise<void> {
    const asker = document.activeElement as HTMLElement;
    this.#layer.focus({ preventScroll: true });
    await this.#keys.until(this.#enter().then(() => document.activeElement === this.#layer && asker.focus()));
  }

  #press(event: PointerEvent): void {
    const drag = this.#pick(pointOf(event)).then((pick): Drag | undefined => {
      const node = pick.shape?.node;
      this.pressed = pick;
      if (node && event.shiftKey) selectAsFarAs(node.id);
      else if (!runHolding(node?.id)) select(node?.id ?? null);
      this.#redraw();
      const run = selectedRun();
      return node && !run.some((one) => one.kind === 'block' || isWholePage(one)) ? dragOf(run) : undefined;
    });
    this.#pressing = drag;
    void this.#keys.until(drag);
    startDrag(event, drag);
  }

  /** A press keeps a run of siblings selected, for a drag or a menu. Only the click tells that it was neither. */
  #click({ shiftKey }: MouseEvent): void {
    void this.#pressing.then(() => {
      const id = this.pressed.shape?.node.id;
      if (id && !shiftKey && runHolding(id)) select(id);
    });
  }

  #menu(event: MouseEvent): void {
    event.preventDefault();
    void this.#pressing.then(() => showSelectionMenu(event));
  }

  #key(event: KeyboardEvent): void {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    if (event.key === 'Enter') this.#enterPressed();
    else {
      this.pressed = NOTHING;
      select(null);
      this.#redraw();
    }
  }

  /** What is selected in another file has only the box that it had when it was pressed. */
  forgetForeign(): void {
    if (this.pressed.foreign) this.pressed = NOTHING;
  }

  #wheel(event: WheelEvent): void {
    if (event.ctrlKey) return;
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_A_LINE;
    if (!this.#text.isOpen) this.#scroll(pointOf(event), { x: event.deltaX * unit, y: event.deltaY * unit });
  }

  #scroll(at: Point, { x, y }: Point): void {
    const { frame, fit } = this.#stage;
    this.forgetForeign();
    void frame?.ask('scroll', { at: this.#inPage(at), by: { x: x / fit.scale, y: y / fit.scale } });
  }

  async #pick(point: Point): Promise<PointerHit> {
    const { spot, elements, text } = await this.#hit(point);
    const { scene, fit } = this.#stage;
    const shape = scene?.chain(spot).find(hasNode);
    const [first] = elements;
    const isForeign = !shape && first && first.mark.file !== state.document?.file.id;
    return {
      shape,
      elements,
      printed: shape?.node.kind === 'module' && shape.id === spot ? text : undefined,
      foreign: isForeign ? { mark: first.mark, box: scaled(first.box, fit.scale) } : undefined,
    };
  }

  async #dropAt(point: Point, drag: Drag): Promise<Drop | undefined> {
    const { spot } = await this.#hit(point);
    const { scene } = this.#stage;
    const { x, y } = this.#layer.getBoundingClientRect();
    const drop = scene && dropAt(scene, spot, { x: point.x - x, y: point.y - y }, drag);
    return drop && { ...drop, box: moved(clipped(drop.box, scene.bounds), { x, y }) };
  }

  async #hit(point: Point): Promise<Hit> {
    return readHit(await this.#stage.frame?.ask('hit', this.#inPage(point)));
  }

  #inPage({ x, y }: Point): Point {
    const { left, top } = this.#layer.getBoundingClientRect();
    const { scale } = this.#stage.fit;
    return { x: (x - left) / scale, y: (y - top) / scale };
  }
}

function pointOf({ clientX, clientY }: MouseEvent): Point {
  return { x: clientX, y: clientY };
}
