import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { NewNode } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { attributeOf, called, isTag, type Node } from '../syntax/node.ts';
import { type Run, rangeOf } from '../syntax/runs.ts';
import { fillersIn, isSlotWrapper, letsOf, letsOwnSlot } from '../syntax/slots.ts';
import type { Template } from '../syntax/template.ts';
import { writeHead, writeNode } from '../write/node.ts';
import { setAttribute } from './attributes.ts';
import { readAs } from './change.ts';
import { linesAt, pieceAt } from './lines.ts';
import { refuseChildren } from './rules.ts';

// A piece is a few nodes on their way to a place, as a template of its own with no indentation.

export function newPiece(template: Template, node: NewNode): Template {
  const { text, shape } = writeNode(node, template);
  return readAs(template, `${text}\n`, [shape]);
}

/** The run must stand alone. */
export function copyOf(template: Template, run: Run): Template {
  return template.like(linesAt(template, rangeOf(run), ''));
}

export function wrapped(piece: Template, wrapper: NewNode): Template {
  if (wrapper.kind === 'text') refuse('Text cannot have children.', 'Wrap it in an element, a condition or a loop.');
  const { text, shape } = writeHead(wrapper, piece);
  refuseChildren(readAs(piece, text, [shape]).node('0'));
  return readAs(piece, `${text}\n${pieceAt(piece, piece.habits.indent)}`, [
    { ...shape, children: piece.root.children },
  ]);
}

/** A piece that has left the slot that it filled. */
export function withoutSlot(piece: Template): Template {
  return fillersIn(piece.root.children).reduce((result, node) => {
    if (isSlotWrapper(node)) {
      refuse(
        "This `template` only groups a slot's content, and would hide it anywhere else.",
        'Move what is inside it.',
      );
    }
    refuseParameters(node);
    return attributeOf(node, 'slot') ? setAttribute(result, result.node(node.id), 'slot', null) : result;
  }, piece);
}

function refuseParameters(node: Node): void {
  const [taken] = letsOwnSlot(node) ? [] : letsOf(node);
  if (taken)
    refuse(`${called(node)} takes \`${taken.name}\` from the slot that it fills.`, `Remove \`${taken.name}\` first.`);
}

/** A piece that fills this slot. What cannot have an attribute goes into a `template`. */
export function withSlot(piece: Template, slot: string): Template {
  const fillers = fillersIn(piece.root.children);
  const value = { literal: slot };
  const isPrinted = (node: Node): boolean => node.name === 'template' && !isSlotWrapper(node);
  if (slot !== DEFAULT_SLOT && (fillers.length === 0 || !fillers.every((node) => isTag(node) && !isPrinted(node)))) {
    return wrapped(withoutSlot(piece), { kind: 'element', name: 'template', attributes: [{ name: 'slot', value }] });
  }
  return fillers.filter(isTag).reduce((result, node) => {
    const isNamed = slot !== DEFAULT_SLOT || (isSlotWrapper(node) && letsOf(node).length === 0);
    return setAttribute(result, result.node(node.id), 'slot', isNamed ? value : null);
  }, piece);
}
