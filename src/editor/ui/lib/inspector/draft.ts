/*
 * A control saves while the user types, and each save brings back a new version of the file. If the control simply
 * showed the file's value, those answers would overwrite newer keystrokes. So it shows the typed value for as long as
 * that is unsaved, being saved or refused, and goes back to the file's only when none of those holds.
 */

import type { EditorProblem } from '../../../protocol/files.ts';
import { sentencesOf } from '../notices.ts';
import { state } from '../state.ts';
import { debounceSave } from './pause.ts';
import { type ControlSetting, newStep, type Typing } from './setting.ts';

/** What a control's template shows. */
export interface ControlView<Value> {
  value: Value;
  /** Why the value is not in the file. */
  problem: string;
}

interface Typed<Value> {
  readonly setting: ControlSetting<Value>;
  readonly typing: Typing;
  value: Value;
}

/** A refusal as it is shown beside its control. */
export function sentenceOf(problem: EditorProblem | undefined): string {
  return problem ? (problem.brief ?? sentencesOf(problem)) : '';
}

/** The value of one control, from when it is typed until the file has it. */
export class ControlDraft<Value> {
  readonly #shown: ControlView<Value>;
  readonly #pause = debounceSave(() => this.#save());
  /** The latest setting, and the one that the unsaved value was typed over. They differ after a change elsewhere. */
  #latest: ControlSetting<Value> | undefined;
  #typed: Typed<Value> | undefined;
  #refused: Typed<Value> | undefined;
  #step = newStep();
  #saves = 0;
  #keepsWording = false;

  constructor(shown: ControlView<Value>) {
    this.#shown = shown;
  }

  /** To be called whenever the setting has been read again. */
  follow(setting: ControlSetting<Value>): void {
    const before = this.#latest;
    if (before?.key !== setting.key) {
      this.#pause.flush();
      this.#latest = setting;
      this.#step = newStep();
      this.revert();
      return;
    }
    this.#latest = setting;
    const isOurs = this.#saves > 0;
    const isChanged = JSON.stringify(before.value) !== JSON.stringify(setting.value);
    // The user is still correcting a refused value, so a change from elsewhere must not replace it.
    if (isChanged && !isOurs && this.#keepsWording) this.#typed ??= this.#refused;
    const typed = this.#typed;
    if (!typed && isChanged && !isOurs) this.revert();
    if (typed?.setting === before && (isOurs || !isChanged)) this.#note(typed.value);
  }

  /** A keystroke. One that `waits` is saved only by `commit`, or before another action. */
  type(value: Value, waits = false): void {
    if (this.#typed) this.#typed.value = value;
    else this.#note(value);
    this.#shown.value = value;
    this.#keepsWording = !waits;
    this.#pause.schedule(waits);
  }

  /** A whole change, such as a pick. With `typing`, it is part of another control's run of keystrokes. */
  set(value: Value, typing?: Typing): Promise<boolean> {
    this.type(value, true);
    if (typing?.merge) this.#step = typing.merge;
    return this.commit();
  }

  /** Saves now, and ends the step of undo. Gives whether the file has the value. */
  async commit(): Promise<boolean> {
    this.#pause.cancel();
    this.#keepsWording = false;
    const saving = this.#save();
    this.#step = newStep();
    await saving;
    return !this.#refused;
  }

  /** Like `commit`, but what was refused is tried again. */
  confirm(): Promise<boolean> {
    return this.#refused ? this.set(this.#shown.value) : this.commit();
  }

  /** Shows what the file has. Gives whether that drops anything. */
  revert(): boolean {
    const hadDraft = Boolean(this.#typed ?? this.#refused);
    this.#pause.cancel();
    this.#typed = undefined;
    this.#refused = undefined;
    if (this.#latest) this.#shown.value = this.#latest.value;
    this.#shown.problem = '';
    return hadDraft;
  }

  #note(value: Value): void {
    if (this.#latest) this.#typed = { setting: this.#latest, value, typing: { on: state.document ?? undefined } };
  }

  async #save(): Promise<void> {
    const typed = this.#typed;
    this.#typed = undefined;
    const isNew = typed && (this.#saves > 0 || JSON.stringify(typed.value) !== JSON.stringify(this.#latest?.value));
    if (typed && !isNew) this.#refused = undefined;
    if (isNew) {
      this.#saves += 1;
      const problem = await typed.setting.save(typed.value, { ...typed.typing, merge: this.#step });
      this.#saves -= 1;
      if (typed.setting.key !== this.#latest?.key) return;
      this.#refused = problem && typed;
      this.#shown.problem = sentenceOf(problem);
    }
    if (this.#refused || this.#typed || this.#saves > 0) return;
    // The file may word the value otherwise, as `1.5` for `1.50`, which must not change under the caret.
    if (this.#keepsWording) this.#shown.problem = '';
    else this.revert();
  }
}
