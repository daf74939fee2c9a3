import type { Place } from './places.ts';
import type { Assignment, Reach, Realm } from './reach.ts';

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

  const held = new Map<Realm, Map<Place | undefined, Reach[]>>();
  for (const way of waysOf.keys()) {
    for (const { realm, place } of way.holders) {
      const places = held.get(realm) ?? new Map();
      held.set(realm, places.set(place, [...(places.get(place) ?? []), way]));
    }
  }

  return ({ realm, place, path }) => {
    const aliases: Reach[] = [];
    // Whoever holds an object holds those within it too.
    for (let member = place, keys = path; member.parent; member = member.parent) {
      keys = [member.key, ...keys];
      const ways = held.get(realm)?.get(member.parent) ?? [];
      for (const owner of new Set(ways.flatMap((way) => [...(waysOf.get(way) ?? [])])))
        aliases.push(keys.reduce((reach, key) => reach.member(key), owner));
    }
    return aliases;
  };
}
