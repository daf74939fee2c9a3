import type * as TypeScript from 'typescript/sync';
import type { Compiler, Diagnostic, ParsedConfig } from './compiler.ts';
import { diagnosticOf } from './native.ts';

interface Program {
  getSemanticDiagnostics(file?: string): TypeScript.Diagnostic[];
  getConfigFileParsingDiagnostics(): TypeScript.Diagnostic[];
  getSourceFileNames(): string[];
}

interface Snapshot {
  getProject(config: string): { program: Program; rootFiles: string[] };
  dispose(): void;
}

interface Api {
  updateSnapshot(changes: object): Snapshot;
  close(): void;
}

/** As much of `typescript/unstable/sync` as is used here. */
export interface FirstNativeModule {
  API: new (options: object) => Api;
}

/** TypeScript 7.0, whose API asks for each file, where that of 7.1 is handed them. */
export class FirstNativeCompiler implements Compiler {
  readonly #api: Api;
  readonly #files = new Map<string, string>();
  #snapshot: Snapshot | undefined;
  #program: Program | undefined;

  constructor({ API }: FirstNativeModule, folder: string) {
    // For a file that is none of ours, `undefined` sends it to the disk.
    const fs = {
      readFile: (file: string) => this.#files.get(file),
      fileExists: (file: string) => this.#files.has(file) || undefined,
    };
    this.#api = new API({ cwd: folder, fs });
  }

  parseConfig(file: string): ParsedConfig {
    const { program, rootFiles } = this.#open({ openProjects: [file] }).getProject(file);
    const errors = program.getConfigFileParsingDiagnostics().map(diagnosticOf);
    this.#open({ closeProjects: [file] });
    return { files: rootFiles, errors };
  }

  update(config: string, texts: ReadonlyMap<string, string>): void {
    const changed = [...texts.keys()].filter((file) => this.#files.has(file));
    const created = [...texts.keys()].filter((file) => !this.#files.has(file));
    for (const [file, text] of texts) this.#files.set(file, text);
    const snapshot = this.#open({ openProjects: [config], fileChanges: { changed, created } });
    this.#program = snapshot.getProject(config).program;
  }

  diagnostics(files: readonly string[]): Diagnostic[] {
    return files.flatMap((file) => (this.#program as Program).getSemanticDiagnostics(file)).map(diagnosticOf);
  }

  sourceFiles(): readonly string[] {
    return this.#program?.getSourceFileNames() ?? [];
  }

  close(): void {
    this.#api.close();
  }

  #open(changes: object): Snapshot {
    const before = this.#snapshot;
    this.#snapshot = this.#api.updateSnapshot(changes);
    before?.dispose();
    return this.#snapshot;
  }
}
