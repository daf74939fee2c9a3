import type { FileId, Problem } from '../../../protocol/files.ts';
import { notify } from '../session.ts';
import { state } from '../state.ts';
import { Frame } from './frame.ts';

/** A page that leaves sooner than this after it is shown would only leave again. */
const SHORTEST_STAY = 1500;

const LEAVES: Problem = {
  severity: 'error',
  message: 'A script leads away from this page as soon as it loads.',
  fix: 'Change the sample data so that the page stays.',
};

export interface PreviewListener {
  /** Another page has come to the front. */
  shown(): void;
  moved(): void;
}

interface Wanted {
  readonly file: FileId;
  readonly address: string;
}

/** Two frames. A page loads in the one behind, which comes to the front only when it is ready. */
export class Previews {
  readonly #frames: readonly Frame[];
  readonly #listener: PreviewListener;
  #front: { frame: Frame; file: FileId; since: number } | undefined;
  #wanted: Wanted | undefined;
  #isLoading = false;
  #focused: Element | null = null;

  constructor(elements: readonly HTMLIFrameElement[], listener: PreviewListener, signal: AbortSignal) {
    this.#listener = listener;
    this.#frames = elements.map((element) => {
      const inFront = (action: () => void) => (): void => void (frame === this.frame && action());
      const frame: Frame = new Frame(
        element,
        { moved: inFront(listener.moved), stayed: inFront(sayStayed), left: inFront(() => this.#comeBack()) },
        signal,
      );
      return frame;
    });
    addEventListener('focusin', () => (this.#focused = document.activeElement), { signal });
    addEventListener('blur', () => setTimeout(() => this.#takeFocusBack()), { signal });
    signal.addEventListener('abort', () => (this.#wanted = undefined));
  }

  /** The frame that shows the open file, if one does. */
  get frame(): Frame | undefined {
    return this.#front?.file === state.document?.file.id ? this.#front?.frame : undefined;
  }

  /** While one page loads, only the last that is asked for waits. */
  show(file: FileId, address: string): void {
    this.#wanted = { file, address };
    if (!this.#isLoading) void this.#load(this.#wanted);
  }

  async #load(wanted: Wanted): Promise<void> {
    const frame = this.#frames.find((one) => one !== this.#front?.frame) as Frame;
    this.#isLoading = true;
    const problem = await frame.load(wanted.address);
    if (!problem) await this.#prepare(frame, wanted.file);
    this.#isLoading = false;
    if (wanted.file === this.#wanted?.file) {
      state.previewProblem = problem ?? null;
      if (!problem) this.#bringForward(frame, wanted.file);
    }
    if (this.#wanted && this.#wanted !== wanted) await this.#load(this.#wanted);
  }

  async #prepare(frame: Frame, file: FileId): Promise<void> {
    if (state.interacting) await frame.ask('setInteracting', true);
    const scrolling = this.#front?.file === file ? this.#front.frame.scrolling : {};
    if (Object.keys(scrolling).length > 0) await frame.ask('restoreScrolling', scrolling);
  }

  #bringForward(frame: Frame, file: FileId): void {
    this.#front = { frame, file, since: performance.now() };
    for (const one of this.#frames) {
      one.element.classList.toggle('front', one === frame);
      one.element.ariaHidden = `${one !== frame}`;
    }
    this.#listener.shown();
  }

  #comeBack(): void {
    const isAtOnce = !state.interacting && performance.now() - (this.#front?.since ?? 0) < SHORTEST_STAY;
    if (isAtOnce) state.previewProblem = LEAVES;
    else if (this.#wanted) this.show(this.#wanted.file, this.#wanted.address);
  }

  /** A page that takes the focus would get the keys that are meant for the editor. */
  #takeFocusBack(): void {
    const thief = this.#frames.find(({ element }) => element === document.activeElement);
    if (!thief || (state.interacting && thief === this.frame)) return;
    thief.element.blur();
    if (this.#focused instanceof HTMLElement) this.#focused.focus({ preventScroll: true });
  }
}

let lastSaid = Number.NEGATIVE_INFINITY;

function sayStayed(): void {
  if (!state.interacting || performance.now() - lastSaid < 3000) return;
  lastSaid = performance.now();
  notify('Links and forms lead nowhere in a preview.');
}
