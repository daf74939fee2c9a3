/** A module file in a source. It has no name if its path gives none. */
export interface ModuleEntry {
  readonly name: string | undefined;
  readonly path: string;
}

/** A source at one revision, laid out as a module root. Paths start at that root, and have forward slashes. */
export interface SourceReader {
  /** The source, as the lockfile names it. */
  readonly location: string;
  readonly revision: string | null;
  /** The modules that are added when the user names the source and picks none. */
  readonly entries: readonly ModuleEntry[];
  /** The path of a module that it is known to hold. */
  find(name: string): string | undefined;
  namesIn(namespace: string): string[];
  /** Undefined where there is no such file. With `isGuess`, also where a server answers with something else. */
  read(path: string, isGuess?: boolean): Promise<Buffer | undefined>;
  /** The files below a folder, at any depth. Empty for a source that cannot tell. */
  list(folder: string): string[];
}
