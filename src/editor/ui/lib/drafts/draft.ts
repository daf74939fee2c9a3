/*
 * A draft is the value of one setting, from when it is typed until the file has it. Every control has one: the
 * inspector's, the code panes and the text on the canvas. It is found by the setting's key, so it outlasts its control.
 *
 * It compares three values: what is typed, what the file had when the two last agreed, and what the file has now. If
 * only the first has changed, it is saved. If only the file has, the control takes the file's value. If both have,
 * nothing is saved until the user chooses one. While a save is on its way, the file may change through that very save,
 * so the comparison waits for the save's turn and for its answer.
 */

import type { OpenDocument } from '../../../protocol/api.ts';
import { CONFLICT, type Failure, UNREACHABLE } from '../api.ts';
import { beforeAction, chainFor, inTurn, isOpen } from '../document.ts';
import { type ControlSetting, newStep } from '../inspector/setting.ts';
import { sentenceOf } from '../notices.ts';
import { state } from '../state.ts';
import { keepUnsaved, track, type Unsaved } from '../unsaved.ts';
import { rememberPlace } from './place.ts';
import { drafts } from './registry.ts';

/** What a control shows. */
export interface DraftView<Value> {
  value: Value;
  /** Why the value is not in the file. */
  problem: string;
  /** In a conflict, what the file has. */
  theirs: string | undefined;
  /** The ways out of the problem, besides typing on. */
  choices: readonly { readonly label: string; run(): void }[];
  /** Whether it is saved only once it is confirmed. */
  waits: boolean;
  syntax: string | undefined;
}

/** `confirmed` is by Enter, by leaving the control or by any other action. `submitted` is by `submit` alone. */
export type SavedWhen = 'paused' | 'confirmed' | 'submitted';

export interface Watcher<Value> {
  show(view: DraftView<Value>): void;
  focus(): void;
}

/** A setting, and the document that it was read from. */
interface Reading<Value> {
  readonly setting: ControlSetting<Value>;
  readonly on: OpenDocument | undefined;
}

const PAUSE_MS = 300;
const CHANGED: Failure = {
  severity: 'error',
  status: CONFLICT,
  message: 'This was changed elsewhere while you typed. Nothing has been overwritten.',
};

const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);
const textOf = (value: unknown): string => (typeof value === 'string' ? value : (JSON.stringify(value, null, 2) ?? ''));
const stampOf = ({ value, written }: ControlSetting<unknown>): string => JSON.stringify([value, written]);

export class Draft<Value> {
  readonly key: string;
  value: Value;

  readonly #watchers = new Set<Watcher<Value>>();
  /** What saves are made on: the last reading that held no change from elsewhere. */
  #over: Reading<Value>;
  /** It is absent once nothing reads the setting any more. */
  #latest: Reading<Value> | undefined;
  /** The typed form of what the file has, such as `1.50` for `1.5`. */
  #agreed: Value;
  /** The file's form of `#agreed`. It is unknown after a save whose result was not read. */
  #stamp: string | undefined;
  #sent: Value;
  #syntax: string | undefined;
  #failure: Failure | undefined;
  #saves = 0;
  #attempts = 0;
  #step = newStep();
  #when: SavedWhen = 'confirmed';
  #isDiscarded = false;
  #isInSight = false;
  #stopWaiting: (() => void) | undefined;
  #goBack: (() => Promise<void>) | undefined;

  constructor(setting: ControlSetting<Value>) {
    this.key = setting.key;
    this.value = this.#agreed = this.#sent = setting.value;
    this.#over = { setting, on: state.document ?? undefined };
    this.#take(this.#over);
  }

  get isSaved(): boolean {
    return this.#saves === 0 && this.#failure !== CHANGED && isSame(this.value, this.#agreed);
  }

  watch(watcher: Watcher<Value>): void {
    this.#watchers.add(watcher);
    this.#isInSight = true;
  }

