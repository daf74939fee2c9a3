// The imports of a module's server fences. They are resolved when the module compiles, which runs nothing, and loaded
// when it is first rendered. Node itself loads them, so a fence and the app share one instance of each.

import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isModuleNamespaceObject } from 'node:util/types';
import type * as Resolver from 'import-meta-resolve';
import type { ServerFences } from '../../compiler/loader/fences.ts';
import type { StaticImport } from '../../compiler/loader/imports.ts';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import type { Position } from '../../diagnostics/position.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { lazy, nodeRequire } from '../../files/lazy.ts';
import { realPath } from '../../files/real-path.ts';
import type { Inputs } from '../cache/inputs.ts';

const resolver = lazy<typeof Resolver>('import-meta-resolve');
const CONDITIONS = new Set(['node', 'import', 'module-sync', 'node-addons']);
/** With these, `require` says that an ES module awaits at its top, or is being imported at this moment. */
const NEEDS_IMPORT = /^ERR_(?:REQUIRE_|INTERNAL_ASSERTION$)/;
const AS_LOCALS = 'If the app compiles it to another place, pass what the fence needs as a local, in `app.locals`.';
const BROWSERS_COPY =
  " That is the browser's copy of the model, so to check private fields in full, pass `views.model(…)` as a local.";

type Namespace = Record<string, unknown>;

/** Jest's own `require`. Only the CommonJS copy that `scripts/join-entry.mjs` writes for its sandbox declares this. */
declare const requireInside: NodeJS.Require | undefined;

/** What the code of a loader calls `v$server`. A build writes its own. */
export class ServerImports {
  /** The real path of the module's file. */
  readonly filename: string;
  /** By each specifier that is written out, static or dynamic, the URL that it stands for. */
  readonly urls = new Map<string, string>();
  readonly #fences: ServerFences;
  #loaded: Namespace[] | Promise<Namespace[]> | undefined;

