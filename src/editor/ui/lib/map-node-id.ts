/*
 * A node's id is its path of indexes, such as `0.2.1`, so an edit above a node changes its id. To follow a node from
 * one version of a template to the next, its ancestors are matched level by level among their siblings: by their whole
 * source, then by their own line, and last by kind and name.
 */

import type { NodeId, TemplateNode } from '../../protocol/template.ts';
import { groupBy } from './lists.ts';

type Nodes = readonly TemplateNode[];

const wholeSource = (node: TemplateNode): string => `${node.source}(${node.children.map(wholeSource).join()})`;
const kindOf = (node: TemplateNode): string => `${node.kind} ${node.name}`;

/** Whether `id` is `outer` or lies in it. */
export function isWithin(id: NodeId, outer: NodeId): boolean {
  return id === outer || id.startsWith(`${outer}.`);
}

/** The id that a node has in a later version of its template, if it can still be told apart. */
export function mapNodeId(id: NodeId, before: Nodes, after: Nodes): NodeId | undefined {
  const holder = before.find((node) => isWithin(id, node.id));
  const match = holder && matchAmong(holder, before, after);
  if (!holder || !match) return undefined;
  return holder.id === id ? match.id : mapNodeId(id, holder.children, match.children);
}

/** The name that an attribute has in a later version of its node. One that is renamed keeps its place. */
export function mapAttributeName(name: string, before?: TemplateNode, after?: TemplateNode): string {
  const [old = [], fresh = []] = [before, after].map((node) => node?.attributes.map((attribute) => attribute.name));
  const inItsPlace = fresh[old.indexOf(name)];
  return inItsPlace === undefined || fresh.includes(name) || old.includes(inItsPlace) ? name : inItsPlace;
}

function matchAmong(node: TemplateNode, before: Nodes, after: Nodes): TemplateNode | undefined {
  // The ends that are as they were go first, so that a node that is typed into the twin of another keeps its place.
  const isSame = (index: number): boolean => {
    const [one, other] = [before.at(index), after.at(index)];
    return one !== undefined && other !== undefined && wholeSource(one) === wholeSource(other);
  };
  for (const end of [0, -1]) {
    while (isSame(end)) {
      if (before.at(end) === node) return after.at(end);
      [before, after] = [before.toSpliced(end, 1), after.toSpliced(end, 1)];
    }
  }
  // Each test is looser than the last, and is made only on the nodes that the earlier ones left unmatched.
  for (const keyOf of [wholeSource, ({ source }: TemplateNode) => source, kindOf]) {
    const [old, fresh] = [groupBy(before, keyOf), groupBy(after, keyOf)];
    const [twins = [], candidates] = [old.get(keyOf(node)), fresh.get(keyOf(node))];
    const match = candidates?.[twins.indexOf(node)];
    if (match) return match;
    before = [...old].flatMap(([key, group]) => group.slice(fresh.get(key)?.length ?? 0));
    after = [...fresh].flatMap(([key, group]) => group.slice(old.get(key)?.length ?? 0));
  }
  return undefined;
}
