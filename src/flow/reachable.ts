/** `start` and all that `next` leads to from there, nearest first. A set's iterator also visits what is added to it. */
export function reachable<Node>(start: Iterable<Node>, next: (node: Node) => Iterable<Node>): Set<Node> {
  const reached = new Set(start);
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}
