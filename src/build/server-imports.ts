import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { foldersUpFrom } from '../assets/paths.ts';
import { readWholeFile } from '../assets/whole-file.ts';
import type { ServerFences } from '../compiler/loader/fences.ts';
import type { DynamicImport, StaticImport } from '../compiler/loader/imports.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import type { CompiledModule } from '../engine/compiled/module.ts';
import type { ServerImports } from '../engine/compiled/server-imports.ts';
import { disk } from '../files/disk.ts';
import { realPathSoFar } from '../files/real-path.ts';
import { Table } from './tables.ts';

/** Node finds only some of the names in a CommonJS file, and the engine gives a fence all of them. */
const WITH_MEMBERS = `const v$withMembers = (namespace) => Object.create(Object(namespace.default), Object.fromEntries(
  [Object(namespace.default), namespace].flatMap((from) => Object.keys(from).map((key) => [key, { enumerable: true, get: () => from[key] }]))));`;

/** Writes the imports of server fences as imports of the build's own file, where a bundler or a tracer can see them. */
export class ImportWriter {
  /** For each module with a server fence, the code of what its loader calls `v$server`. */
  readonly objects: string[] = [];
  /** Every specifier, as the build has it. */
  readonly specifiers = new Set<string>();
  /** What follows `from` in each static import. */
  readonly #static = new Table();
  /** The indexes of the CommonJS ones that a fence takes whole. */
  readonly #whole = new Set<number>();
  readonly #indexes = new Map<CompiledModule, number>();
  readonly #folder: string;
  readonly #appFolders: readonly string[];

  /** `out` is the folder that the build is written to. */
  constructor(out: string, viewFolders: readonly string[]) {
    this.#folder = realPathSoFar(path.resolve(out));
    this.#appFolders = [this.#folder, ...viewFolders.map((folder) => realPathSoFar(folder))];
  }

  get statements(): string[] {
    return [
      ...this.#static.texts.map((source, index) => `import * as v$import${index} from ${source};`),
      ...(this.specifiers.size > 0 ? [WITH_MEMBERS] : []),
      ...Array.from(this.#whole, (index) => `const v$whole${index} = v$withMembers(v$import${index});`),
    ];
  }

  /** Gives the index of a module's object. */
  add(module: CompiledModule, { fences, imports }: NonNullable<CompiledModule['server']>): number {
    const index = this.#indexes.get(module) ?? this.objects.push(this.#objectOf(fences, imports)) - 1;
    this.#indexes.set(module, index);
    return index;
  }

  #objectOf(fences: ServerFences, imports: ServerImports): string {
    const namespaces = fences.imports.map((one) => this.#namespace(one, imports));
    const members = [`imports: () => [${namespaces.join(', ')}]`];
    if (fences.dynamicImports.length > 0) {
      const cases = fences.dynamicImports.map((one) => this.#dynamic(one, imports));
      members.push(`import: (specifier) => ({ ${cases.join(', ')} })[specifier]()`);
    }
    if (fences.usesMeta) members.push(`meta: () => (${this.#metaOf(imports.filename)})`);
    return `{ ${members.join(', ')} }`;
  }

  #namespace({ specifier, names }: StaticImport, imports: ServerImports): string {
    const url = imports.urls.get(specifier);
    const attributes = url?.endsWith('.json') ? ' with { type: "json" }' : '';
    const index = this.#static.add(JSON.stringify(this.#rewritten(specifier, url, imports)) + attributes);
    if (names.every(({ imported }) => imported !== undefined) || !isCommonJs(url)) return `v$import${index}`;
    this.#whole.add(index);
    return `v$whole${index}`;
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
    const written = this.#rewritten(specifier, url, imports);
    const options = (url ?? written).endsWith('.json') ? ', { with: { type: "json" } }' : '';
    const then = isCommonJs(url) ? '.then(v$withMembers)' : '';
    return `[${JSON.stringify(specifier)}]: () => import(${JSON.stringify(written)}${options})${then}`;
  }

  #metaOf(filename: string): string {
    const beside = (file: string): string =>
      `import.meta.dirname + ${JSON.stringify(path.sep + path.relative(this.#folder, file))}`;
    const url = `new URL(${JSON.stringify(this.#relative(pathToFileURL(filename)))}, import.meta.url).href`;
    const resolve = `(name) => name.startsWith(".") ? new URL(name, ${url}).href : import.meta.resolve(name)`;
    return `{ url: ${url}, filename: ${beside(filename)}, dirname: ${beside(path.dirname(filename))}, resolve: ${resolve} }`;
  }

  /**
   * A package keeps its name, unless the app would find another copy by it, or none, as for a dependency of a package of
   * modules. A `#name` does not, since the output folder may belong to another package.
   */
  #rewritten(specifier: string, url: string | undefined, imports: ServerImports): string {
    const isApps = (folder: string): boolean => resolvedIfThere(specifier, imports, folder + path.sep) === url;
    let written = specifier.startsWith('#') ? (url ?? specifier) : specifier;
    if (url?.startsWith('file:') && (/^(?:\.{0,2}\/|#|file:)/.test(specifier) || !this.#appFolders.some(isApps)))
      written = this.#relative(new URL(url));
    this.specifiers.add(written);
    return written;
  }

  #relative(url: URL): string {
    const steps = path.relative(this.#folder, fileURLToPath(url)).split(path.sep);
    const text = steps.join('/').replace(/[%#?]/g, (mark) => encodeURIComponent(mark));
    return `${steps[0] === '..' ? '' : './'}${text}${url.search}${url.hash}`;
  }
}

function resolvedIfThere(specifier: string, imports: ServerImports, from?: string): string | undefined {
  try {
    return imports.resolve(specifier, from);
  } catch {
    return specifier.startsWith('.') ? new URL(specifier, pathToFileURL(imports.filename)).href : undefined;
  }
}

/** JSON counts, since its members are read in the same way. */
function isCommonJs(url: string | undefined): boolean {
  if (!url?.startsWith('file:') || !url.endsWith('.js')) return /\.(?:cjs|json)$/.test(url ?? '');
  for (const folder of foldersUpFrom(path.dirname(fileURLToPath(url)))) {
    const manifest = readWholeFile(path.join(folder, 'package.json'), disk);
    if (manifest) return JSON.parse(manifest.text).type !== 'module';
    if (path.basename(folder) === 'node_modules') break;
  }
  return true;
}
