import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { ServerFences } from '../compiler/loader/fences.ts';
import type { DynamicImport } from '../compiler/loader/imports.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import type { CompiledModule } from '../engine/compiled/module.ts';
import type { ServerImports } from '../engine/compiled/server-imports.ts';
import { realPathSoFar } from '../files/real-path.ts';

/** Writes the imports of server fences as imports of the build's own file, where a bundler or a tracer can see them. */
export class ImportWriter {
  /** For each module with a server fence, the code of what its loader calls `v$server`. */
  readonly objects: string[] = [];
  /** Every specifier, as the build has it. */
  readonly specifiers = new Set<string>();
  readonly #static: string[] = [];
  readonly #indexes = new Map<CompiledModule, number>();
  readonly #folder: string;

  /** `out` is the folder that the build is written to. */
  constructor(out: string) {
    this.#folder = realPathSoFar(path.resolve(out));
  }

  get statements(): string[] {
    return this.#static.map((specifier, index) => {
      const attributes = specifier.endsWith('.json') ? ' with { type: "json" }' : '';
      return `import * as v$import${index} from ${JSON.stringify(specifier)}${attributes};`;
    });
  }

  /** Gives the index of a module's object. */
  add(module: CompiledModule, { fences, imports }: NonNullable<CompiledModule['server']>): number {
    const index = this.#indexes.get(module) ?? this.objects.push(this.#objectOf(fences, imports)) - 1;
    this.#indexes.set(module, index);
    return index;
  }

  #objectOf(fences: ServerFences, imports: ServerImports): string {
    const namespaces = fences.imports.map(({ specifier }) => {
      const written = this.#rewritten(specifier, imports.urls.get(specifier));
      if (!this.#static.includes(written)) this.#static.push(written);
      return `v$import${this.#static.indexOf(written)}`;
    });
    const members = [`imports: () => [${namespaces.join(', ')}]`];
    if (fences.dynamicImports.length > 0) {
      const cases = fences.dynamicImports.map((one) => this.#dynamic(one, imports));
      members.push(`import: (specifier) => ({ ${cases.join(', ')} })[specifier]()`);
    }
    if (fences.usesMeta) members.push(`meta: () => (${this.#metaOf(imports.filename)})`);
    return `{ ${members.join(', ')} }`;
  }

  #dynamic({ specifier, at }: DynamicImport, imports: ServerImports): string {
    if (specifier === undefined) {
      throw new VengeanceError('NOT_BUILDABLE', {
        message: 'A build cannot tell what this `import()` loads.',
        fix: 'Write each path out, in an `import()` of its own, or move this one to a file that the fence imports.',
        at,
      });
    }
    // One that is missing fails when it runs, where the fence may catch that.
    const url = resolvedIfThere(specifier, imports);
    const written = this.#rewritten(specifier, url);
    const options = written.endsWith('.json') ? ', { with: { type: "json" } }' : '';
    return `[${JSON.stringify(specifier)}]: () => import(${JSON.stringify(written)}${options})`;
  }

  #metaOf(filename: string): string {
    const beside = (file: string): string =>
      `import.meta.dirname + ${JSON.stringify(path.sep + path.relative(this.#folder, file))}`;
    const url = `new URL(${JSON.stringify(this.#relative(pathToFileURL(filename)))}, import.meta.url).href`;
    return `{ url: ${url}, filename: ${beside(filename)}, dirname: ${beside(path.dirname(filename))} }`;
  }

  /** A package keeps its name. A `#name` does not, since the output folder may belong to another package. */
  #rewritten(specifier: string, url: string | undefined): string {
    const isPath = /^(?:\.{0,2}\/|#|file:)/.test(specifier) && url?.startsWith('file:');
    const written = isPath && url ? this.#relative(new URL(url)) : specifier;
    this.specifiers.add(written);
    return written;
  }

  #relative(url: URL): string {
    const steps = path.relative(this.#folder, fileURLToPath(url)).split(path.sep);
    const text = steps.join('/').replace(/[%#?]/g, (mark) => encodeURIComponent(mark));
    return `${steps[0] === '..' ? '' : './'}${text}${url.search}${url.hash}`;
  }
}

function resolvedIfThere(specifier: string, imports: ServerImports): string | undefined {
  try {
    return imports.resolve(specifier);
  } catch {
    return specifier.startsWith('.') ? new URL(specifier, pathToFileURL(imports.filename)).href : undefined;
  }
}
