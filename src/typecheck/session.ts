import fs from 'node:fs';
import path from 'node:path';
import { VengeanceError } from '../diagnostics/error.ts';
import { positionAt, sourceFile, startOf } from '../diagnostics/position.ts';
import type { Compiler, Diagnostic } from './compilers/compiler.ts';
import { findUp } from './compilers/find.ts';
import { slashed } from './virtual/file.ts';

/** These options describe how esbuild builds a fence, so they replace the project's. The rest, such as `strict`, stay. */
const FIXED_OPTIONS = {
  target: 'esnext',
  module: 'esnext',
  moduleResolution: 'bundler',
  moduleDetection: 'force',
  allowJs: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  experimentalDecorators: false,
  verbatimModuleSyntax: false,
  noEmit: true,
  composite: false,
  declaration: false,
  incremental: false,
  skipLibCheck: true,
};

/** An option that an older TypeScript lacks is an error in our own config, which nobody reads. */
const NEWER_OPTIONS = { noCheck: false, erasableSyntaxOnly: false, rewriteRelativeImportExtensions: false };

/** A config whose lists are empty is sound for us, since the modules are our input. */
const NO_INPUTS = [18002, 18003];

/** A compiler that has read the project's config and files. It keeps them, so it serves only until one changes. */
export class Session {
  readonly #compiler: Compiler;
  readonly #folder: string;
  readonly #projectConfig: string | undefined;
  /** The project's `.d.ts` files, which may declare globals. */
  #declarations: readonly string[] | undefined;
  readonly #sent = new Map<string, string>();
  /** The project's files that the compiler has read, each with its time and size then. */
  readonly #stamps = new Map<string, string>();

  constructor(compiler: Compiler, folder: string) {
    this.#compiler = compiler;
    this.#folder = folder;
    this.#projectConfig = findConfig(folder);
    if (this.#projectConfig) this.#stamps.set(this.#projectConfig, stampOf(this.#projectConfig));
  }

  get isCurrent(): boolean {
    const isSame = ([file, stamp]: [string, string]): boolean => stampOf(file) === stamp;
    return findConfig(this.#folder) === this.#projectConfig && [...this.#stamps].every(isSame);
  }

  /** The errors of the files `checked`, in a program that is made of `texts` and what they import. */
  diagnostics(texts: ReadonlyMap<string, string>, checked: readonly string[]): Diagnostic[] {
    const base = this.#projectConfig;
    this.#declarations ??= base ? this.#declarationsOf(base) : [];
    const config = slashed(path.join(base ? path.dirname(base) : this.#folder, 'tsconfig.vengeance-check.json'));
    const json = JSON.stringify({
      extends: base,
      compilerOptions: { ...(!base && { strict: true, types: [] }), ...FIXED_OPTIONS, ...NEWER_OPTIONS },
      files: [...texts.keys(), ...this.#declarations],
      include: [],
    });
    const changed = new Map(
      [...texts, [config, json] as const].filter(([file, text]) => this.#sent.get(file) !== text),
    );
    for (const [file, text] of changed) this.#sent.set(file, text);
    if (changed.size > 0) this.#compiler.update(config, changed);

    for (const file of this.#compiler.sourceFiles()) {
      const isKnown = this.#sent.has(file) || this.#stamps.has(file);
      if (!isKnown && !file.includes('/node_modules/')) this.#stamps.set(file, stampOf(file));
    }
    return this.#compiler.diagnostics(checked);
  }

  close(): void {
    this.#compiler.close();
  }

  #declarationsOf(config: string): string[] {
    const { files, errors } = this.#compiler.parseConfig(config);
    const error = errors.find(({ code }) => !NO_INPUTS.includes(code));
    if (!error) return files.filter((file) => /\.d\.[cm]?ts$/.test(file));
    const filename = path.resolve(error.file || config);
    const text = fs.readFileSync(filename, 'utf8').replace(/^\uFEFF/, '');
    throw new VengeanceError('TYPESCRIPT_FAILED', {
      message: `TypeScript cannot read this config: ${error.lines.join(' ')}`,
      fix: 'Correct it, so that `npx tsc --showConfig` runs.',
      at: positionAt({ text, start: startOf(sourceFile(filename, text)) }, error.start),
    });
  }
}

function findConfig(folder: string): string | undefined {
  const found = findUp(folder, 'tsconfig.json', 'jsconfig.json');
  return found && slashed(found);
}

function stampOf(file: string): string {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return `${stats?.mtimeMs} ${stats?.size}`;
}
