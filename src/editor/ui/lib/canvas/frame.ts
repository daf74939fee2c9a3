import type { Problem, Version } from '../../../protocol/files.ts';
import type { Agent, Posted, Question, Scrolling, Spot } from '../../../protocol/preview.ts';
import { readProblem, readSpots } from './reports.ts';

/** Long enough for a first compile, and for the server's own limit on a render. */
const LONGEST_LOAD = 30_000;
const LONGEST_ANSWER = 5_000;

const SILENT: Problem = {
  severity: 'error',
  message: 'The preview does not answer.',
  fix: 'See that the editor is still running, and that no script of the page loops without end or leaves the page.',
};

export interface FrameListener {
  moved(): void;
  /** A link or a form was stopped. */
  stayed(): void;
  /** A script has taken the frame to another document. */
  left(): void;
}

/** One `iframe`, and what the agent in it has said. None of that is trusted. */
export class Frame {
  readonly element: HTMLIFrameElement;
  spots: readonly Spot[] = [];
  scrolling: Scrolling = {};
  /** Of the file as it was rendered. */
  version: Version | undefined;
  readonly #listener: FrameListener;
  readonly #answers = new Map<number, (answer: unknown) => void>();
  #questions = 0;
  /** Tells the reports of the latest load from those of the page that it replaces. */
  #loads = 0;
  #finishLoad: ((problem: Problem | undefined) => void) | undefined;

  constructor(element: HTMLIFrameElement, listener: FrameListener, signal: AbortSignal) {
    this.element = element;
    this.#listener = listener;
    addEventListener('message', ({ source, data }) => source === element.contentWindow && this.#hear(Object(data)), {
      signal,
    });
  }

  /** Gives why the page cannot be shown, if it cannot. */
  load(address: string): Promise<Problem | undefined> {
    this.#finishLoad?.(undefined);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.#finishLoad?.(SILENT), LONGEST_LOAD);
      this.#finishLoad = (problem) => {
        clearTimeout(timer);
        this.#finishLoad = undefined;
        resolve(problem);
      };
      // Setting `src` would add to the browser's history.
      this.element.contentWindow?.location.replace(`${address}&load=${++this.#loads}`);
    });
  }

  /** The answer may be anything, and is undefined if none comes. */
  ask<Name extends keyof Agent>(name: Name, request: Parameters<Agent[Name]>[0]): Promise<unknown> {
    const id = ++this.#questions;
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.#answers.get(id)?.(undefined), LONGEST_ANSWER);
      this.#answers.set(id, (answer) => {
        clearTimeout(timer);
        this.#answers.delete(id);
        resolve(answer);
      });
      // A sandboxed frame has no origin to name.
      this.element.contentWindow?.postMessage({ id, name, request } satisfies Question, '*');
    });
  }

  #hear(report: Posted): void {
    if (report.load !== `${this.#loads}`) return;
    if (report.type === 'answer') this.#answers.get(report.id)?.(report.answer);
    else if (report.type === 'problem') this.#finishLoad?.(readProblem(report.problem));
    else if (report.type === 'stayed') this.#listener.stayed();
    else if (report.type === 'left') {
      if (this.#finishLoad) this.#finishLoad(SILENT);
      else this.#listener.left();
    } else if (report.type === 'layout') {
      this.spots = readSpots(report.spots);
      this.scrolling = Object(report.scrolling);
      this.version = report.version;
      if (this.#finishLoad) this.#finishLoad(undefined);
      else this.#listener.moved();
    }
  }
}
