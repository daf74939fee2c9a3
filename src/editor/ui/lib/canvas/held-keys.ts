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

/** An event that a script makes does nothing to a field by itself. */
function pressAgain(event: KeyboardEvent): void {
  const target = document.activeElement;
  const isUnhandled = target?.dispatchEvent(new KeyboardEvent('keydown', event));
  if (!isUnhandled || !(target instanceof HTMLTextAreaElement || target instanceof HTMLInputElement)) return;
  const { key, ctrlKey, metaKey } = event;
  const [start, end] = [target.selectionStart ?? 0, target.selectionEnd ?? 0];
  const step = Number(start === end);
  const caret = { Home: 0, End: target.value.length, ArrowLeft: Math.max(0, start - step), ArrowRight: end + step }[
    key
  ];
  if (caret !== undefined) target.setSelectionRange(caret, caret);
  else if (key === 'Backspace' || key === 'Delete') document.execCommand(key === 'Delete' ? 'forwardDelete' : 'delete');
  else if ([...key].length === 1 && !ctrlKey && !metaKey) document.execCommand('insertText', false, key);
}
