import type { AnyNode } from 'acorn';
import { full } from 'acorn-walk';
import { ON } from '../../html/names.ts';
import { keyOf, parsedExpression, rootOf, unchained } from '../live/code.ts';
import { DATE_SETTERS } from '../live/names.ts';
import type { Script } from '../live/scripts.ts';
import type { Template } from '../template.ts';
import { allNodes } from '../walk.ts';

const COLLECTION_SETTERS = ['add', 'set', 'delete', 'clear'];

/** Whether a module's browser code may change a Set, a Map or a Date. Only then does the bundle observe those. */
export function changesInPlace({ body }: Template, scripts: readonly Script[]): boolean {
  const handlers = allNodes(body)
    .flatMap((node) => ('directives' in node ? node.directives : []))
    .filter(({ name }) => name.startsWith(ON))
    .map(({ value }) => parsedExpression(value));
  let found = false;
  for (const { root } of [...handlers, ...scripts]) full(root, (node) => (found ||= isSign(node)));
  return found;
}

function isSign(node: AnyNode): boolean {
  if (node.type === 'NewExpression') return ['Set', 'Map'].includes(Object(node.callee).name);
  const callee = node.type === 'CallExpression' ? unchained(node.callee) : undefined;
  if (callee?.type !== 'MemberExpression') return false;
  const isOfState = ['$', '$store'].includes(Object(rootOf(callee)).name);
  return DATE_SETTERS.has(keyOf(callee)) || (isOfState && COLLECTION_SETTERS.includes(keyOf(callee)));
}
