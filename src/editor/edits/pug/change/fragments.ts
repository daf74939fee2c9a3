import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { NewNode } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { stringIn } from '../syntax/heads.ts';
import { attributeOf, called, isTag, type SyntaxNode } from '../syntax/node.ts';
import { rangeOf, type SiblingRun } from '../syntax/runs.ts';
import { fillersIn, isSlotWrapper, letsOf, letsOwnSlot } from '../syntax/slots.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { writeHead, writeNode } from '../write/node.ts';
import { setAttribute } from './attributes.ts';
import { readAs } from './change.ts';
import { fragmentAt, linesAt } from './lines.ts';
import { refuseChildren } from './rules.ts';

// A fragment is a few nodes that are being inserted or moved, held as a template of their own with no indentation.

export function newFragment(template: EditableTemplate, node: NewNode): EditableTemplate {
  const { text, abstractNode } = writeNode(node, template);
  return readAs(template, `${text}\n`, [abstractNode]);
}

/** The run must be on lines of its own, and not share one with its parent. */
export function copyOf(template: EditableTemplate, run: SiblingRun): EditableTemplate {
  return template.like(linesAt(template, rangeOf(run), ''));
}

/** A page fails if two of its frames share an id, so a new frame gets a number where `template` has its id already. */
export function withFreeIds(fragment: EditableTemplate, template: EditableTemplate): EditableTemplate {
  const idOf = (node: SyntaxNode): string | undefined => node.htmlId ?? stringIn(attributeOf(node, 'id')?.code);
  const taken = new Set(template.nodes.map(idOf));
  return fragment.nodes.reduce((result, node) => {
    const id = node.kind === 'module' && node.name === 'frame' ? idOf(node) : undefined;
    if (id === undefined) return result;
    let literal = id;
    for (let count = 2; taken.has(literal); count++) literal = id.replace(/\d*$/, `${count}`);
    taken.add(literal);
    return setAttribute(result, result.node(node.id), 'id', { literal });
  }, fragment);
}

export function wrapped(fragment: EditableTemplate, wrapper: NewNode): EditableTemplate {
  if (wrapper.kind === 'text') refuse('Text cannot have children.', 'Wrap it in an element, a condition or a loop.');
  const { text, abstractNode } = writeHead(wrapper, fragment);
  refuseChildren(readAs(fragment, text, [abstractNode]).node('0'));
  return readAs(fragment, `${text}\n${fragmentAt(fragment, fragment.habits.indent)}`, [
    { ...abstractNode, children: fragment.root.children },
  ]);
}

/** A fragment that has left the slot that it filled. */
export function withoutSlot(fragment: EditableTemplate): EditableTemplate {
  return fillersIn(fragment.root.children).reduce((result, node) => {
    if (isSlotWrapper(node)) {
      refuse(
        "This `template` only groups a slot's content, and would hide it anywhere else.",
        'Move what is inside it.',
      );
    }
    refuseParameters(node);
    return attributeOf(node, 'slot') ? setAttribute(result, result.node(node.id), 'slot', null) : result;
  }, fragment);
}

function refuseParameters(node: SyntaxNode): void {
  const [taken] = letsOwnSlot(node) ? [] : letsOf(node);
  if (taken)
    refuse(`${called(node)} takes \`${taken.name}\` from the slot that it fills.`, `Remove \`${taken.name}\` first.`);
}

/** A fragment that fills this slot. What cannot have an attribute goes into a `template`. */
export function withSlot(fragment: EditableTemplate, slot: string): EditableTemplate {
  const fillers = fillersIn(fragment.root.children);
  const value = { literal: slot };
  const isPrinted = (node: SyntaxNode): boolean => node.name === 'template' && !isSlotWrapper(node);
  if (slot !== DEFAULT_SLOT && (fillers.length === 0 || !fillers.every((node) => isTag(node) && !isPrinted(node)))) {
    return wrapped(withoutSlot(fragment), { kind: 'element', name: 'template', attributes: [{ name: 'slot', value }] });
  }
  return fillers.filter(isTag).reduce((result, node) => {
    const isNamed = slot !== DEFAULT_SLOT || (isSlotWrapper(node) && letsOf(node).length === 0);
    return setAttribute(result, result.node(node.id), 'slot', isNamed ? value : null);
  }, fragment);
}
