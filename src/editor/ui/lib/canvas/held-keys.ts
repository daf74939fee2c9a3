/** Only the page knows what a click has hit. Keys wait for its answer, or Delete would take the last selection. */
export class HeldKeys {
  readonly #held: KeyboardEvent[] = [];
  #waits = 0;

  constructor(layer: HTMLElement, signal: AbortSignal) {
    layer.addEventListener('keydown', (event) => this.#hold(event), { signal, capture: true });
  }

  async until(answer: Promise<unknown>): Promise<void> {
    this.#waits += 1;
    try {
      await answer;
    } finally {
      this.#waits -= 1;
      // A key such as Enter starts a wait of its own.
      while (this.#waits === 0 && this.#held.length > 0) pressAgain(this.#held.shift() as KeyboardEvent);
    }
  }

  #hold(event: KeyboardEvent): void {
    const isForBrowser = /^(Tab|F\d+)$/.test(event.key);
    if (this.#waits === 0 || isForBrowser) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    this.#held.push(event);
  }
}

/** An event that a script makes types nothing by itself. */
function pressAgain(event: KeyboardEvent): void {
  const target = document.activeElement;
  const isUnhandled = target?.dispatchEvent(new KeyboardEvent('keydown', event));
  const isCharacter = [...event.key].length === 1 && !event.ctrlKey && !event.metaKey;
  if (isUnhandled && isCharacter && target instanceof HTMLTextAreaElement) {
    target.setRangeText(event.key, target.selectionStart, target.selectionEnd, 'end');
  }
}
