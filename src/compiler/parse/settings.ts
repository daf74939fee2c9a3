// biome-ignore lint/suspicious/noExplicitAny: each hook has its own arguments, and plugins come typed in many ways.
export type PugPlugin = Record<string, any>;

/** Pug's compiler options. */
export interface PugOptions {
  basedir?: string | undefined;
  doctype?: string | undefined;
  pretty?: boolean | string | undefined;
  filters?: Record<string, unknown> | undefined;
  filterOptions?: Record<string, unknown> | undefined;
  filterAliases?: Record<string, string> | undefined;
  plugins?: PugPlugin[] | undefined;
  self?: boolean | undefined;
  globals?: string[] | undefined;
  [other: string]: unknown;
}

export interface ParseSettings {
  readonly pug: PugOptions;
  /** Where a missing `include` or `extends` is looked for, in order. */
  readonly viewFolders: readonly string[];
  /** Whether an earlier folder wins even when the file is not missing. */
  readonly layeredViews: boolean;
  /** For the editor: the output says where it came from, and names each file by what this gives. */
  readonly markSources?: ((filename: string) => string) | undefined;
}
