import type { Problem } from '../../../protocol/files.ts';
import { beforeAction } from '../session.ts';

export interface Option {
  readonly value: string;
  readonly label: string;
}

/** What `m.fields.control` shows, and how it saves. */
export interface Control {
  readonly label: string;
  readonly kind: 'text' | 'lines' | 'choice';
  readonly value: string;
  readonly options?: readonly Option[];
  readonly placeholder?: string;
  readonly isCode?: boolean;
  readonly isWide?: boolean;
  /** Saved only once it is finished, and not after each pause. */
  readonly waits?: boolean;
  readonly save: (text: string) => Promise<Problem | undefined>;
}

/** The module's `$`. */
interface Shown {
  control: Control;
  text: string;
  error: string | undefined;
}

const PAUSE = 350;

export function sentenceOf(problem: Problem | undefined): string | undefined {
  return problem && [problem.message, problem.fix].filter(Boolean).join(' ');
}

/** Keeps what is typed in a control until it is finished and saved, whatever versions of the file arrive meanwhile. */
export class Entry {
  readonly #shown: Shown;
  #isTyping = false;
  #isUnsaved = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #saved: Promise<Problem | undefined> = Promise.resolve(undefined);
  /** Counts keystrokes, so that an answer is dropped if more was typed since its question. */
  #turn = 0;
  readonly #forget = beforeAction(() => void this.#save());

  constructor(shown: Shown) {
    this.#shown = shown;
  }

  follow(): void {
    const { value } = this.#shown.control;
    if (!this.#isTyping) this.#shown.text = value;
  }

  typed(): void {
    this.#isTyping = this.#isUnsaved = true;
    this.#turn++;
    clearTimeout(this.#timer);
    if (!this.#shown.control.waits) this.#timer = setTimeout(() => this.#save(), PAUSE);
  }

  /** Text that was refused stays, to be mended. */
  async finish(): Promise<void> {
    const turn = this.#turn;
    const problem = await this.#save();
    if (turn !== this.#turn || (problem && this.#shown.control.kind !== 'choice')) return;
    this.#isTyping = false;
    this.follow();
  }

  cancel(): void {
    this.#isTyping = this.#isUnsaved = false;
    this.#turn++;
    this.#saved = Promise.resolve(undefined);
    this.#shown.error = undefined;
    this.follow();
  }

  close(): void {
    void this.#save();
    this.#forget();
  }

  #save(): Promise<Problem | undefined> {
    if (!this.#isUnsaved) return this.#saved;
    this.#isUnsaved = false;
    const turn = this.#turn;
    this.#saved = this.#shown.control.save(this.#shown.text).then((problem) => {
      if (turn === this.#turn) this.#shown.error = sentenceOf(problem);
      return problem;
    });
    return this.#saved;
  }
}
