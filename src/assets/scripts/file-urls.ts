// Makes `new URL('./file', import.meta.url)` work in a bundle. After a snapshot is taken, each such expression becomes
// a call of a generated unit, which gives the file's URL. That unit has two forms: one names the served file relative
// to the running bundle, and the other holds the file itself, for a script that is inlined. A worker is a file too,
// once it has been bundled, with a snapshot of its own that goes through the same steps.

import path from 'node:path';
import type { AnyNode } from 'acorn';
import { describe, VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Position } from '../../diagnostics/position.ts';
import { compareNames } from '../../files/order.ts';
import { isInside } from '../../files/paths.ts';
import { realPath } from '../../files/real-path.ts';
import { everyNode, parseScriptText } from '../../modules/script-syntax.ts';
import { isImportMeta, type UrlExpression, urlExpressionsIn, type WorkerKind } from '../../modules/script-urls.ts';
import { shortHash } from '../hash.ts';
import { packageFolderOf } from '../paths.ts';
import type { StaticFile } from '../types.ts';
import { bundleWorker } from './bundle.ts';
import { positionInUnit, UNKNOWN_TYPE } from './messages.ts';
import { type Host, loaderOf } from './options.ts';
import { WORKER_STARTER } from './runtime.ts';
import { findServedFile, servedFile } from './served-file.ts';
import { readUnit, type SnapshotRequest, takeSnapshot } from './snapshot.ts';
import { generatedUnit, importName, SCRIPT_URL, type ScriptUnit, type ServedFiles, type UnitSnapshot } from './unit.ts';

/** How the running bundle finds its own URL. `client/workers.ts` sets `v$scriptUrl`. */
const OWN_URL: Record<Host, string> = {
  page: 'document.currentScript?.src || document.baseURI',
  worker: 'self.v$scriptUrl ?? location.href',
  'module-worker': 'import.meta.url',
};

export interface UrlsRequest extends SnapshotRequest {
  /** The module roots, and the folders of linked packages. */
  readonly publicFolders: readonly string[];
  /** The entry files of the workers that are being bundled, the innermost last. */
  readonly workers: readonly string[];
}

/** Takes a snapshot, and adds the files and workers that its code names by `new URL`. */
export function snapshotWithUrls(request: UrlsRequest): UnitSnapshot {
  const snapshot = takeSnapshot(request);
  const units = new Map(snapshot.units);
  const imports = new Map(snapshot.imports);
  const stylesheets = new Set(snapshot.stylesheets);
  const packageFolders = new Set(snapshot.packageFolders);
  const publicFolders = [...request.publicFolders, ...snapshot.packageFolders];

  /** Adds the unit that gives one URL, and returns its key. */
  function link(expression: UrlExpression, from: ScriptUnit, at: Position): string {
    const filename = findServedFile(expression.path, from.folder, publicFolders, at, request.files);
    let unit: ScriptUnit;
    if (!expression.worker) {
      unit = fileUnit(servedFile(filename, request.files.read(filename) ?? Buffer.alloc(0)), expression, request);
    } else if (filename === request.workers.at(-1)) {
      unit = urlUnit('export default () => new URL(location.href);', request);
    } else {
      const worker = snapshotOfWorker(filename, expression.worker, at, { ...request, publicFolders });
      for (const stylesheet of worker.stylesheets) stylesheets.add(stylesheet);
      for (const folder of worker.packageFolders) packageFolders.add(folder);
      unit = workerUnit(filename, worker, expression, request);
    }
    units.set(unit.key, unit);
    units.set(SCRIPT_URL, generatedUnit(SCRIPT_URL, `export default ${OWN_URL[request.host]};`, request.folder));
    imports.set(unit.key, new Map([[importName(SCRIPT_URL, 'import-statement'), SCRIPT_URL]]));
    imports.set(from.key, new Map(imports.get(from.key)).set(importName(unit.key, 'import-statement'), unit.key));
    return unit.key;
  }

  for (const unit of snapshot.units.values()) {
    if (/^[jt]sx?$/.test(unit.loader) && unit.code.includes('import.meta'))
      units.set(unit.key, rewritten(unit, link, request));
  }
  return { ...snapshot, units, imports, stylesheets: [...stylesheets], packageFolders: [...packageFolders] };
}

/** The files that must be served for a snapshot's URLs to work. */
export function staticFilesOf({ units }: UnitSnapshot): StaticFile[] {
  const files = [...units.values()].flatMap(({ served }) => served?.files ?? []);
  return files.sort((a, b) => compareNames(a.name, b.name));
}

