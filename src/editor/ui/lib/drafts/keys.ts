/*
 * A draft is found by its setting's key, so a key must stand for the same thing in every version of a file. A node's id
 * and an attribute's name do not. Each therefore gets a key when it is first shown, and is followed from version to
 * version for as long as it is selected or has a draft.
 */

import type { FileId } from '../../../protocol/files.ts';
import type { NodeId, TemplateNode } from '../../../protocol/template.ts';
import { mapAttributeName, mapNodeId } from '../map-node-id.ts';
import { allNodes, nodeById } from '../nodes.ts';
import { state } from '../state.ts';
import { hasDraft } from './registry.ts';

type Nodes = readonly TemplateNode[];

interface KeyedNode {
  readonly key: string;
  readonly id: NodeId;
  /** The keys of its attributes, by name. */
  readonly attributes: Map<string, string>;
}

const files = new Map<FileId, { nodes: Nodes; keyed: KeyedNode[] }>();
let made = 0;
let lastAsked = '';

function keyedNodes(): KeyedNode[] {
  const { file, nodes = [] } = state.document ?? {};
  if (!file) return [];
  const known = files.get(file.id) ?? { nodes, keyed: [] };
  files.set(file.id, known);
  // A template that is half typed has no nodes, and the keys wait for it to parse again.
  if (known.nodes !== nodes && nodes.length > 0) {
    const inUse = known.keyed.filter(({ key }) => key === lastAsked || hasDraft(key));
    known.keyed = inUse.flatMap((keyed) => followed(keyed, known.nodes, nodes) ?? []);
    known.nodes = nodes;
  }
  return known.keyed;
}

function followed({ key, id, attributes }: KeyedNode, before: Nodes, after: Nodes): KeyedNode | undefined {
  const old = nodeById(id, before);
  const newcomers = () => allNodes(after).filter((node) => mapNodeId(node.id, after, before) === undefined);
  // A node that has no match has gone to another parent, or has another tag in the same place.
  const node =
    nodeById(mapNodeId(id, before, after), after) ??
    newcomers().find(({ source }) => source === old?.source) ??
    newcomers().find((other) => other.id === id);
  const renamed = [...attributes].map(([name, itsKey]) => [mapAttributeName(name, old, node), itsKey] as const);
  return node && { key, id: node.id, attributes: new Map(renamed) };
}

function keyedOf({ id }: TemplateNode): KeyedNode {
  const all = keyedNodes();
  const keyed = all.find((other) => other.id === id) ?? { key: `node-${++made}`, id, attributes: new Map() };
  if (!all.includes(keyed)) all.push(keyed);
  lastAsked = keyed.key;
  return keyed;
}

export const nodeKey = (node: TemplateNode): string => keyedOf(node).key;

/** The key of a setting of a node of the open file. */
export const keyIn = (node: TemplateNode, part: string): string => `${nodeKey(node)} ${part}`;

/** The node of the open file that a key, or the key of one of its settings, stands for. */
export function nodeWithKey(key: string): TemplateNode | undefined {
  return nodeById(keyedNodes().find((keyed) => `${key} `.startsWith(`${keyed.key} `))?.id);
}

/** The keys of a node's attributes, by name. The caller moves one whose attribute is renamed before it is written. */
export const attributeKeys = (node: TemplateNode): Map<string, string> => keyedOf(node).attributes;

export function attributeKey(node: TemplateNode, name: string): string {
  const keys = attributeKeys(node);
  const key = keys.get(name) ?? keyIn(node, `attribute-${++made}`);
  keys.set(name, key);
  return key;
}
