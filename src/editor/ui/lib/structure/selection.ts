import type { NodeId, Selection, TemplateNode } from '../../../protocol/template.ts';
import { select } from '../document.ts';
import { isWithin, labelOf, nodeById, selectedNode, siblingsOf } from '../nodes.ts';
import { state } from '../state.ts';
import { keyOfPlace, type OutlineRow } from './rows.ts';

/** The selected node, or the selected run of siblings, in the file's order. */
export function selectedRun(): TemplateNode[] {
  return runOf({ node: state.selected ?? undefined, last: state.selectedEnd ?? undefined });
}

export function runOf({ node: id, last }: { node?: NodeId | undefined; last?: NodeId | undefined }): TemplateNode[] {
  const node = nodeById(id);
  if (!node) return [];
  const siblings = siblingsOf(node);
  const [start, end] = [siblings.indexOf(node), siblings.indexOf(nodeById(last) ?? node)];
  return end < 0 ? [node] : siblings.slice(Math.min(start, end), Math.max(start, end) + 1);
}

/** A run as an edit names it. */
export function endsOf(run: readonly TemplateNode[]): Selection {
  return { node: run[0]?.id ?? '', last: run.slice(1).at(-1)?.id };
}

export function labelOfRun(run: readonly TemplateNode[]): string {
  return run.length === 1 ? run.map(labelOf).join() : `${run.length} nodes`;
}

/** The selected run, if it is of several nodes and one of them is or holds this one. */
export function runHolding(id: NodeId | undefined): TemplateNode[] | undefined {
  const run = selectedRun();
  return id !== undefined && run.length > 1 && run.some((node) => isWithin(id, node.id)) ? run : undefined;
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
