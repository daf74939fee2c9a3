import type { OpenDocument } from '../../../protocol/api.ts';
import type { FileVersion } from '../../../protocol/files.ts';
import { fileById } from '../nodes.ts';
import { state } from '../state.ts';
import { previewAddress } from './address.ts';
import type { PreviewFrame } from './frame.ts';
import { overlap } from './geometry.ts';
import { Previews } from './previews.ts';
import { Scene } from './scene.ts';

const WIDTHS = { phone: 390, tablet: 768, desktop: 1200 };
/** A part of a page needs less room, and is then shrunk less. */
const DESKTOP_FOR_PARTS = 1024;
/** An edit's answer and its preview come in either order, and a broken file keeps an older preview. */
const VERSIONS_KEPT = 8;
const LONGEST_WAIT = 3000;

/** The page's size in its own pixels, and how much it is shrunk to fit. */
export interface PageScale {
  readonly width: number;
  readonly height: number;
  readonly scale: number;
}

export function fitInto(room: { width: number; height: number }): PageScale {
  const file = fileById(state.document?.file.id);
  const least = file?.kind === 'module' && !file.isLayout ? DESKTOP_FOR_PARTS : WIDTHS.desktop;
  const width = state.width === 'desktop' ? Math.max(least, Math.floor(room.width)) : WIDTHS[state.width];
  const scale = Math.min(1, room.width / width) || 1;
  return { width, height: Math.round(room.height / scale), scale };
}

/** Keeps a preview of the open file on the screen, and knows where its nodes are. */
export class Stage {
  fit: PageScale = { width: 0, height: 0, scale: 1 };
  readonly previews: Previews;
  readonly #documents = new Map<FileVersion | undefined, OpenDocument>();
  #scene: { value: Scene; from: readonly unknown[] } | undefined;
  #asked: string | undefined;
  #hasToReveal = false;

  constructor(frames: readonly HTMLIFrameElement[], listener: { shown(): void; moved(): void }, signal: AbortSignal) {
    const shown = (): void => {
      listener.shown();
      this.#reveal();
    };
    this.previews = new Previews(frames, { ...listener, shown }, signal);
  }

  get frame(): PreviewFrame | undefined {
    return this.previews.frame;
  }

  get scene(): Scene | undefined {
    const { frame, fit } = this;
    const { document } = state;
    if (!frame || !document) return undefined;
    const from = [frame.spots, document, fit];
    if (!this.#scene?.from.every((input, index) => input === from[index])) {
      const rendered = this.#documents.get(frame.version) ?? { ...document, nodes: [] };
      const bounds = { left: 0, top: 0, width: fit.width * fit.scale, height: fit.height * fit.scale };
      this.#scene = { value: new Scene(frame.spots, rendered, document, fit.scale, bounds), from };
    }
    return this.#scene.value;
  }

  /** Loads a new preview if the state calls for one. */
  refresh(): void {
    const { document, example } = state;
    // A change of address may open a file before the project has loaded.
    if (!document || !state.previewBase) return;
    this.#documents.delete(document.version);
    this.#documents.set(document.version, document);
    const unused = [...this.#documents.keys()].filter((version) => version !== this.frame?.version);
    for (const version of unused.slice(0, -VERSIONS_KEPT)) this.#documents.delete(version);

    const address = previewAddress(document.file.id, example);
    if (address !== this.#asked) this.previews.show(document.file.id, address);
    this.#asked = address;
  }

  /** Waits until the open file is shown as it now is, unless that fails or takes long. */
  async whenCurrent(): Promise<void> {
    const end = performance.now() + LONGEST_WAIT;
    while (this.frame?.version !== state.document?.version && !state.previewProblem && performance.now() < end) {
      await new Promise(requestAnimationFrame);
    }
  }

  /** Scrolls to the selected node, as soon as a preview has it. */
  revealSelected(): void {
    this.#hasToReveal = true;
    this.#reveal();
  }

  #reveal(): void {
    const { scene, frame } = this;
    if (!this.#hasToReveal || !scene || frame?.version !== state.document?.version) return;
    this.#hasToReveal = false;
    const shapes = scene.shapesOf(state.selected);
    if (shapes[0] && !shapes.some(({ box }) => overlap(box, scene.bounds))) void frame?.ask('reveal', shapes[0].id);
  }
}
