import type { EditorProblem, FileId } from '../../../protocol/files.ts';
import { notify } from '../session.ts';
import { state } from '../state.ts';
import { PreviewFrame } from './frame.ts';

/** A page that leaves sooner than this after it is shown would only leave again. */
const SHORTEST_STAY = 1500;
/** A browser keeps a process for a few seconds after its last frame goes, and would give a hung one to the next page. */
const REST = 4000;

const PROBLEMS: Record<'left' | 'silent', EditorProblem> = {
  left: {
    severity: 'error',
    message: 'A script leads away from this page as soon as it loads.',
    fix: 'Change the sample data so that the page stays.',
  },
  silent: {
    severity: 'error',
    message: 'The preview does not answer.',
    fix: 'See that the editor is still running, and that no script of the page loops without end.',
  },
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
  readonly #frames: readonly PreviewFrame[];
  readonly #listener: PreviewListener;
  #front: { frame: PreviewFrame; file: FileId; since: number } | undefined;
  #wanted: Wanted | undefined;
  #isLoading = false;
  #loads = 0;
  #rested: Promise<void> | undefined;
  #hasSaidStayed = false;
  #focused: Element | null = null;

  constructor(elements: readonly HTMLIFrameElement[], listener: PreviewListener, signal: AbortSignal) {
    this.#listener = listener;
    this.#frames = elements.map((element) => {
      const inFront = (action: () => void) => (): void => void (element === this.frame?.element && action());
      const [moved, stayed] = [inFront(listener.moved), inFront(() => this.#sayStayed())];
      const [left, silent] = [inFront(() => this.#comeBack()), inFront(() => this.#clear())];
      const threw = inFront(() => this.#sayThrown());
      return new PreviewFrame(element, { moved, stayed, threw, left, silent }, signal);
    });
    addEventListener('focusin', () => (this.#focused = document.activeElement), { signal });
    addEventListener('blur', () => setTimeout(() => this.#takeFocusBack()), { signal });
    signal.addEventListener('abort', () => (this.#wanted = undefined));
  }

  /** The frame that shows the open file, if one does. */
  get frame(): PreviewFrame | undefined {
    return this.#front?.file === state.document?.file.id ? this.#front?.frame : undefined;
  }

  /** While one page loads, only the last that is asked for waits. */
  show(file: FileId, address: string): void {
    this.#wanted = { file, address };
    if (!this.#isLoading) void this.#load(this.#wanted);
  }

  /** Hands the page to the pointer and the keys, or takes it back. */
  followMode(): void {
    this.#arrange();
    void this.#front?.frame.ask('setInteracting', state.interacting);
  }

  async #load(wanted: Wanted): Promise<void> {
    const frame = this.#frames.find((one) => one !== this.#front?.frame) as PreviewFrame;
    this.#isLoading = true;
    await this.#rested;
    let outcome = await frame.load(wanted.address, ++this.#loads);
    if (outcome === 'ready') await this.#prepare(frame, wanted.file);
    if (frame.hasLeft) outcome = 'left';
    this.#isLoading = false;
    if (wanted.file === this.#wanted?.file) {
      if (outcome === 'ready') this.#bringForward(frame, wanted.file);
      else if (outcome === 'silent') this.#clear();
      else state.previewProblem = outcome === 'left' ? PROBLEMS.left : outcome;
    }
    if (this.#wanted && this.#wanted !== wanted) await this.#load(this.#wanted);
  }

  async #prepare(frame: PreviewFrame, file: FileId): Promise<void> {
    if (state.interacting) await frame.ask('setInteracting', true);
    const scrolling = this.#front?.file === file ? this.#front.frame.scrolling : {};
    if (Object.keys(scrolling).length > 0) await frame.ask('restoreScrolling', scrolling);
  }

  #bringForward(frame: PreviewFrame, file: FileId): void {
    state.previewProblem = null;
    this.#front = { frame, file, since: performance.now() };
    this.#arrange();
    this.#listener.shown();
  }

  #arrange(): void {
    const { interacting } = state;
    for (const { element } of this.#frames) {
      const isFront = element === this.#front?.frame.element;
      element.classList.toggle('front', isFront);
      Object.assign(element, { ariaHidden: `${!isFront}`, tabIndex: isFront && interacting ? 0 : -1 });
    }
  }

  /** Empties both frames, since they share a process that a script may have hung. */
  #clear(): void {
    this.#front = undefined;
    for (const frame of this.#frames) frame.clear();
    this.#rested = new Promise((resolve) => setTimeout(resolve, REST));
    state.previewProblem = PROBLEMS.silent;
    this.#listener.moved();
  }

  #sayStayed(): void {
    if (!state.interacting || this.#hasSaidStayed) return;
    this.#hasSaidStayed = true;
    notify('Links and forms lead nowhere in a preview.');
  }

  #sayThrown(): void {
    if (state.interacting) notify('A script of the page threw.', 'error', this.frame?.thrown);
    this.#listener.moved();
  }

  #comeBack(): void {
    const isAtOnce = !state.interacting && performance.now() - (this.#front?.since ?? 0) < SHORTEST_STAY;
    if (isAtOnce) state.previewProblem = PROBLEMS.left;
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
