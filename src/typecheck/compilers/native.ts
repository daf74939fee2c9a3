import type * as TypeScript from 'typescript/sync';
import type { Compiler, Diagnostic, ParsedConfig } from './compiler.ts';

export type NativeModule = typeof TypeScript;

/** TypeScript 7.1 and later, which is a process of its own. */
export class NativeCompiler implements Compiler {
  readonly #api: TypeScript.API;
  #snapshot: TypeScript.Snapshot | undefined;
  #program: TypeScript.Program | undefined;

  constructor({ API }: NativeModule, folder: string) {
    this.#api = new API({ cwd: folder });
  }

  parseConfig(file: string): ParsedConfig {
    const { fileNames, errors } = this.#api.parseConfigFile(file);
    return { files: fileNames, errors: errors.map(diagnosticOf) };
  }

  update(config: string, changed: ReadonlyMap<string, string>): void {
    const fileSystem = { kind: 'layer', files: Object.fromEntries(changed) } as const;
    const before = this.#snapshot;
    this.#snapshot = before
      ? before.update({ fileSystem, ensurePrograms: true })
      : this.#api.createSnapshot({ fileSystem, openProjects: [config] });
    before?.dispose();
    this.#program = this.#snapshot.getConfiguredProject(config)?.program;
  }

  diagnostics(files: readonly string[]): Diagnostic[] {
    return (this.#program as TypeScript.Program).getSemanticDiagnostics(files).map(diagnosticOf);
  }

  sourceFiles(): readonly string[] {
    return this.#program?.getSourceFileNames() ?? [];
  }

  close(): void {
    this.#api.close();
  }
}

export function diagnosticOf(diagnostic: TypeScript.Diagnostic): Diagnostic {
  const { fileName, pos, end, code } = diagnostic;
  return { file: fileName, start: pos, end, code, lines: linesOf(diagnostic) };
}

function linesOf({ text, messageChain = [] }: TypeScript.Diagnostic): string[] {
  return [text, ...messageChain.flatMap(linesOf)];
}
