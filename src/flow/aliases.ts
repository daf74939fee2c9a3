import type { FlowNode } from './graph.ts';
import type { Assignment, CallContext, Reach } from './reach.ts';

// The flow graph follows a value forwards only. After `task.owner = user` it knows that `user` is in `task.owner`, but
// not that `$.tasks[0]` is the same object as `task`, so that `$.tasks[0].owner.name` reads the user's name too. The
// render knows, since it has come to that one object by both ways.

/**
 * `objects` lists, for each object, the reaches by which it was found. The function that is returned gives the further
 * reaches through which an assigned value may be read.
 */
export function aliasFinder(objects: readonly (readonly Reach[])[]): (assignment: Assignment) => Reach[] {
  const waysOf = new Map<Reach, Set<Reach>>();
  for (const ways of objects) {
    for (const way of ways) {
      const known = waysOf.get(way) ?? new Set();
      waysOf.set(way, known);
      for (const other of ways) known.add(other);
    }
  }

  const held = new Map<CallContext, Map<FlowNode | undefined, Reach[]>>();
  for (const way of waysOf.keys()) {
    for (const { context, flowNode } of way.holders) {
      const flowNodes = held.get(context) ?? new Map();
      held.set(context, flowNodes.set(flowNode, [...(flowNodes.get(flowNode) ?? []), way]));
    }
  }

  return ({ context, flowNode, path }) => {
    const aliases: Reach[] = [];
    // For `a.b.c = value`, the aliases of `a.b` count, and so do those of `a`.
    for (let member = flowNode, keys = path; member.parent; member = member.parent) {
      keys = [member.key, ...keys];
      const ways = held.get(context)?.get(member.parent) ?? [];
      for (const owner of new Set(ways.flatMap((way) => [...(waysOf.get(way) ?? [])])))
        aliases.push(keys.reduce((reach, key) => reach.member(key), owner));
    }
    return aliases;
  };
}
