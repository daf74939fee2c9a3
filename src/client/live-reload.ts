import type { ReloadState } from '../html/reload-format.ts';

/** Keeps a page up to date. It is served as its own source text, so it may use nothing from outside itself. */
export function followEdits(): void {
  const script = document.currentScript as HTMLScriptElement;
  const address = `${script.src.replace(/\.js$/, '')}?page=${script.dataset.page}`;
  let { sheet } = script.dataset;
  let last: Exclude<ReloadState, { error: string }> | undefined;
  let source: EventSource | undefined;
  let overlay: HTMLDialogElement | undefined;
  /** The links of the last swap of chunks that have yet to load. */
  const arriving = new Set<HTMLLinkElement>();

  // Our tags stand between a comment and this script.
  const styles: HTMLStyleElement[] = [];
  for (let node = script.previousSibling; node && !(node instanceof Comment); node = node.previousSibling) {
    if (node instanceof HTMLStyleElement) styles.unshift(node);
  }

  function hear(state: ReloadState | null): void {
    // This process has not rendered the page: the server has started again, or this is another of its workers.
    if (!state) {
      if (last || overlay) location.reload();
      return;
    }
    overlay?.remove();
    overlay = undefined;
    if (state.error !== undefined) {
      show(state.error);
    } else if (mayCatchUp(state.markup) || (last && state.surroundings !== last.surroundings)) {
      source?.close();
      location.reload();
    } else if (!script.dataset.failed) {
      for (const [index, style] of styles.entries()) {
        if (style.textContent !== state.styles[index]) style.textContent = state.styles[index] ?? '';
      }
      const isStale = state.sheet?.own !== sheet || (last && state.sheet?.site !== last.sheet?.site);
      if (state.sheet && isStale) {
        swapSheet(state.sheet.site);
        swapChunks(state.chunks);
      }
      sheet = state.sheet?.own;
    }
    if (state.error === undefined) last = state;
  }

  /** A page from the app's own cache comes back as it was, and would be reloaded without end. */
  function mayCatchUp(markup: string): boolean {
    const isBehind = markup !== script.dataset.markup;
    const [key, attempt] = [`vengeance ${location.href}`, `${script.dataset.markup} ${markup}`];
    try {
      if (sessionStorage.getItem(key) === attempt) return false;
      if (isBehind) sessionStorage.setItem(key, attempt);
      else sessionStorage.removeItem(key);
    } catch {
      // A sandboxed frame has no storage.
    }
    return isBehind;
  }

  /** The old link stays until the new one has loaded, so the page is never bare. */
  function swapSheet(version: string): void {
    const links = [...document.querySelectorAll<HTMLLinkElement>('link[rel~=stylesheet][href*="vengeance.css"]')];
    const newest = links.at(-1);
    if (!newest) return;
    const fresh = newest.cloneNode() as HTMLLinkElement;
    const url = new URL(newest.href);
    url.searchParams.set('v', version);
    fresh.href = url.href;
    fresh.onload = () => {
      for (const link of links) link.remove();
    };
    newest.after(fresh);
  }

  /** The loader takes over any new link that lists its parts, so these get their lists only once they are in place. */
  function swapChunks(chunks: NonNullable<typeof last>['chunks']): void {
    const links = [...document.querySelectorAll<HTMLLinkElement>('link[data-vg-parts]')];
    // The further links came with fragments, and the server can't know what has become of those.
    if (links.length > chunks.length) location.reload();
    for (const link of arriving) link.remove();
    arriving.clear();
    for (const [index, [name, parts]] of chunks.entries()) {
      const old = links[index];
      if (!old) continue;
      const fresh = old.cloneNode() as HTMLLinkElement;
      delete fresh.dataset.vgParts;
      fresh.href = new URL(name, old.href).href;
      fresh.onload = () => {
        if (!arriving.delete(fresh)) return;
        old.remove();
        fresh.dataset.vgParts = parts;
      };
      arriving.add(fresh);
      old.after(fresh);
    }
  }

  /** Styled through the CSSOM, which a content security policy allows. */
  function show(message: string): void {
    overlay = document.createElement('dialog');
    overlay.role = 'alertdialog';
    overlay.ariaLabel = 'Vengeance cannot compile this page';
    overlay.style.cssText =
      'all: revert; box-sizing: border-box; width: min(64rem, 92vw); padding: 1.5rem; border: 0; outline: 0;' +
      'border-top: 4px solid #f87171; border-radius: 8px; background: #18181b; color: #fafafa; direction: ltr;' +
      'box-shadow: 0 0 0 100vmax #0009; font: 14px/1.5 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap';
    overlay.textContent = `${message}\n\nThis goes when the file is fixed, or with Escape.`;
    document.documentElement.append(overlay);
    overlay.showModal();
  }

  // A browser keeps only six connections to a host, so a hidden tab gives up its own.
  function connect(): void {
    source?.close();
    if (document.hidden) return;
    const own = new EventSource(address);
    own.onmessage = ({ data }) => hear(JSON.parse(data));
    // The browser retries a lost connection, but not an error page from a proxy.
    own.onerror = () => own.readyState === EventSource.CLOSED && setTimeout(connect, 1000);
    source = own;
  }
  document.addEventListener('visibilitychange', connect);
  connect();
}
