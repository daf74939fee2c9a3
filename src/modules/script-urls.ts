import type { AnyNode, NewExpression, Program } from 'acorn';
import { everyNode } from './script-syntax.ts';

/** How a URL is started as a worker. */
export interface WorkerKind {
  readonly isModule: boolean;
  readonly isShared: boolean;
}

/** A `new URL('./file', import.meta.url)` in a script. */
export interface UrlExpression {
  readonly node: NewExpression;
  /** The first argument, as it is written. */
  readonly url: string;
  /** The file's path, with percent-encoding undone. */
  readonly path: string;
  /** Each has its `?` or `#`, or is empty. */
  readonly query: string;
  readonly fragment: string;
  readonly worker: WorkerKind | undefined;
}

/** A URL with a scheme, from the site's root, within the page, or empty, names no file beside the script. */
const NOT_RELATIVE = /^(?:[a-z][a-z\d+.-]*:|[/#?]|$)/i;

/** The relative URLs of files that a script writes out whole. */
export function urlExpressionsIn(program: Program): UrlExpression[] {
  const nodes = everyNode(program);
  const constructions = nodes.filter((node) => node.type === 'NewExpression');
  const declarators = nodes.filter((node) => node.type === 'VariableDeclarator');

  /** What an argument may be, seen through `.href`, `.toString()`, a cast, or a variable that holds it. */
  function valuesOf(argument: AnyNode | undefined): AnyNode[] {
    const values = new Set(argument && [argument]);
    for (const node of values) {
      if (node.type === 'CallExpression' && nameOf(node.callee) === 'toString') values.add(node.callee);
      else if (node.type === 'MemberExpression' && /^(?:href|toString)$/.test(nameOf(node))) values.add(node.object);
      else if (node.type.startsWith('TS') && 'expression' in node) values.add(node.expression as AnyNode);
      else if (node.type === 'Identifier') {
        for (const { id, init } of declarators) if (init && nameOf(id) === node.name) values.add(init);
      }
    }
    return [...values];
  }

  const workers = new Map<AnyNode, WorkerKind>();
  for (const { callee, arguments: given } of constructions) {
    if (!/^(?:Shared)?Worker$/.test(nameOf(callee))) continue;
    const isModule = valuesOf(given[1])
      .flatMap((node) => (node.type === 'ObjectExpression' ? node.properties : []))
      .filter((member) => member.type === 'Property' && (textOf(member.key) ?? nameOf(member.key)) === 'type')
      .some((member) => valuesOf(Object(member).value).some((value) => textOf(value) === 'module'));
    for (const node of valuesOf(given[0])) workers.set(node, { isModule, isShared: nameOf(callee) !== 'Worker' });
  }

  return constructions.flatMap((node) => {
    const [first, base] = node.arguments;
    const isOurs = base?.type === 'MemberExpression' && isImportMeta(base.object) && nameOf(base) === 'url';
    const url = isOurs && first && nameOf(node.callee) === 'URL' ? textOf(first) : undefined;
    if (url === undefined || NOT_RELATIVE.test(url)) return [];
    const [, path = '', query = '', fragment = ''] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(url) ?? [];
    return { node, url, path: decodePercent(path), query, fragment, worker: workers.get(node) };
  });
}

export function isImportMeta(node: AnyNode): boolean {
  return node.type === 'MetaProperty' && node.meta.name === 'import';
}

/** The last name of `Worker` or `window.Worker`, and empty for anything else. */
function nameOf(node: AnyNode): string {
  if (node.type === 'MemberExpression' && !node.computed) return nameOf(node.property);
  return node.type === 'Identifier' ? node.name : '';
}

function textOf(node: AnyNode): string | undefined {
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) return node.quasis[0]?.value.cooked ?? '';
  return node.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

export function decodePercent(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // As in `100%.png`, where the sign stands for itself.
    return text;
  }
}
