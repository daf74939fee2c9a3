import { isIdentifier } from '../javascript.ts';
import type { Clue } from './clues.ts';

/** The step to any item of a list, or any member of an object. */
export const ANY_ITEM = Symbol('any item');

export type Step = string | typeof ANY_ITEM;

/**
 * A path into the locals. One is made when some code gets that far, so the paths that exist are those that are read.
 */
export class Path {
  readonly parent: Path | undefined;
  /** Whether its value is printed or computed with, and not only tested or passed through. */
  isUsed = false;
  /** Whether it went where it can't be followed, so that anything in it may be read. */
  isWhole = false;
  /** Whether paths below it would grow without end. */
  isEndless = false;
  readonly clues: Clue[] = [];
  readonly children = new Map<Step, Path>();

  constructor(parent?: Path) {
    this.parent = parent;
  }

  child(step: Step): Path {
    const child = this.children.get(step) ?? new Path(this);
    this.children.set(step, child);
    return child;
  }

  /** Whether this path, or one that leads to it, fits. */
  isWithin(fits: (path: Path) => boolean): boolean {
    for (let path: Path | undefined = this; path; path = path.parent) if (fits(path)) return true;
    return false;
  }

  /** Called on the root, gives every path as text, sorted, without those that another implies. */
  list(): string[] {
    if (this.isWhole || this.isUsed || this.children.has(ANY_ITEM)) return ['*'];
    const found: string[] = [];
    const pending = [...this.children].map(([step, path]) => ({ text: extended('', step), path }));
    for (const { text, path } of pending) {
      if (path.isWhole || path.isUsed || path.children.size === 0) found.push(path.isWhole ? `${text}.*` : text);
      if (path.isWhole) continue;
      for (const [step, child] of path.children) {
        const isImplied = path.isUsed && step === ANY_ITEM && child.#isOnlyReached;
        if (!isImplied) pending.push({ text: extended(text, step), path: child });
      }
    }
    return found.sort();
  }

  get #isOnlyReached(): boolean {
    return !this.isUsed && !this.isWhole && this.children.size === 0;
  }
}

function extended(text: string, step: Step): string {
  if (step === ANY_ITEM) return `${text}[]`;
  if (!isIdentifier(step)) return `${text}[${JSON.stringify(step)}]`;
  return text === '' ? step : `${text}.${step}`;
}
