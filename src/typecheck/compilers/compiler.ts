/** One of TypeScript's errors. Offsets count UTF-16 units. */
export interface Diagnostic {
  readonly file: string | undefined;
  readonly start: number;
  readonly end: number;
  readonly code: number;
  /** The message, and then its reasons, each more exact than the one before. */
  readonly lines: readonly string[];
}

/** What a `tsconfig.json` takes in, and what is wrong with it. */
export interface ParsedConfig {
  readonly files: readonly string[];
  readonly errors: readonly Diagnostic[];
}

/** A running TypeScript, of any version. All paths are absolute, with forward slashes. */
export interface Compiler {
  parseConfig(file: string): ParsedConfig;
  /** Lays files over the disk, where they stay, and brings the program of `config`, which is one of them, up to date. */
  update(config: string, changed: ReadonlyMap<string, string>): void;
  diagnostics(files: readonly string[]): Diagnostic[];
  /** Every file of the program. */
  sourceFiles(): readonly string[];
  close(): void;
}
