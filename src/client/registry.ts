const KEY: unique symbol = Symbol.for('vengeance');

/** What all bundles on a page share. A page may hold the site's bundle and those that fragments brought. */
export interface Registry {
  /** The ids of the modules whose plain scripts have run. */
  readonly started: Set<string>;
}

export function pageRegistry(): Registry {
  const page: Window & { [KEY]?: Registry } = window;
  page[KEY] ??= { started: new Set() };
  return page[KEY];
}