function rewritten(
  unit: ScriptUnit,
  link: (expression: UrlExpression, from: ScriptUnit, at: Position) => string,
  request: UrlsRequest,
): ScriptUnit {
  const { warn, host } = request;
  const positionOf = ({ loc }: AnyNode): Position => positionInUnit(unit, loc?.start ?? { line: 1, column: 0 });
  const { program, fault } = parseScriptText(unit.code, unit.loader);
  if (fault) {
    const message = `\`import.meta\` is empty in this file, since Vengeance cannot parse it: ${fault.message}`;
    warn(describe({ message, fix: 'Move `new URL(…)` to another file.', at: positionInUnit(unit, fault) }));
    return unit;
  }

  const isPackage = packageFolderOf(unit.key) !== undefined;
  const linked: AnyNode[] = [];
  let { code } = unit;
  const lastFirst = urlExpressionsIn(program).sort((a, b) => b.node.start - a.node.start);
  for (const [index, expression] of lastFirst.entries()) {
    const { node } = expression;
    const key = attempt(() => link(expression, unit, positionOf(node.arguments[0] ?? node)));
    if (key.error) {
      if (!isPackage && !mayBeForNodeToo(unit, request)) throw key.error;
      // The user cannot mend a package, and its code for Node, which never runs here, may name files that it lacks.
      if (!isPackage || key.error.code !== 'SCRIPT_IMPORT' || expression.worker) warn(key.error.message);
      continue;
    }
    // The call is padded to the shape of what it replaces, so that all other code keeps its line and column.
    const name = `v$url${index}`;
    const padding = code.slice(node.start, node.end - 1).replace(/[^\n]/g, ' ');
    const call = `${name}(${padding.replace(new RegExp(`^ {0,${name.length + 1}}`), '')})`;
    code = `${code.slice(0, node.start)}${call}${code.slice(node.end)}\n;import ${name} from "${key.value}";`;
    linked.push(node);
  }

  const isLinked = (inner: AnyNode): boolean =>
    linked.some(({ start, end }) => start <= inner.start && inner.end <= end);
  const others = isPackage || host === 'module-worker' ? [] : everyNode(program).filter(isImportMeta);
  for (const node of others.filter((other) => !isLinked(other))) {
    const fix = "Only `new URL('./file', import.meta.url)` works, with the whole relative path written out.";
    warn(describe({ message: '`import.meta` is empty here, as scripts are bundled.', fix, at: positionOf(node) }));
  }
  return { ...unit, code };
}

/** A script outside the module roots may serve the app's server too, and name files in code that no browser runs. */
function mayBeForNodeToo({ key, folder }: ScriptUnit, { host, options, publicFolders }: UrlsRequest): boolean {
  if (host !== 'page' || !path.isAbsolute(key) || loaderOf(key, options) === 'file') return false;
  return !publicFolders.some((root) => isInside(realPath(root), realPath(folder)));
}

function snapshotOfWorker(
  filename: string,
  { isModule }: WorkerKind,
  at: Position,
  request: UrlsRequest,
): UnitSnapshot {
  if (request.workers.includes(filename)) {
    throw new VengeanceError('SCRIPT_IMPORT', {
      message: 'These workers start each other, and neither can be named before the other is bundled.',
      fix: 'Start both from the page, and connect them with a `MessageChannel`.',
      at,
    });
  }
  const entry = readUnit(filename, request);
  if (!entry) throw new VengeanceError('SCRIPT_IMPORT', { message: UNKNOWN_TYPE, fix: 'A worker is a script.', at });
  const host = isModule ? 'module-worker' : 'worker';
  return snapshotWithUrls({ ...request, entries: [entry], host, workers: [...request.workers, filename] });
}

function fileUnit(file: StaticFile, { query, fragment }: UrlExpression, request: UrlsRequest): ScriptUnit {
  const dataUrl = (): string => `data:${file.type.replace(' ', '')};base64,${file.bytes.toString('base64')}${fragment}`;
  return urlUnit(
    `import base from "${SCRIPT_URL}"; export default () => ${servedUrl(file, query + fragment, request)};`,
    request,
    { files: [file], embeddedCode: () => `export default () => new URL(${JSON.stringify(dataUrl())});` },
  );
}

function workerUnit(
  filename: string,
  snapshot: UnitSnapshot,
  expression: UrlExpression,
  request: UrlsRequest,
): ScriptUnit {
  const { isModule, isShared } = expression.worker as WorkerKind;
  const mode = {
    results: request.results,
    options: request.options,
    minify: request.minify,
    host: isModule ? 'module-worker' : 'worker',
  } as const;
  const code = bundleWorker(snapshot, filename, mode, 'linked');
  const file = servedFile(`${path.parse(filename).name}.js`, Buffer.from(code));
  const inner = staticFilesOf(snapshot);
  // The URL is made once, since the browser keeps each `blob:` URL for as long as the page lives.
  const giving = (url: string): string =>
    `import * as start from "${WORKER_STARTER}"; let url; export default () => new URL(url ??= start.${url});`;
  const url = servedUrl(file, expression.query + expression.fragment, request);
  return urlUnit(
    `import base from "${SCRIPT_URL}"; ${giving(`servedWorker(${url}, ${isModule}, ${isShared})`)}`,
    request,
    {
      files: [file, ...inner],
      embeddedCode() {
        const whole = inner.length > 0 ? bundleWorker(snapshot, filename, mode, 'embedded') : code;
        return giving(`embeddedWorker(${JSON.stringify(whole)}, ${isShared})`);
      },
    },
  );
}

/** A page's bundle stands beside the folder of served files, and a worker's stands in it. */
function servedUrl({ name }: StaticFile, suffix: string, { host }: UrlsRequest): string {
  return `new URL(${JSON.stringify((host === 'page' ? 'vengeance/' : '') + name + suffix)}, base)`;
}

function urlUnit(code: string, { folder }: UrlsRequest, served?: ServedFiles): ScriptUnit {
  return { ...generatedUnit(`vengeance:url/${shortHash(code)}`, code, folder), ...(served && { served }) };
}
