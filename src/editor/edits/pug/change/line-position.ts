import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { InsertionPoint, NodeId } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { bareNode, type SyntaxNode } from '../syntax/node.ts';
import { isContinuation, nextHeard } from '../syntax/runs.ts';
import { hostOf, isSlotWrapper, letsOf, slotOf } from '../syntax/slots.ts';
import { insertion } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { change } from './change.ts';
import { refuseChildren } from './rules.ts';
import { openUp, standAlone } from './unfold.ts';

/** A place for whole lines, in a template that has been made ready for them. */
export interface LinePosition {
  readonly template: EditableTemplate;
  readonly parent: SyntaxNode;
  readonly index: number;
  /** Whether the lines go just above the child at `index`, or just below the one before it. */
  readonly isAbove: boolean;
  /** Set among a module tag's children. */
  readonly slot: string | undefined;
}

/** The ids of the template's nodes stay as they are. */
export function linePositionFor(template: EditableTemplate, place: InsertionPoint): LinePosition {
  const node = template.node(place.node);
  if (!node.parent && place.block !== undefined) return inBlock(template, place.block, place.appends);
  if (place.where === 'inside') return inside(template, node.id, place.slot);
  if (!node.parent)
    return { ...inside(template, node.id), ...(place.where === 'before' && { index: 0, isAbove: true }) };

  const needsLine = place.where === 'before' || node.parent.children.length === 1;
  const ready = needsLine ? standAlone(template, node.id) : template;
  const parent = ready.node(node.parent.id);
  let index = node.parent.children.indexOf(node) + (place.where === 'after' ? 1 : 0);
  // After an `if` is after its last `else`.
  for (let next = nextHeard(parent.children, index); place.where === 'after' && next && isContinuation(next); ) {
    index = parent.children.indexOf(next) + 1;
    next = nextHeard(parent.children, index);
  }
  const slot = hostOf(parent) && (place.slot ?? slotOf([node]));
  return { template: ready, parent, index, isAbove: place.where === 'before', slot };
}

function inside(template: EditableTemplate, id: NodeId, named?: string): LinePosition {
  const node = template.node(id);
  refuseChildren(node);
  const slot = hostOf(node) && (named ?? (hostOf(node) === node ? DEFAULT_SLOT : slotOf([node])));
  const takesParameters = (child: SyntaxNode): boolean => slot !== DEFAULT_SLOT || letsOf(child).length > 0;
  const wrapper = node.children.findLast(
    (child) => isSlotWrapper(child) && slotOf([child]) === slot && takesParameters(child),
  );
  if (wrapper) return inside(template, wrapper.id);

  const ready = openUp(template, id);
  const parent = ready.node(id);
  return { template: ready, parent, index: parent.children.length, isAbove: false, slot };
}

function inBlock(template: EditableTemplate, name: string, appends = false): LinePosition {
  const { root, source } = template;
  const existing = template.nodes.findLast((node) => node.kind === 'block' && node.name === name);
  if (existing) return inside(template, existing.id);
  if (!root.children.some(({ kind }) => kind === 'extends')) {
    refuse(`This file has no block \`${name}\`, and extends no layout.`, 'Choose a place in the page itself.');
  }
  const isTight =
    root.children.length > 1 && !root.children.some(({ start }) => /\n\n$/.test(source.text.slice(start - 2, start)));
  const head = appends ? `block append ${name}` : `block ${name}`;
  const splice = insertion(source.lines(root).end, `${isTight ? '' : '\n'}${head}\n`);
  const block = { ...bareNode('block', name), code: appends ? 'append' : undefined };
  const result = change(template, [splice], [[root, [{ ...root, children: [...root.children, block] }]]]);
  return inside(result, String(root.children.length));
}
