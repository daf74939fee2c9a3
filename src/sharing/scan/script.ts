import path from 'node:path';
import type { AnyNode, Program } from 'acorn';
import { packageNameOf } from '../../assets/paths.ts';
import { isRuntime } from '../../assets/scripts/runtime.ts';
import { SCRIPT_EXTENSIONS } from '../../assets/scripts/track-imports.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { type Excerpt, type Position, positionIn } from '../../diagnostics/position.ts';
import { splitName } from '../../modules/names.ts';
import { everyNode, parseScriptText } from '../../modules/script-syntax.ts';
import { urlExpressionsIn } from '../../modules/script-urls.ts';
import type { FileReference, ScanResult } from './result.ts';

const IMPORTS = ['ImportDeclaration', 'ExportNamedDeclaration', 'ExportAllDeclaration', 'ImportExpression'];

/** `language` is a file's extension without the dot. */
export function scanScript(source: Excerpt, language: string, scan: ScanResult): void {
  const program = parse(source, language);
  const startOf = ({ loc }: AnyNode): Position =>
    positionIn(source, loc?.start.line ?? 1, (loc?.start.column ?? 0) + 1);
  for (const { node, url, path: file } of urlExpressionsIn(program)) {
    // Without a leading dot, it may also be a file of a package.
    const kind = url.startsWith('.') ? 'import' : 'guess';
    scan.references.push({ kind, written: url, candidates: [file], at: startOf(node.arguments[0] ?? node) });
  }
  for (const node of everyNode(program).map((found) => Object(found))) {
    const isRequire = node.type === 'CallExpression' && node.callee.name === 'require';
    const target: AnyNode | undefined = IMPORTS.includes(node.type) ? node.source : isRequire && node.arguments[0];
    if (!target) continue;
    // The bundler drops an import of types, so its file need not exist.
    const kind = (node.importKind ?? node.exportKind) === 'type' ? 'guess' : 'import';
    note(fixedParts(target), { kind, at: startOf(target) }, scan);
  }
}

function parse(source: Excerpt, language: string): Program {
  const options = { allowReturnOutsideFunction: true };
  const { program, fault } = parseScriptText(source.text, language, options);
  if (program) return program;
  // An imported file may be CommonJS that is not strict.
  const sloppy = parseScriptText(source.text, language, { ...options, sourceType: 'script' }).program;
  if (sloppy) return sloppy;
  const at = positionIn(source, fault.line, fault.column + 1);
  throw new VengeanceError('SCRIPT_ERROR', { message: fault.message, at });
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
