import path from 'node:path';
import type { Compiler, Diagnostic, ParsedConfig } from './compiler.ts';

interface ClassicDiagnostic {
  file?: { fileName: string };
  start?: number;
  length?: number;
  code: number;
  messageText: unknown;
}

interface CommandLine {
  options: object;
  fileNames: string[];
  errors: ClassicDiagnostic[];
}

interface LanguageService {
  getSemanticDiagnostics(file: string): ClassicDiagnostic[];
  getProgram(): { getSourceFiles(): { fileName: string }[] } | undefined;
  dispose(): void;
}

/** As much of the package's API as is used here. TypeScript 7, which compiles this, has no types for it. */
export interface ClassicModule {
  sys: {
    readFile(file: string): string | undefined;
    fileExists(file: string): boolean;
    useCaseSensitiveFileNames: boolean;
  };
  ScriptSnapshot: { fromString(text: string): object };
  createLanguageService(host: object): LanguageService;
  getDefaultLibFilePath(options: object): string;
  readJsonConfigFile(file: string, read: (file: string) => string | undefined): object;
  parseJsonSourceFileConfigFileContent(
    json: object,
    host: object,
    folder: string,
    none: undefined,
    file: string,
  ): CommandLine;
  getConfigFileParsingDiagnostics(parsed: CommandLine): ClassicDiagnostic[];
  flattenDiagnosticMessageText(message: unknown, newline: string): string;
}

/** TypeScript 5 and 6, which run in this process. */
export class ClassicCompiler implements Compiler {
  readonly #ts: ClassicModule;
  readonly #files = new Map<string, { text: string; version: number }>();
  readonly #service: LanguageService;
  #project: CommandLine = { options: {}, fileNames: [], errors: [] };
  #version = 0;

  constructor(ts: ClassicModule, folder: string) {
    this.#ts = ts;
    this.#service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getCurrentDirectory: () => folder,
      getCompilationSettings: () => this.#project.options,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getProjectVersion: () => String(this.#version),
      getScriptFileNames: () => this.#project.fileNames,
      getScriptVersion: (file: string) => String(this.#files.get(file)?.version ?? 0),
      getScriptSnapshot: (file: string) => {
        const text = this.#read(file);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      fileExists: (file: string) => this.#files.has(file) || ts.sys.fileExists(file),
      readFile: this.#read,
    });
  }

  parseConfig(file: string): ParsedConfig {
    const parsed = this.#parse(file);
    return {
      files: parsed.fileNames,
      errors: this.#ts.getConfigFileParsingDiagnostics(parsed).map(this.#diagnosticOf),
    };
  }

  update(config: string, changed: ReadonlyMap<string, string>): void {
    const version = ++this.#version;
    for (const [file, text] of changed) this.#files.set(file, { text, version });
    if (changed.has(config)) this.#project = this.#parse(config);
  }

  diagnostics(files: readonly string[]): Diagnostic[] {
    return files.flatMap((file) => this.#service.getSemanticDiagnostics(file)).map(this.#diagnosticOf);
  }

  sourceFiles(): readonly string[] {
    return (this.#service.getProgram()?.getSourceFiles() ?? []).map(({ fileName }) => fileName);
  }

  close(): void {
    this.#service.dispose();
  }

  readonly #read = (file: string): string | undefined => this.#files.get(file)?.text ?? this.#ts.sys.readFile(file);

  readonly #diagnosticOf = ({ file, start = 0, length = 0, code, messageText }: ClassicDiagnostic): Diagnostic => {
    const lines = this.#ts.flattenDiagnosticMessageText(messageText, '\n').split('\n');
    return { file: file?.fileName, start, end: start + length, code, lines: lines.map((line) => line.trim()) };
  };

  #parse(file: string): CommandLine {
    const ts = this.#ts;
    const json = ts.readJsonConfigFile(file, this.#read);
    return ts.parseJsonSourceFileConfigFileContent(json, ts.sys, path.dirname(file), undefined, file);
  }
}
