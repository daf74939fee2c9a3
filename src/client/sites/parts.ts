import type { PrototypeId } from '../../html/state-format.ts';
import { activate, dispose, within } from '../core/index.ts';
import { scan } from '../core/marks.ts';
import type { Owner } from '../core/signals.ts';
import type { Marker, ParsedState, SiteRecord, SiteScope } from '../core/types.ts';
import { foreignParent, parse } from './parse.ts';

// A region is a live `if`, `case` or `each`, and a part is one of its branches or rows. The browser has no templates:
// it either adopts a part that the server rendered, or copies the part's prototype, which is its HTML with the live
// values left blank. Either way it then activates the markers within, and their effects fill in the values.

/**
 * A row or a branch. Its nodes are whatever stands between its comment and the next part's, so they may be replaced.
 */
export interface RegionPart {
  readonly start: PartStart;
  readonly owned: Owner;
}

type PartStart = ChildNode & Partial<NonDocumentTypeChildNode> & { region?: Marker };

/** A copy of HTML that the server sent, parsed for the place where `neighbour` stands. */
export function instantiate(id: PrototypeId | undefined, table: ParsedState, neighbour: Node): ParentNode {
  const html = table.records[id as number];
  if (typeof html !== 'string') throw Error('Vengeance: the server could not render this branch');
  const key = `${id}${foreignParent(neighbour)?.localName}`;
  table.parsed ??= {};
  table.parsed[key] ??= parse(html, neighbour);
  const copy = document.importNode(table.parsed[key], true);
  // The attribute mutes only an element that the parser makes, and not a copy of it.
  for (const media of copy.querySelectorAll<HTMLMediaElement>('[muted]')) media.muted = true;
  return copy;
}

export function prototypesOf({ id }: Marker, { table }: SiteScope): PrototypeId[] {
  return (table.records[id] as SiteRecord)[2] ?? [];
}

/** The scope for a region's parts. */
export function regionScope(scope: SiteScope): SiteScope {
  return { ...scope, surroundings: { ...scope.surroundings, inRegion: true } };
}

/** Takes over the part that the server rendered, or else makes one and puts it before `next` once it shows its data. */
export function open(region: Marker, which: number, scope: SiteScope, next: ChildNode, served?: Marker): RegionPart {
  const holder = served ? undefined : instantiate(prototypesOf(region, scope)[which], scope.table, next);
  const { start, marks } = served ?? scan(holder as Node, holder?.firstChild as Comment);
  const part: RegionPart = { start, owned: [] };
  part.start.region = region;
  within(part.owned, () => activate(marks, scope));
  if (holder) next.before(...holder.childNodes);
  return part;
}

/** The nodes of a part: from its comment up to the next part that has been opened, or the end of the region. */
export function nodesOf(region: Marker, start: PartStart): ChildNode[] {
  const nodes: ChildNode[] = [];
  let node: PartStart | null = start;
  do {
    nodes.push(node);
    node = node.nextSibling;
  } while (node && node !== region.end && node.region !== region);
  return nodes;
}

/** Removes a part. If it came from the server and was never opened, the unopened parts after it go too. */
export function remove(region: Marker, { start, owned = [] }: Pick<RegionPart, 'start'> & Partial<RegionPart>): void {
  dispose(owned);
  for (const node of nodesOf(region, start)) node.remove();
}