  constructor(fences: ServerFences, filename: string, inputs: Inputs) {
    this.#fences = fences;
    this.filename = realPath(filename);
    for (const { specifier, at } of fences.imports) this.urls.set(specifier, this.#required(specifier, at, inputs));
  }

  /** The namespace of each static import. It is a promise only while some file must be waited for. */
  imports(): Namespace[] | Promise<Namespace[]> {
    this.#loaded ??= this.#load(0, []);
    return this.#loaded;
  }

  async import(specifier: unknown): Promise<Namespace> {
    return load(this.resolve(String(specifier)));
  }

  meta(): object {
    const { filename } = this;
    const resolve = (specifier: string): string => resolver().resolve(specifier, pathToFileURL(filename).href);
    return { url: pathToFileURL(filename).href, filename, dirname: path.dirname(filename), resolve };
  }

  /** Throws Node's own error. */
  resolve(specifier: string, from: string = this.filename): string {
    return resolver().moduleResolve(specifier, pathToFileURL(from), CONDITIONS).href;
  }

  #required(specifier: string, at: Position, inputs: Inputs): string {
    if (specifier.startsWith('m:') || specifier === 'vengeance/client') {
      throw new VengeanceError('SERVER_IMPORT', {
        message: `Node cannot import \`${specifier}\`, which is for the fences that are bundled.`,
        fix: `Import it in a \`shared\` fence. A server fence sees what those declare.${specifier.startsWith('m:') ? BROWSERS_COPY : ''}`,
        at,
      });
    }
    resolver();
    try {
      const url = this.resolve(specifier);
      if (url.startsWith('node:') && !process.getBuiltinModule('node:module').isBuiltin(url))
        throw new Error('Node has no such module.');
      return url;
    } catch (cause) {
      // The file may be written, or the package installed, a moment later.
      inputs.expire();
      const message = `\`${specifier}\` cannot be imported. ${messageOf(cause).replace(/ imported from .*/, '.')}`;
      throw new VengeanceError('SERVER_IMPORT', { message, fix: this.#fixFor(specifier, inputs), at, cause });
    }
  }

  #fixFor(specifier: string, inputs: Inputs): string {
    if (!/^\.{0,2}\//.test(specifier)) return 'Check the name, and that the package is installed.';
    const exists = (written: string): boolean =>
      inputs.kind(path.resolve(path.dirname(this.filename), written)) === 'file';
    const whole = ['.js', '.mjs', '.cjs', '.json', '/index.js'].map((end) => specifier + end).find(exists);
    if (whole) return `Node wants the whole name of a file. Write \`${whole}\`.`;
    // TypeScript has its users write `db.js` for `db.ts`.
    const source = specifier.replace(/(\.[cm]?js)?$/, (end) => end.replace('js', 'ts') || '.ts');
    if (exists(source)) return `Write \`${source}\`, if the app runs its TypeScript as it is. ${AS_LOCALS}`;
    return `Write the path from this \`.md\` file. ${AS_LOCALS}`;
  }

  /** One after another, as in a module. A failure is not kept, so the next render tries again. */
  #load(from: number, loaded: Namespace[]): Namespace[] | Promise<Namespace[]> {
    const wanted = this.#fences.imports[from];
    if (!wanted) {
      this.#loaded = loaded;
      return loaded;
    }
    const fail = (cause: unknown): never => {
      throw notLoaded(wanted, cause);
    };
    const next = (namespace: Namespace) => this.#load(from + 1, [...loaded, checked(namespace, wanted)]);
    let found: Namespace | Promise<Namespace>;
    try {
      found = load(this.urls.get(wanted.specifier) as string);
    } catch (cause) {
      return fail(cause);
    }
    if (!(found instanceof Promise)) return next(found);
    return found.then(next, fail).catch((error) => {
      this.#loaded = undefined;
      throw error;
    });
  }
}

/**
 * `require` shares its instances with `import`, and does not wait, so a fence that only computes keeps its page
 * synchronous. Under a loader such as tsx it would compile a second copy, so there it is not used.
 */
function load(url: string): Namespace | Promise<Namespace> {
  const isFile = url.startsWith('file:') && !/[?#]/.test(url);
  const isJson = isFile && url.endsWith('.json');
  const fromTest = isFile && loadInSandbox(fileURLToPath(url));
  if (fromTest) return fromTest;
  if (url.startsWith('node:') || isJson || (isFile && !('.tsx' in nodeRequire.extensions))) {
    try {
      return namespaceOf(nodeRequire(isFile ? fileURLToPath(url) : url));
    } catch (error) {
      if (!NEEDS_IMPORT.test(Object(error).code)) throw error;
    }
  }
  if (typeof requireInside === 'function') return Promise.resolve(nodeRequire('./node-import.cjs')(url));
  return import(/* webpackIgnore: true */ /* @vite-ignore */ url);
}

/**
 * Under Jest the app's own files are the test's. Node would load a second copy, which sees neither the test's mocks nor
 * its `process.env`, and so opens the real database. Gives nothing for an ES module that Jest cannot read.
 */
function loadInSandbox(file: string): Namespace | undefined {
  if (typeof requireInside !== 'function' || file.split(path.sep).includes('node_modules')) return undefined;
  try {
    const exports = requireInside(file);
    // Jest's transform has made CommonJS of an ES module.
    return exports?.__esModule ? exports : namespaceOf(exports);
  } catch (error) {
    const { name, code } = Object(error);
    if (name === 'SyntaxError' || NEEDS_IMPORT.test(code)) return undefined;
    throw error;
  }
}

function namespaceOf(exports: unknown): Namespace {
  if (isModuleNamespaceObject(exports)) return exports as Namespace;
  const members = Object.getOwnPropertyDescriptors(Object(exports));
  return Object.create(Object(exports), { ...members, default: { value: exports, enumerable: true } });
}

function checked(namespace: Namespace, { specifier, names }: StaticImport): Namespace {
  for (const { imported, at } of names) {
    if (imported === undefined || imported in namespace || imported in Object(namespace.default)) continue;
    const known = [...Object.keys(namespace), ...Object.keys(Object(namespace.default))];
    throw new VengeanceError('SERVER_IMPORT', {
      message: `\`${specifier}\` has no export \`${imported}\`.`,
      fix:
        didYouMean(imported, known) ??
        'Correct the name. If the export is new, restart the app: Node loads a file once.',
      at,
    });
  }
  return namespace;
}

function notLoaded({ specifier, at }: StaticImport, cause: unknown): VengeanceError {
  return new VengeanceError('SERVER_IMPORT', {
    message: `\`${specifier}\` failed to load: ${messageOf(cause)}`,
    fix: /\.[cm]?tsx?$/.test(specifier)
      ? `Node must be able to load TypeScript for this. ${AS_LOCALS}`
      : 'Correct that file, and restart the app. What it threw is in `cause`.',
    at,
    cause,
  });
}
