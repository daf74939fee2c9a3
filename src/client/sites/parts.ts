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

const parsed = new WeakMap<Table, Record<string, ParentNode>>();

/** A copy of HTML that the server sent, parsed for the place where `neighbour` stands. */
export function instantiate(id: PrototypeId | undefined, table: Table, neighbour: Node): ParentNode {
  const html = table.records[id as number];
  if (typeof html !== 'string') throw Error('Vengeance: the server could not render this branch');
  const known = parsed.get(table) ?? {};
  parsed.set(table, known);
  const key = `${id}${foreignParent(neighbour)?.localName}`;
  known[key] ??= parse(html, neighbour);
  return document.importNode(known[key], true);
}

export function prototypesOf({ id }: Mark, { table }: Scope): PrototypeId[] {
  return (table.records[id] as SiteRecord)[2] ?? [];
}

/** The scope for a region's parts. */
export function regionScope(scope: Scope): Scope {
  return { ...scope, surroundings: { ...scope.surroundings, inRegion: true } };
}

/** Takes over a part whose nodes are there already. */
export function adopt(region: Mark, { start, marks }: Mark, scope: Scope): Part {
  const part: Part = { start, owned: [] };
  part.start.region = region;
  within(part.owned, () => activate(marks, scope));
  return part;
}

/** Makes a part, and puts it before `next` once it shows its data. */
export function create(region: Mark, which: number, scope: Scope, next: ChildNode): Part {
  const holder = instantiate(prototypesOf(region, scope)[which], scope.table, next);
  const part = adopt(region, scan(holder, holder.firstChild as Comment), scope);
  if (holder instanceof Element) next.before(...holder.childNodes);
  else next.before(holder);
  return part;
}

export function nodesOf({ start }: Part): ChildNode[] {
  const nodes: ChildNode[] = [];
  let node: PartStart | null = start;
  do {
    nodes.push(node);
    node = node.nextSibling;
  } while (node && node !== start.region?.end && node.region !== start.region);
  return nodes;
}

export function remove(part: Part): void {
  dispose(part.owned);
  for (const node of nodesOf(part)) node.remove();
}

/**
 * The parser puts rows into a `tbody` that no template wrote, and so parts a range's comments. Within one module the
 * compiler writes it out. This is for rows that reach a bare `table` through a slot.
 */
export function settleTable({ start, end }: Mark): void {
  const table = start.parentNode;
  if (table?.nodeName !== 'TABLE') return;
  const nodes: ChildNode[] = [];
  for (let node: ChildNode | null = start; node && !node.contains(end); node = node.nextSibling) nodes.push(node);
  if (end.parentNode !== table) end.parentElement?.prepend(...nodes);
  else if (nodes.some((node) => node.nodeName === 'TR')) {
    table.insertBefore(document.createElement('tbody'), start).append(...nodes, end);
  }
}
