type Listener = () => Promise<void>;

/** What one part of the editor asks of another that it cannot reach. */
function request(): { ask: Listener; listen(listener: Listener): () => void } {
  const listeners = new Set<Listener>();
  return {
    async ask() {
      await Promise.all([...listeners].map((listener) => listener()));
    },
    /** Gives what stops listening. */
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

/** Has the inspector focus the selection's text, since what is computed cannot be typed over on the canvas. */
export const { ask: askForText, listen: onAskedForText } = request();

/** Has the canvas go into the selection, as Enter does there. */
export const { ask: askToEnter, listen: onAskedToEnter } = request();
