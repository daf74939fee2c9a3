import type { PrototypeId } from '../../html/state-format.ts';
import { activate, dispose, within } from '../core/index.ts';
import { scan } from '../core/marks.ts';
import type { Owner } from '../core/signals.ts';
import type { Mark, Scope, SiteRecord, Table } from '../core/types.ts';
import { foreignParent, parse } from './parse.ts';

/** A row or a branch. Its nodes run from its comment to the next part's, so nothing done to them can lose it. */
export interface Part {
  readonly start: PartStart;
  readonly owned: Owner;
}

type PartStart = ChildNode & { region?: Mark };

/** A copy of HTML that the server sent, parsed for the place where `neighbour` stands. */
export function instantiate(id: PrototypeId | undefined, table: Table, neighbour: Node): ParentNode {
  const html = table.records[id as number];
  if (typeof html !== 'string') throw Error('Vengeance: the server could not render this branch');
  const key = `${id}${foreignParent(neighbour)?.localName}`;
  table.parsed ??= {};
  table.parsed[key] ??= parse(html, neighbour);
  return document.importNode(table.parsed[key], true);
}

export function prototypesOf({ id }: Mark, { table }: Scope): PrototypeId[] {
  return (table.records[id] as SiteRecord)[2] ?? [];
}

/** The scope for a region's parts. */
export function regionScope(scope: Scope): Scope {
  return { ...scope, surroundings: { ...scope.surroundings, inRegion: true } };
}

/** Takes over the part that the server rendered, or else makes one and puts it before `next` once it shows its data. */
export function open(region: Mark, which: number, scope: Scope, next: ChildNode, served?: Mark): Part {
  const holder = served ? undefined : instantiate(prototypesOf(region, scope)[which], scope.table, next);
  const { start, marks } = served ?? scan(holder as Node, holder?.firstChild as Comment);
  const part: Part = { start, owned: [] };
  part.start.region = region;
  within(part.owned, () => activate(marks, scope));
  if (holder) next.before(...holder.childNodes);
  return part;
}

/** Up to the next part that is open. */
export function nodesOf(region: Mark, start: PartStart): ChildNode[] {
  const nodes: ChildNode[] = [];
  let node: PartStart | null = start;
  do {
    nodes.push(node);
    node = node.nextSibling;
  } while (node && node !== region.end && node.region !== region);
  return nodes;
}

/** A served part that was never opened takes those after it along. */
export function remove(region: Mark, { start, owned = [] }: Pick<Part, 'start'> & Partial<Part>): void {
  dispose(owned);
  for (const node of nodesOf(region, start)) node.remove();
}
