import type { Body, Node } from './tree.ts';

export function bodiesOf(node: Node): Body[] {
  switch (node.kind) {
    case 'if':
    case 'case':
      return node.branches.map((branch) => branch.body ?? []);
    case 'each':
      return [node.body, node.otherwise ?? []];
    case 'call':
      return node.fills.map((fill) => fill.body);
    default:
      return 'body' in node && node.body ? [node.body] : [];
  }
}

/** A copy of a control node, with each of its bodies changed. */
export function mapBodies(node: Node, change: (body: Body) => Body): Node {
  switch (node.kind) {
    case 'if':
      return { ...node, branches: node.branches.map(({ test, body }) => ({ test, body: change(body) })) };
    case 'case':
      return { ...node, branches: node.branches.map(({ test, body }) => ({ test, body: body && change(body) })) };
    case 'each':
      return { ...node, body: change(node.body), otherwise: node.otherwise && change(node.otherwise) };
    default:
      return 'body' in node && node.body ? { ...node, body: change(node.body) } : node;
  }
}

const CONTROL = new Set<Node['kind']>(['if', 'case', 'each', 'eachOf', 'while', 'statement', 'group']);

/** Whether a node prints nothing itself, and only decides if and how often its bodies do. */
export function isControl(node: Node): boolean {
  return CONTROL.has(node.kind);
}

/** Every node at any depth, in the order written. */
export function allNodes(body: Body, found: Node[] = []): Node[] {
  for (const node of body) {
    found.push(node);
    for (const inner of bodiesOf(node)) allNodes(inner, found);
  }
  return found;
}

export function ofKind<Kind extends Node['kind']>(nodes: Body, kind: Kind): Extract<Node, { kind: Kind }>[] {
  return nodes.filter((node): node is Extract<Node, { kind: Kind }> => node.kind === kind);
}

/** Whether a node shows the reader nothing, itself or within. */
/** Whether any of these nodes is the `head` of a page, as an element or as text. */
export function writesHead(nodes: Body): boolean {
  return (
    ofKind(nodes, 'element').some(({ name }) => typeof name === 'string' && name.toLowerCase() === 'head') ||
    ofKind(nodes, 'text').some(({ value }) => /<\/head[\s>]/i.test(value))
  );
}

export function isBlank(node: Node): boolean {
  if (node.kind === 'text') return node.value.trim() === '';
  if (node.kind === 'comment' || node.kind === 'mixin') return true;
  return isControl(node) && bodiesOf(node).every((body) => body.every(isBlank));
}

/** The named blocks, each once. */
export function blockNamesIn(body: Body): string[] {
  return [...new Set(ofKind(allNodes(body), 'group').flatMap(({ blockName }) => blockName ?? []))];
}
