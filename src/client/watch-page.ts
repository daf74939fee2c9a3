import { whenParsed } from './when-parsed.ts';

/** Calls `found` with the document once it is parsed, and then with each batch of nodes that is added to it. */
export function watchPage(found: (roots: Node[], stop: () => void) => void): void {
  const observer = new MutationObserver((records) => {
    const added = records.flatMap((record) => [...record.addedNodes]);
    found(
      added.filter((node) => node.isConnected),
      stop,
    );
  });
  const stop = (): void => observer.disconnect();

  whenParsed(() => {
    // Watching comes first, as the scripts that are about to run may add HTML themselves.
    observer.observe(document, { childList: true, subtree: true });
    found([document], stop);
  });
}
