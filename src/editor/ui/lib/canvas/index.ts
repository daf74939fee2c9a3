import type { Caveat, MissingAssets } from '../../../protocol/preview.ts';
import type { TemplateNode } from '../../../protocol/template.ts';
import { nodeById, parentOf, selectedNode, topNodes } from '../nodes.ts';
import { beforeAction } from '../session.ts';
import { state } from '../state.ts';
import { describePlace, layoutNode } from '../structure/places.ts';
import { selectedRun } from '../structure/selection.ts';
import { previewListeners, stages } from './computed.ts';
import { styleOf } from './geometry.ts';
import { type Highlight, outlineOfForeign, outlineOfNodes } from './highlights.ts';
import { targetsIn } from './openings.ts';
import { Pointer } from './pointer.ts';
import { fitInto, type PageScale, Stage } from './stage.ts';
import { TextEditor } from './text.ts';

export interface CanvasElements {
  /** All the room that there is for the page. */
  readonly room: HTMLElement;
  readonly frames: readonly HTMLIFrameElement[];
  readonly layer: HTMLElement;
  readonly field: HTMLTextAreaElement;
}

/** What `m.canvas.stage` draws. */
export interface CanvasView {
  readonly fit: PageScale;
  readonly isShown: boolean;
  /** Whether the page is of the file as it now is. */
  readonly isCurrent: boolean;
  readonly isEmpty: boolean;
  /** Whether the file has only mixins, and no page calls one. */
  readonly isUncalled: boolean;
  readonly missing: MissingAssets | null;
  readonly caveats: readonly Caveat[];
  readonly thrown: string;
  readonly hovered: Highlight | null;
  readonly selected: Highlight | null;
  readonly hasParent: boolean;
  readonly hasSource: boolean;
  readonly targets: readonly { readonly name: string; readonly label: string; readonly style: string }[];
}

function hasOnlyMixins(): boolean {
  const heard = topNodes().filter(({ kind }) => kind !== 'comment');
  return heard.length > 0 && heard.every(({ kind }) => kind === 'mixin');
}

/** Ties the stage, the pointer and the text field together. The methods that follow the state are for effects. */
export class Canvas {
  readonly pointer: Pointer;
  readonly #stage: Stage;
  readonly #render: (view: CanvasView) => void;
  readonly #life = new AbortController();
  /** The room for the page is kept, since measuring it in the middle of an update would lay the page out twice. */
  #room: DOMRect;
  #revealed: string | null = null;

  constructor({ room, frames, layer, field }: CanvasElements, render: (view: CanvasView) => void) {
    const { signal } = this.#life;
    this.#room = room.getBoundingClientRect();
    this.#render = render;
    this.#stage = new Stage(frames, { shown: () => this.#shown(), moved: () => this.#moved() }, signal);
    const text = new TextEditor(field, layer, signal);
    this.pointer = new Pointer(layer, this.#stage, text, () => this.draw(), signal);

    const resizes = new ResizeObserver(() => {
      this.#room = room.getBoundingClientRect();
      this.resize();
    });
    resizes.observe(room);
    stages.add(this.#stage);
    const stopSaving = beforeAction(() => text.save());
    signal.addEventListener('abort', () => {
      resizes.disconnect();
      stages.delete(this.#stage);
      stopSaving();
    });
  }

  close(): void {
    this.#life.abort();
  }

  refresh(): void {
    this.#stage.refresh();
  }

  resize(): void {
    const fit = fitInto(this.#room);
    if (JSON.stringify(fit) === JSON.stringify(this.#stage.fit)) return;
    this.#stage.fit = fit;
    this.pointer.forgetForeign();
    this.draw();
  }

  followSelection(): void {
    const selected = `${state.document?.file.id} ${state.selected}`;
    if (selected === this.#revealed) return;
    this.#revealed = selected;
    if (state.selected === null) return;
    this.pointer.forgetForeign();
    this.#stage.revealSelected();
  }

  followMode(): void {
    this.#stage.previews.followMode();
  }

  draw(): void {
    const { scene, frame, fit } = this.#stage;
    const { hovered, pressed } = this.pointer;
    const { drag, interacting, document } = state;
    const under = nodeById(state.hovered);
    const node = selectedNode();
    const outline = (nodes: readonly TemplateNode[], { shape, foreign }: typeof pressed): Highlight | null => {
      if (!scene || interacting) return null;
      return nodes.length === 0 && foreign ? outlineOfForeign(scene, foreign) : outlineOfNodes(scene, nodes, shape?.id);
    };
    const [ofHovered, ofSelected] = [outline(under ? [under] : [], hovered), outline(selectedRun(), pressed)];
    const isSame = JSON.stringify(ofHovered?.boxes) === JSON.stringify(ofSelected?.boxes);
    // A page that has only its layout shows where it can be filled.
    const isBare = !interacting && !!layoutNode() && topNodes().every(({ children }) => children.length === 0);
    const targets = scene && (drag || isBare) ? targetsIn(scene, drag) : [];
    this.#render({
      fit,
      isShown: !!frame,
      isCurrent: frame?.version === document?.version,
      isEmpty: !!frame && topNodes().length === 0 && document?.problems.length === 0,
      isUncalled: scene?.shapes.length === 0 && hasOnlyMixins(),
      missing: frame?.missing?.paths.length ? frame.missing : null,
      caveats: frame?.caveats ?? [],
      thrown: frame?.thrown ?? '',
      hovered: drag || isSame ? null : ofHovered,
      selected: ofSelected,
      hasParent: !!node && !!parentOf(node),
      hasSource: !!this.pointer.source,
      targets: targets.map(({ name, place, box }) => ({ name, label: describePlace(place), style: styleOf(box) })),
    });
  }

  #shown(): void {
    this.pointer.forgetForeign();
    this.#moved();
    for (const listener of previewListeners) listener();
  }

  #moved(): void {
    this.draw();
    this.pointer.hoverAgain();
  }
}
