const listeners = new Set<() => void>();

/** Has the inspector focus the selection's text, since what is computed cannot be typed over on the canvas. */
export function askForText(): void {
  for (const listener of listeners) listener();
}

/** Gives what stops listening. */
export function onAskedForText(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
