import type { FlowNode } from './graph.ts';
import type { Assignment, CallContext, Reach } from './reach.ts';

/**
 * The graph follows a value forwards only, so it can't tell who else holds an object that code assigns into.
 * `objects` has, for each one, all the ways that it is reached. The result gives how an assigned value may be read.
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
    // Whoever holds an object holds those within it too.
    for (let member = flowNode, keys = path; member.parent; member = member.parent) {
      keys = [member.key, ...keys];
      const ways = held.get(context)?.get(member.parent) ?? [];
      for (const owner of new Set(ways.flatMap((way) => [...(waysOf.get(way) ?? [])])))
        aliases.push(keys.reduce((reach, key) => reach.member(key), owner));
    }
    return aliases;
  };
}