  unwatch(watcher: Watcher<Value>): void {
    this.#watchers.delete(watcher);
    this.#isInSight = false;
    if (this.#watchers.size === 0) this.#latest = undefined;
    this.commit();
  }

  /** To be called whenever the setting has been read again. */
  follow(setting: ControlSetting<Value>): void {
    if (setting !== this.#latest?.setting) this.#latest = { setting, on: state.document ?? undefined };
    if (this.#saves === 0) this.#compare();
    this.#publish();
  }

  type(value: Value, when: SavedWhen = 'paused'): void {
    this.value = value;
    this.#when = when;
    this.#isDiscarded = false;
    this.#isInSight = this.#watchers.size > 0;
    this.#goBack = rememberPlace(this.#over.setting);
    this.#stopWaiting?.();
    if (when === 'submitted') this.#failure = undefined;
    else this.#wait();
    this.#publish();
  }

  /** A whole change, such as a pick. With `step`, it is part of another control's run of keystrokes. */
  set(value: Value, step = this.#step): Promise<boolean> {
    this.#step = step;
    this.type(value, 'confirmed');
    return this.confirm();
  }

  /** Saves now, ends the step of undo, and takes the file's wording. Gives whether the file has the value. */
  async commit(): Promise<boolean> {
    if (this.#when === 'paused') this.#when = 'confirmed';
    const saving = this.flush();
    this.endStep();
    await saving;
    return !this.#failure;
  }

  /** Like `commit`, but what failed is tried again. */
  confirm(): Promise<boolean> {
    if (this.#failure) this.#save();
    return this.commit();
  }

  async flush(): Promise<void> {
    this.#stopWaiting?.();
    if (this.#when !== 'submitted' && !isSame(this.value, this.#sent)) await this.#save();
    else this.#rest();
  }

  endStep(): void {
    this.#step = newStep();
  }

  /** For a box that adds something. It is empty at once, ready for the next, and gets back what is refused. */
  async submit(): Promise<void> {
    const [{ value }, { setting, on }] = [this, this.#over];
    this.discard();
    const failure = await setting.save(value, { on, inTurn: () => undefined });
    if (!failure) return;
    if (!this.isSaved) return keepUnsaved(on?.file.path ?? '', textOf(value), sentenceOf(failure));
    this.type(value, 'submitted');
    this.#failure = failure;
    this.#compare(on);
    this.#publish();
  }

  /** Shows what the file has. Gives whether that drops anything. */
  discard(): boolean {
    const drops = this.#failure !== undefined || !isSame(this.value, this.#sent);
    this.#stopWaiting?.();
    this.#failure = undefined;
    this.#isDiscarded = true;
    this.value = this.#saves > 0 ? this.#sent : this.#agreed;
    this.#rest();
    return drops;
  }

  /** Ends a conflict in favour of what was typed. */
  overwrite(): void {
    const { value } = this;
    if (this.#latest) this.#take(this.#latest);
    this.endStep();
    this.type(value);
    this.flush();
  }

  retryIfUnsent(): void {
    if (this.#failure?.status === UNREACHABLE && this.#saves === 0 && !this.#stopWaiting) this.#retry();
  }

  /** Has it listed although its control is there, which may be scrolled away or folded. */
  list(): void {
    this.#isInSight = false;
    this.#publish();
  }

  #retry(isSure = false): void {
    if (this.#when === 'submitted') this.submit();
    else this.#save(isSure);
  }

  /** Holds the save back while keys are pressed, but never past another action. */
  #wait(): void {
    const timer = this.#when === 'paused' ? setTimeout(() => this.flush(), PAUSE_MS) : undefined;
    const unhook = beforeAction(() => this.flush());
    this.#stopWaiting = () => {
      clearTimeout(timer);
      unhook();
      this.#stopWaiting = undefined;
    };
  }

  async #save(isSure = false): Promise<void> {
    this.#stopWaiting?.();
    if (this.#failure === CHANGED || this.isSaved) return this.#rest();
    const [{ value }, { setting, on }, attempt] = [this, this.#over, ++this.#attempts];
    this.#sent = value;
    this.#saves += 1;
    const check = (): Failure | undefined => {
      this.#readAgain();
      this.#compare();
      return this.#failure === CHANGED ? CHANGED : undefined;
    };
    const typing = { on, merge: this.#step, syntax: this.#syntax, isSure, inTurn: check };
    const answered = setting.save(value, typing).then((failure) => {
      this.#saves -= 1;
      this.#readAgain();
      if (!failure) this.#agree(value);
      if (attempt === this.#attempts && this.#failure !== CHANGED && !this.#isDiscarded) this.#failure = failure;
      if (this.#saves === 0) this.#compare(on);
      this.#rest();
    });
    // The next save must know what this one has done to the file.
    inTurn(() => answered);
    this.#publish();
    await answered;
  }

  #readAgain(): void {
    const old = this.#over.on;
    // A file that has been left may have taken this tab's other edits since.
    const on = old && (isOpen(old) ? state.document : chainFor(old).latest);
    const setting = on && this.#over.setting.again?.(on);
    if (setting) this.#latest = { setting, on };
  }

  #agree(value: Value): void {
    this.#agreed = value;
    this.#over = this.#latest ?? this.#over;
    this.#stamp = this.#latest && stampOf(this.#latest.setting);
    if (this.#isDiscarded) this.value = value;
  }

  /** `triedOn` is the document of the last save. */
  #compare(triedOn = this.#over.on): void {
    const [latest, over] = [this.#latest, this.#over];
    if (!latest) return;
    const { value } = latest.setting;
    if (this.#stamp === undefined ? isSame(value, this.#agreed) : stampOf(latest.setting) === this.#stamp) {
      this.#over = latest;
      // The save met a change to another part of the file, or one that has since been taken back.
      const isNewer = latest.on !== triedOn || (!latest.setting.again && latest.setting !== over.setting);
      const wasChanged = this.#failure === CHANGED;
      if (this.#failure?.status !== CONFLICT || !(wasChanged || isNewer)) return;
      this.#failure = undefined;
      this.#sent = this.#agreed;
      // Not within an effect, which would come to depend on all that a save reads.
      queueMicrotask(() => (this.#stopWaiting ? undefined : this.#retry()));
    } else if (this.isSaved || isSame(value, this.value)) this.#take(latest);
    else this.#failure = CHANGED;
  }

  #take(reading: Reading<Value>): void {
    this.#over = reading;
    this.value = this.#agreed = this.#sent = reading.setting.value;
    this.#stamp = stampOf(reading.setting);
    this.#syntax = reading.setting.syntax;
    this.#failure = undefined;
  }

  /** The file may word a value otherwise, which must not change under the caret. */
  #rest(): void {
    if (this.#isDiscarded && this.#saves === 0) this.value = this.#agreed;
    if (this.isSaved) {
      this.#failure = undefined;
      this.#sent = this.value;
      if (this.#latest && (this.#when !== 'paused' || this.#isDiscarded)) this.#take(this.#latest);
    }
    this.#publish();
  }

  #publish(): void {
    const { value, isSaved } = this;
    const failure = isSaved ? undefined : this.#failure;
    const waits = !isSaved && this.#when !== 'paused' && !isSame(value, this.#sent);
    const theirs = failure === CHANGED && this.#latest ? textOf(this.#latest.setting.value) : undefined;
    const [problem, choices] = [sentenceOf(failure), this.#choices()];
    for (const watcher of this.#watchers)
      watcher.show({ value, problem, theirs, choices, waits, syntax: this.#syntax });

    if (isSaved && this.#watchers.size === 0) drafts.delete(this);
    else drafts.add(this);
    // A refusal is read beside its control. All else is too grave to be left to a control that may be scrolled away.
    const isGrave = failure?.status === CONFLICT || failure?.status === UNREACHABLE;
    const isListed = isGrave || (!this.#isInSight && (failure !== undefined || waits));
    if (isListed) track(this, this.#entry(problem));
    else track(this, isSaved ? undefined : failure || waits ? 'waiting' : 'saving');
  }

  #choices(): DraftView<Value>['choices'] {
    const discard = (): void => void this.discard();
    if (this.#failure === CHANGED) {
      return [
        { label: 'Keep mine', run: () => this.overwrite() },
        { label: 'Use the file’s', run: discard },
      ];
    }
    if (this.#failure?.code !== 'EDIT_DISCARDS') return [];
    return [
      { label: 'Change it anyway', run: () => this.#retry(true) },
      { label: 'Cancel', run: discard },
    ];
  }

  #entry(problem: string): Unsaved {
    const { setting, on } = this.#over;
    return {
      path: on?.file.path ?? '',
      label: setting.label,
      reason: problem || 'It has not been confirmed with Enter.',
      text: textOf(this.value),
      retry: this.#failure?.status === CONFLICT || this.#choices().length > 0 ? undefined : () => this.#retry(),
      discard: () => this.discard(),
      show: async () => {
        await this.#goBack?.();
        this.#isInSight = this.#watchers.size > 0;
        this.#publish();
        [...this.#watchers].at(-1)?.focus();
      },
    };
  }
}

export function draftOf<Value>(setting: ControlSetting<Value>): Draft<Value> {
  return ([...drafts].find(({ key }) => key === setting.key) as Draft<Value> | undefined) ?? new Draft(setting);
}
