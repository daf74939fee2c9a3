export interface PostcssSetup {
  readonly postcssPath: string;
  readonly loaderPath: string;
  /** Where to search for a config, each with the folders above it. */
  readonly folders: readonly string[];
  /** The config's file name, where the user has chosen one. */
  readonly name: string | undefined;
}

/** The worker's first reply. */
export type LoadedConfig = { readonly file: string; readonly hasTailwind: boolean } | { readonly failure: string };

export interface Job {
  readonly css: string;
  readonly from: string;
  /** The parameters of `@source` rules, to add for Tailwind. */
  readonly sources: readonly string[];
}

/** A plugin's error or warning. Lines and columns count from 1. */
export interface Remark {
  readonly text: string;
  readonly plugin: string | undefined;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
}

/** What the plugins say that they read. */
export interface Dependencies {
  readonly files: readonly string[];
  readonly folders: readonly { readonly folder: string; readonly glob: string }[];
}

export interface PostcssOutput {
  readonly css: string;
  /** Its `sources` are absolute paths, or else names that a plugin made up. */
  readonly map: { readonly mappings: string; readonly sources: readonly string[] };
  readonly warnings: readonly Remark[];
}

export type JobResult = { readonly dependencies: Dependencies } & (PostcssOutput | { readonly error: Remark });
