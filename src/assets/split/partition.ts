// Cuts one page's parts into a few chunks. Parts that are on exactly the same pages make a chunk that all those pages
// can share. The ones that save the most get such a chunk, and the page's other parts are joined. So a page never gets a
// part that it doesn't need, and a part may stand in the chunks of several pages.

import { areStyles, type ChunkPart, sizeOf } from './chunk.ts';

/** Gives the numbers of the pages that have a part. */
export type PagesWith = (part: ChunkPart) => readonly number[];

/** A part of this many characters, such as a library, is kept apart from those that are edited more often. */
const HEAVY = 30_000;
/** Below this, sharing saves less than a request costs, with the bytes that it loses by being compressed alone. */
const LEAST_SHARED = { styles: 500, scripts: 3000 };

/** For scripts, whose order within chunks is of no account. */
export function partitionFreely<Part extends ChunkPart>(
  parts: readonly Part[],
  most: number,
  pagesWith: PagesWith,
): Part[][] {
  const groups = new Map<string, Part[]>();
  for (const part of parts) groups.set(keyOf(part, pagesWith), [...(groups.get(keyOf(part, pagesWith)) ?? []), part]);
  const worthy = byWorth([...groups.values()], pagesWith);
  const apart = worthy.length === groups.size && groups.size <= most ? worthy : worthy.slice(0, most - 1);
  const taken = new Set(apart.flat());
  return [...apart, parts.filter((part) => !taken.has(part))].filter((chunk) => chunk.length > 0);
}

/** For styles. The chunks, one after another, hold the parts in the order given. */
export function partitionInOrder<Part extends ChunkPart>(
  parts: readonly Part[],
  most: number,
  pagesWith: PagesWith,
): Part[][] {
  const keys = parts.map((part) => keyOf(part, pagesWith));
  const between = (cuts: ReadonlySet<number>): Part[][] =>
    [...cuts].sort((a, b) => a - b).flatMap((end, index, all) => (index > 0 ? [parts.slice(all[index - 1], end)] : []));
  const runs = between(
    new Set([...keys.flatMap((key, index) => (key === keys[index - 1] ? [] : index)), parts.length]),
  );
  let cuts = new Set([0, parts.length]);
  for (const run of byWorth(runs, pagesWith)) {
    const start = parts.indexOf(run[0] as Part);
    const more = new Set([...cuts, start, start + run.length]);
    if (more.size - 1 <= most) cuts = more;
  }
  return between(cuts);
}

function keyOf(part: ChunkPart, pagesWith: PagesWith): string {
  return `${sizeOf(part) >= HEAVY} ${pagesWith(part)}`;
}

/** The groups that are worth a request, the best first. Worth counts in powers of two, so few edits change the order. */
function byWorth<Part extends ChunkPart>(groups: readonly Part[][], pagesWith: PagesWith): Part[][] {
  return groups
    .flatMap((group) => {
      const size = group.reduce((sum, part) => sum + sizeOf(part), 0);
      const pages = pagesWith(group[0] as Part).length;
      const isHeavy = sizeOf(group[0] as Part) >= HEAVY;
      const isShared = pages > 1 && size >= LEAST_SHARED[areStyles(group) ? 'styles' : 'scripts'];
      return isHeavy || isShared ? { group, worth: Math.floor(Math.log2(size * pages)) } : [];
    })
    .sort((a, b) => b.worth - a.worth)
    .map(({ group }) => group);
}
