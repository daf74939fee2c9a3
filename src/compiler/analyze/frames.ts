import type { AnyNode } from 'acorn';
import type { Position } from '../../diagnostics/position.ts';
import { HISTORY, NO_TARGET, REFRESH, SOURCE, TARGET } from '../../html/frame-format.ts';
import { constantString, evaluate, possibleStrings } from '../constant.ts';
import { tryExpression } from '../javascript.ts';
import type { Body, Code } from '../tree.ts';

/** The frames that a template prints, and those that its links and forms aim at. */
export interface FrameFacts {
  /** Of a computed id, such as `'row-' + n`, only the start is known. */
  readonly ids: readonly { readonly text: string; readonly isWhole: boolean }[];
  /** Each id that a `data-frame` writes out. */
  readonly targets: readonly { readonly id: string; readonly at: Position }[];
  readonly hasHistory: boolean;
  /** Whether a frame has `src` or `refresh`. */
  readonly hasSources: boolean;
}

/** `nodes` are all of a template's, at any depth. */
export function frameFactsOf(nodes: Body): FrameFacts {
  const ids = nodes.flatMap((node) => (node.kind === 'element' && node.frame ? idOf(node.frame.id) : []));
  const written = nodes
    .flatMap((node) => ('attributes' in node ? node.attributes : []))
    .filter(({ name }) => name === TARGET);
  const targets = written.flatMap(({ value }) =>
    (possibleStrings(value) ?? [])
      .flatMap((text) => (text === NO_TARGET ? [] : (text.match(/\S+/g) ?? [])))
      .map((id) => ({ id, at: value.at })),
  );
  const settings = nodes.flatMap((node) => (node.kind === 'element' && node.frame ? node.attributes : []));
  const uses = (setting: string): boolean => settings.some(({ name }) => name === setting);
  return { ids, targets, hasHistory: uses(HISTORY), hasSources: uses(SOURCE) || uses(REFRESH) };
}

export function idOf(id: Code): FrameFacts['ids'][number] {
  const whole = constantString(id);
  return { text: whole ?? startOf(tryExpression(id.code)), isWhole: whole !== undefined };
}

function startOf(node: AnyNode | undefined): string {
  if (node?.type === 'BinaryExpression' && node.operator === '+') return startOf(node.left);
  const value = node?.type === 'TemplateLiteral' ? node.quasis[0]?.value.cooked : node && evaluate(node)?.value;
  return typeof value === 'string' ? value : '';
}
