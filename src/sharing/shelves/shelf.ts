/** A module file in a source. It has no name if its path gives none. */
export interface Offer {
  readonly name: string | undefined;
  readonly path: string;
}

/** A source at one revision, laid out as a module root. Paths start at that root, and have forward slashes. */
export interface Shelf {
  /** The source, as the lockfile names it. */
  readonly place: string;
  readonly revision: string | null;
  /** What adding the source as a whole means. */
  readonly offers: readonly Offer[];
  /** The path of a module that it is known to hold. */
  find(name: string): string | undefined;
  namesIn(namespace: string): string[];
  /** Undefined where there is no such file. With `isGuess`, also where a server answers with something else. */
  read(path: string, isGuess?: boolean): Promise<Buffer | undefined>;
  /** The files below a folder, at any depth. Empty for a source that cannot tell. */
  list(folder: string): string[];
}
