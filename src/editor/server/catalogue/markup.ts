import type { Body } from '../../../compiler/tree.ts';
import { bodiesOf, isControl } from '../../../compiler/walk.ts';
import type { Markup } from '../../protocol/template.ts';

/** The elements, calls and slots of a template, from all of its branches. A layout's blocks count as slots. */
export function markupOf(body: Body, isLayout = false): Markup[] {
  return body.flatMap((node): Markup | Markup[] => {
    const inner = (of: Body = bodiesOf(node).flat()): Markup[] => markupOf(of, isLayout);
    if (node.kind === 'call' && 'name' in node.target) {
      const children = node.fills.flatMap(({ slot, body }) => inner(body).map((one) => ({ ...one, fills: slot })));
      return { kind: 'module', name: node.target.name, children };
    }
    if ((node.kind === 'element' || node.kind === 'slot') && typeof node.name === 'string')
      return { kind: node.kind, name: node.name, children: inner() };
    if (node.kind === 'group' && isLayout && node.blockName)
      return { kind: 'slot', name: node.blockName, children: inner() };
    return isControl(node) ? inner() : [];
  });
}
