type Listener = (name?: string) => Promise<void>;

/** What one part of the editor asks of another that it cannot reach. */
function request(): { ask: Listener; listen(listener: Listener): () => void } {
  const listeners = new Set<Listener>();
  return {
    async ask(name) {
      await Promise.all([...listeners].map((listener) => listener(name)));
    },
    /** Gives what stops listening. */
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

/** Has the inspector focus the selection's text, or a named argument. The canvas can type over only literal text. */
export const { ask: askForText, listen: onAskedForText } = request();

/** Has the canvas go into the selection, as Enter does there. */
export const { ask: askToEnter, listen: onAskedToEnter } = request();
