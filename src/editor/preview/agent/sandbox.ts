/** A page with no origin throws when it touches storage. What it keeps here goes with the preview. */
export function lendStorage(): void {
  for (const name of ['localStorage', 'sessionStorage']) {
    const items = new Map<string, string>();
    const storage: Storage = {
      get length() {
        return items.size;
      },
      key: (index) => [...items.keys()][index] ?? null,
      getItem: (key) => items.get(String(key)) ?? null,
      setItem: (key, value) => void items.set(String(key), String(value)),
      removeItem: (key) => void items.delete(String(key)),
      clear: () => items.clear(),
    };
    Object.defineProperty(window, name, { value: storage });
  }
  Object.defineProperty(document, 'cookie', { get: () => '', set: () => {} });
}

/** A preview has no routes to load frames from, so `frame(id).load()` gives `false`, as it does for a load that fails. */
export function lendFrames(): void {
  Object.assign(window, { [Symbol.for('vengeance')]: { frames1: { load: async () => false } } });
}

/** Stops links and forms from leading away, after the page's own handlers have had their turn. */
export function keepPageHere(onStopped: () => void): void {
  const stop = (event: Event): void => {
    if (event.defaultPrevented) return;
    event.preventDefault();
    onStopped();
  };
  addEventListener('click', (event) => {
    const link = event.composedPath().find((target) => target instanceof HTMLAnchorElement && target.href);
    if (link instanceof Element && !link.getAttribute('href')?.startsWith('#')) stop(event);
  });
  addEventListener('submit', (event) => (event.target as Element).getAttribute('method') !== 'dialog' && stop(event));
}

/** A page that focuses a field as it loads would take the keys from whoever is typing in the editor. */
export function limitFocus(isAllowed: () => boolean): void {
  const { focus } = HTMLElement.prototype;
  HTMLElement.prototype.focus = function (options) {
    if (isAllowed()) focus.call(this, options);
  };
}
