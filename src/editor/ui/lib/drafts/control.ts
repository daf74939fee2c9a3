import type { ControlSetting } from '../inspector/setting.ts';
import { type Draft, type DraftView, draftOf, type Watcher } from './draft.ts';

/** Ties a control to the draft of whichever setting it shows. */
export class Control<Value> {
  readonly #watcher: Watcher<Value>;
  #draft: Draft<Value> | undefined;
  #isOpen = false;

  /** `element` holds what takes the focus when the user is led back to the draft. */
  constructor(element: Element, show: (view: DraftView<Value>) => void) {
    const focus = () => element.querySelector<HTMLElement>('input, textarea, select, [contenteditable]')?.focus();
    this.#watcher = { show, focus };
  }

  get draft(): Draft<Value> {
    if (!this.#draft) throw new Error('A control has no draft until it follows a setting.');
    return this.#draft;
  }

  /** To be called whenever the setting has been read again. */
  follow(setting: ControlSetting<Value>): void {
    if (!this.#isOpen || this.draft.key !== setting.key) {
      this.close();
      this.#isOpen = true;
      this.#draft = draftOf(setting);
      this.#draft.watch(this.#watcher);
    }
    this.draft.follow(setting);
  }

  /** The draft is saved, or else stays and is listed. */
  close(): void {
    if (this.#isOpen) this.draft.unwatch(this.#watcher);
    this.#isOpen = false;
  }
}

/** For a setup script: keeps `$.view` as the draft of a setting has it. */
export function controlFor<Value>(element: Element, view: DraftView<Value>): Control<Value> {
  return new Control(element, (shown) => Object.assign(view, shown));
}
