import type { EditorProblem, FileVersion } from '../../../protocol/files.ts';
import type {
  Agent,
  AgentMessage,
  AgentRequest,
  Caveat,
  MissingAssets,
  Scrolling,
  Spot,
} from '../../../protocol/preview.ts';
import { readCaveats, readMissing, readProblem, readSpots, textOf } from './reports.ts';

/** Long enough for a first compile, and for the server's own limit on a render. */
const LONGEST_REQUEST = 30_000;
const LONGEST_SILENCE = 10_000;

/** How a load ends: the page is there, a script has led away from it, nothing is heard, or it did not render. */
export type LoadResult = 'ready' | 'left' | 'silent' | EditorProblem;

/** Hears of what happens after the page has loaded. */
export type FrameListener = Record<'moved' | 'stayed' | 'threw' | 'left' | 'silent', () => void>;

/** One `iframe`, and what the agent in it has said. None of that is trusted. */
export class PreviewFrame {
  readonly element: HTMLIFrameElement;
  spots: readonly Spot[] = [];
  scrolling: Scrolling = {};
  missing: MissingAssets | undefined;
  caveats: readonly Caveat[] = [];
  /** The last error that a script left uncaught. */
  thrown = '';
  /** The version of the file that the page was rendered from. */
  version: FileVersion | undefined;
  hasLeft = false;
  readonly #listener: FrameListener;
  readonly #answers = new Map<number, (answer: unknown) => void>();
  #questions = 0;
  /** Tells the reports of the latest load from those of the page that it replaces. */
  #load = 0;
  #finishLoad: ((outcome: LoadResult) => void) | undefined;
  #timer: number | undefined;

  constructor(element: HTMLIFrameElement, listener: FrameListener, signal: AbortSignal) {
    this.element = element;
    this.#listener = listener;
    const hear = ({ source, data }: MessageEvent): void => {
      // A message from a page that has been unloaded has no `source`.
      const isOwn = source === element.contentWindow || (source === null && data?.type === 'left');
      if (isOwn) this.#hear(Object(data));
    };
    addEventListener('message', hear, { signal });
  }

  /** `load` is a number that no other load has had. */
  load(address: string, load: number): Promise<LoadResult> {
    this.#forget();
    this.#load = load;
    this.hasLeft = false;
    this.thrown = '';
    this.#giveUpAfter(LONGEST_REQUEST);
    // Setting `src` would add to the browser's history.
    this.element.contentWindow?.location.replace(`${address}&load=${load}`);
    return new Promise((resolve) => {
      this.#finishLoad = (outcome) => {
        clearTimeout(this.#timer);
        this.#finishLoad = undefined;
        resolve(outcome);
      };
    });
  }

  /** Ends the page, even in the middle of a script. */
  clear(): void {
    this.#forget();
    this.element.parentNode?.insertBefore(this.element, this.element.nextSibling);
  }

  /** The answer may be anything, and is undefined if none comes. */
  ask<Name extends keyof Agent>(name: Name, request: Parameters<Agent[Name]>[0]): Promise<unknown> {
    if (this.hasLeft) return Promise.resolve(undefined);
    const id = ++this.#questions;
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.#answers.get(id)?.(undefined);
        this.#listener.silent();
      }, LONGEST_SILENCE);
      this.#answers.set(id, (answer) => {
        clearTimeout(timer);
        this.#answers.delete(id);
        resolve(answer);
      });
      // A sandboxed frame has no origin to name.
      this.element.contentWindow?.postMessage({ id, name, request } satisfies AgentRequest, '*');
    });
  }

  #forget(): void {
    this.#finishLoad?.('silent');
    for (const answer of this.#answers.values()) answer(undefined);
  }

  #giveUpAfter(milliseconds: number): void {
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#finishLoad?.('silent'), milliseconds);
  }

  #hear(report: AgentMessage): void {
    if (report.load !== `${this.#load}`) return;
    if (report.type === 'started') this.#giveUpAfter(LONGEST_SILENCE);
    else if (report.type === 'answer') this.#answers.get(report.id)?.(report.answer);
    else if (report.type === 'problem') this.#finishLoad?.(readProblem(report.problem));
    else if (report.type === 'stayed') this.#listener.stayed();
    else if (report.type === 'threw') {
      this.thrown = textOf(report.message);
      this.#listener.threw();
    } else if (report.type === 'left') {
      this.hasLeft = true;
      (this.#finishLoad ?? this.#listener.left)('left');
      this.#forget();
    } else if (report.type === 'layout') {
      this.spots = readSpots(report.spots);
      this.scrolling = Object(report.scrolling);
      this.missing = readMissing(report.missing);
      this.caveats = readCaveats(report.caveats);
      this.version = report.version;
      (this.#finishLoad ?? this.#listener.moved)('ready');
    }
  }
}
