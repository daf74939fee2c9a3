/** What all bundles on a page share. A page may hold the site's bundle and those that fragments brought. */
export interface Registry {
  /** The ids of the modules whose plain scripts have run. */
  started?: Set<string>;
  /** Binding's core. Its name changes with any change that an older bundle could not work with. */
  core1?: unknown;
  /** Set once the code for frames runs. */
  loadFrame?: ((id: string, url?: string) => Promise<boolean>) | undefined;
  /** Is given each object that the core reads and can't observe itself. */
  opaque?: (value: object) => void;
}

export function pageRegistry(): Registry {
  const page = window as unknown as Record<symbol, Registry>;
  // biome-ignore lint/suspicious/noAssignInExpressions: the first bundle to ask makes it.
  return (page[Symbol.for('vengeance')] ??= {});
}
