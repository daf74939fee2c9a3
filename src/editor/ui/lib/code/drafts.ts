/*
 * A tab of the code pane has three texts: what is typed, what the pane held when it last agreed with the file, and what
 * the file holds now. If only the first has changed, it is saved after a pause. If only the file has, the pane takes
 * its text. If both have, nothing is saved until the user chooses one, so a change from elsewhere is never overwritten
 * unseen.
 */

import type { OpenDocument } from '../../../protocol/api.ts';
import { inTurn, isOpen } from '../document.ts';
import { debounceSave } from '../inspector/pause.ts';
import { newStep } from '../inspector/setting.ts';
import { edit } from '../session.ts';
import { state } from '../state.ts';
import { discardUnsaved, keepUnsaved, keyOfTyping } from '../unsaved.ts';
import { editOf, type Tab, tabsOf } from './tabs.ts';

/** Typing that stops for longer starts a new step of undo. */
const STEP_GAP_MS = 1500;

/** The text of one tab of the code pane, from when it is typed until it is saved. */
export class CodeDraft {
  text: string;
  /** What the file has, while that has changed under unsaved typing. */
  theirs: string | undefined;
  /** Tells the pane that `text` or `theirs` has changed, or that all is saved. */
  onChange = (): void => {};

  #document: OpenDocument;
  #tab: Tab;
  /** The pane's text when it last agreed with the file, which may differ in blank lines at the end. */
  #agreed: string;
  #saves = 0;
  #step = newStep();
  #typedAt = 0;
  /** The keys under which the editor lists this text as not saved. */
  #listed = new Set<string>();
  readonly #pause = debounceSave(() => this.save());

  constructor(document: OpenDocument, tab: Tab) {
    this.#document = document;
    this.#tab = tab;
    this.text = this.#agreed = tab.text;
  }

  get tab(): Tab {
    return this.#tab;
  }

  get isSaved(): boolean {
    return this.text === this.#agreed && this.#saves === 0 && this.theirs === undefined;
  }

  type(text: string): void {
    if (Date.now() - this.#typedAt > STEP_GAP_MS) this.#step = newStep();
    this.#typedAt = Date.now();
    this.text = text;
    this.#pause.schedule();
  }

  /** Saves now, and ends the step of undo. */
  commit(): void {
    this.#pause.flush();
    this.#typedAt = 0;
  }

  /** To be called with each version of the file. */
  follow(document: OpenDocument): void {
    this.#document = document;
    if (this.#saves > 0) return;
    const tab = this.#tabIn(document) ?? { ...this.#tab, text: '' };
    const isChanged = tab.text !== this.#tab.text;
    if (isChanged && this.text !== this.#agreed && this.text !== tab.text) this.theirs = tab.text;
    else {
      if (isChanged) this.text = this.#agreed = tab.text;
      this.#tab = tab;
      this.theirs = undefined;
    }
    if (this.theirs !== undefined || this.isSaved) this.#unlist();
    this.onChange();
  }

  resolve(keeps: 'mine' | 'theirs'): void {
    if (this.theirs === undefined) return;
    this.#tab = { ...this.#tab, text: this.theirs };
    this.#agreed = this.theirs;
    if (keeps === 'theirs') this.text = this.theirs;
    this.theirs = undefined;
    this.#step = newStep();
    this.onChange();
    this.save();
  }

  /** A conflict that goes out of sight is listed with the other edits that did not reach their file. */
  leave(): void {
    this.commit();
    this.onChange = () => {};
    if (this.theirs === undefined) return;
    const { path } = this.#document.file;
    keepUnsaved(path, [editOf(this.#tab, this.text)], 'The file was changed elsewhere first.', this.#step);
    this.#listed.add(keyOfTyping(path, this.#step));
  }

  async save(): Promise<void> {
    this.#pause.cancel();
    if (this.theirs !== undefined || this.isSaved) return;
    const [on, merge] = [this.#document, this.#step];
    let sent: string | undefined;
    this.#saves += 1;
    const saving = edit(
      (document) => {
        if (this.text === this.#agreed || this.#tabIn(document)?.text !== this.#tab.text) return [];
        sent = this.text;
        return [editOf(this.#tab, sent)];
      },
      { merge, on },
    );
    const whileOpen = (): OpenDocument | null => (isOpen(on) ? state.document : null);
    // In a turn of its own, so that a save which waits behind this one knows what the file now has.
    await inTurn(async () => {
      if (await saving) this.#listed.add(keyOfTyping(on.file.path, merge));
      else if (sent !== undefined) {
        const open = whileOpen();
        this.#agreed = sent;
        this.#tab = (open && this.#tabIn(open)) ?? { ...this.#tab, text: sent };
      }
    });
    const problem = await saving;
    this.#saves -= 1;

    const open = whileOpen();
    if (!open) return;
    this.follow(open);
    // The conflict may have been with another part of the file, so this text is tried again.
    if (problem && open.version !== on.version) await this.save();
  }

  #tabIn(document: OpenDocument): Tab | undefined {
    return tabsOf(document).find(({ id }) => id === this.#tab.id);
  }

  #unlist(): void {
    for (const key of this.#listed) discardUnsaved(key);
    this.#listed.clear();
  }
}

const drafts = new Map<string, CodeDraft>();

/** Text that is not saved is still there when its tab is opened again. */
export function draftOf(document: OpenDocument, tab: Tab): CodeDraft {
  const key = `${document.file.id} ${tab.id}`;
  for (const [other, draft] of drafts) if (other !== key && draft.isSaved) drafts.delete(other);
  const draft = drafts.get(key) ?? new CodeDraft(document, tab);
  drafts.set(key, draft);
  return draft;
}

export const hasUnsavedCode = (): boolean => [...drafts.values()].some(({ isSaved }) => !isSaved);
