import type { FramedPage } from './frames/types.ts';

/** What all bundles on a page share. A page may hold the site's bundle and those that fragments brought. */
export interface Registry {
  /** The ids of the modules whose plain scripts have run. */
  started?: Set<string>;
  /** Binding's core. Its name changes with any change that an older bundle could not work with. */
  core1?: unknown;
  /** The code for frames. Its name changes in the same way. */
  frames1?: FramedPage;
  /** Set once an answer to a frame has taken the page's place. The document stays, and so do those that observe it. */
  isOver?: boolean;
  /** For each bound control whose default follows its data: whether it holds something that the visitor entered. */
  entries?: WeakMap<Element, () => boolean>;
  /** Is given each object that the core reads and can't observe itself. */
  opaque?: (value: object) => void;
}

// biome-ignore lint/suspicious/noAssignInExpressions: the first bundle to ask makes it.
export const registry: Registry = ((window as unknown as Record<symbol, Registry>)[Symbol.for('vengeance')] ??= {});
