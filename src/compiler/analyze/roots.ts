import { isBlock, isElse } from '../parse/statements.ts';
import { type Body, type Call, type Element, isAwait, type Node } from '../tree.ts';
import { bodiesOf, isBlank } from '../walk.ts';

export type Root = Element | Call;

/** The single top-level element or module call of a template: one for each branch, where it stands under an `if`. */
export function rootsOf(body: Body): Root[] {
  const visible = flatten(body).filter((node) => !isBlank(node) && node.kind !== 'head' && node.kind !== 'doctype');
  const [only, ...others] = visible;
  if (!only || !others.every(isElse) || isAwait(only)) return [];
  if (only.kind === 'element' || only.kind === 'call') return [only];
  const isChoice = only.kind === 'if' || only.kind === 'case' || (only.kind === 'statement' && /^if\b/.test(only.code));
  return isChoice ? visible.flatMap(bodiesOf).flatMap(rootsOf) : [];
}

function flatten(body: Body): Node[] {
  return body.flatMap((node) => (node.kind === 'group' || isBlock(node) ? flatten(bodiesOf(node).flat()) : node));
}
