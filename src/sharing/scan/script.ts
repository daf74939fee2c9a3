import path from 'node:path';
import { type AnyNode, type Options, Parser } from 'acorn';
import { packageNameOf } from '../../assets/paths.ts';
import { isRuntime } from '../../assets/scripts/runtime.ts';
import { SCRIPT_EXTENSIONS } from '../../assets/scripts/track-imports.ts';
import { messageOf, VengeanceError } from '../../diagnostics/error.ts';
import { type Excerpt, positionIn } from '../../diagnostics/position.ts';
import { lazy } from '../../files/lazy.ts';
import { splitName } from '../../modules/names.ts';
import type { FileReference, ScanResult } from './result.ts';

type TypeScript = { tsPlugin(options: { jsx: boolean }): Parameters<typeof Parser.extend>[0] };
const typeScript = lazy<TypeScript>('@sveltejs/acorn-typescript');

const IMPORTS = ['ImportDeclaration', 'ExportNamedDeclaration', 'ExportAllDeclaration', 'ImportExpression'];

/** `language` is a file's extension without the dot. */
export function scanScript(source: Excerpt, language: string, scan: ScanResult): void {
  const pending: unknown[] = [parse(source, language)];
  for (const value of pending) {
    const node = Object(value);
    for (const child of Object.values(node)) if (typeof child === 'object' && child !== null) pending.push(child);

    const isRequire = node.type === 'CallExpression' && node.callee.name === 'require';
    const target: AnyNode | undefined = IMPORTS.includes(node.type) ? node.source : isRequire && node.arguments[0];
    if (!target) continue;
    const { line = 1, column = 0 } = target.loc?.start ?? {};
    // The bundler drops an import of types, so its file need not exist.
    const kind = (node.importKind ?? node.exportKind) === 'type' ? 'guess' : 'import';
    note(fixedParts(target), { kind, at: positionIn(source, line, column + 1) }, scan);
  }
}

function parse(source: Excerpt, language: string): AnyNode {
  const isPlain = /^[cm]?js$/.test(language);
  const parser = isPlain ? Parser : Parser.extend(typeScript().tsPlugin({ jsx: language.endsWith('x') }));
  const options: Options = { ecmaVersion: 'latest', locations: true, allowReturnOutsideFunction: true };
  try {
    return parser.parse(source.text, { ...options, sourceType: 'module' });
  } catch (cause) {
    try {
      // An imported file may be CommonJS that is not strict.
      return parser.parse(source.text, { ...options, sourceType: 'script' });
    } catch {
      const { line = 1, column = 0 } = Object(cause).loc ?? {};
      const message = `${messageOf(cause).replace(/\.? \(\d+:\d+\)$/, '')}.`;
      throw new VengeanceError('SCRIPT_ERROR', { message, at: positionIn(source, line, column + 1), cause });
    }
  }
}

/** The text between the computed pieces of a path. One part means that there are none. */
function fixedParts(node: AnyNode): string[] {
  if (node.type === 'Literal' && typeof node.value === 'string') return [node.value];
  if (node.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked ?? '');
  if (node.type !== 'BinaryExpression' || node.operator !== '+') return ['', ''];
  const [left, right] = [fixedParts(node.left), fixedParts(node.right)];
  return [...left.slice(0, -1), `${left.at(-1)}${right[0]}`, ...right.slice(1)];
}

function note([written = '', ...rest]: string[], place: Pick<FileReference, 'kind' | 'at'>, scan: ScanResult): void {
  const suffix = rest.at(-1);
  const isPath = /^(?:\.\.?(?:\/|$)|[/#])/.test(written);
  if (suffix !== undefined) {
    if (written.startsWith('.')) scan.references.push({ ...place, written, candidates: [written], suffix });
  } else if (isPath) {
    const stems = [written, path.posix.join(written, 'index')];
    const completed = stems.flatMap((stem) => SCRIPT_EXTENSIONS.map((extension) => stem + extension));
    const typed = written.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
    scan.references.push({ ...place, written, candidates: [...new Set([written, typed, ...completed])] });
  } else if (written.startsWith('m:')) {
    if (splitName(written.slice('m:'.length))) scan.names.add(written.slice('m:'.length));
  } else if (place.kind === 'import' && !isRuntime(written) && !URL.canParse(written)) {
    scan.packages.add(packageNameOf(written));
  }
}
