import type { NodeId, TemplateNode } from '../../../protocol/template.ts';
import { select } from '../document.ts';
import { isWithin, nodeById, selectedNode, siblingsOf } from '../nodes.ts';
import { state } from '../state.ts';
import { keyOfPlace, type OutlineRow } from './rows.ts';

/** The selected node, or the selected run of siblings, in the file's order. */
export function selectedRun(): TemplateNode[] {
  const node = selectedNode();
  if (!node) return [];
  const siblings = siblingsOf(node);
  const [start, end] = [siblings.indexOf(node), siblings.indexOf(nodeById(state.selectedEnd) ?? node)];
  return end < 0 ? [node] : siblings.slice(Math.min(start, end), Math.max(start, end) + 1);
}

/** Stretches the selection to a sibling, or to the sibling that holds a node. */
export function selectAsFarAs(id: NodeId): void {
  const node = selectedNode();
  const end = node && siblingsOf(node).find((sibling) => isWithin(id, sibling.id));
  if (end) state.selectedEnd = end === node ? null : end.id;
  else select(id);
}

/** A slot's row selects its module, and makes the slot the place to insert at. */
export function selectRow({ node, place }: OutlineRow): void {
  select(node ?? place?.node ?? null);
  state.place = place ?? null;
}

export function selectedKeys(rows: readonly OutlineRow[]): string[] {
  const placeKey = state.place?.where === 'inside' && keyOfPlace(state.place);
  if (placeKey && rows.some(({ key }) => key === placeKey)) return [placeKey];
  return selectedRun().map(({ id }) => id);
}
