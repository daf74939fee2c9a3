// Cuts one page's parts into a few chunks. Parts that are on exactly the same pages make a chunk that all those pages
// can share. The ones that save the most get such a chunk, and the page's other parts are joined. So a page never gets a
// part that it doesn't need, and a part may stand in the chunks of several pages.

import { type ChunkPart, sizeOf } from './chunk.ts';

/** The numbers of the pages that have each part. */
export interface PartUsage {
  readonly pages: number;
  pagesWith(part: ChunkPart): readonly number[];
}

/** A part of this many characters, such as a library, is kept apart from those that are edited more often. */
const HEAVY = 30_000;
/** Below this, a request costs more than sharing saves, unless most pages share it. */
const LEAST_SHARED = 2000;

/** For scripts, whose order within chunks is of no account. */
export function partitionFreely<Part extends ChunkPart>(
  parts: readonly Part[],
  most: number,
  usage: PartUsage,
): Part[][] {
  const groups = new Map<string, Part[]>();
  for (const part of parts) groups.set(keyOf(part, usage), [...(groups.get(keyOf(part, usage)) ?? []), part]);
  const worthy = byWorth([...groups.values()], usage);
  const apart = worthy.length === groups.size && groups.size <= most ? worthy : worthy.slice(0, most - 1);
  const taken = new Set(apart.flat());
  return [...apart, parts.filter((part) => !taken.has(part))].filter((chunk) => chunk.length > 0);
}

/** For styles. The chunks, one after another, hold the parts in the order given. */
export function partitionInOrder<Part extends ChunkPart>(
  parts: readonly Part[],
  most: number,
  usage: PartUsage,
): Part[][] {
  const keys = parts.map((part) => keyOf(part, usage));
  const between = (cuts: ReadonlySet<number>): Part[][] =>
    [...cuts].sort((a, b) => a - b).flatMap((end, index, all) => (index > 0 ? [parts.slice(all[index - 1], end)] : []));
  const runs = between(
    new Set([...keys.flatMap((key, index) => (key === keys[index - 1] ? [] : index)), parts.length]),
  );
  let cuts = new Set([0, parts.length]);
  for (const run of byWorth(runs, usage)) {
    const start = parts.indexOf(run[0] as Part);
    const more = new Set([...cuts, start, start + run.length]);
    if (more.size - 1 <= most) cuts = more;
  }
  return between(cuts);
}

function keyOf(part: ChunkPart, usage: PartUsage): string {
  return `${sizeOf(part) >= HEAVY} ${usage.pagesWith(part)}`;
}

/** The groups that are worth a request, the best first. Worth counts in powers of two, so few edits change the order. */
function byWorth<Part extends ChunkPart>(groups: readonly Part[][], usage: PartUsage): Part[][] {
  return groups
    .flatMap((group) => {
      const size = group.reduce((sum, part) => sum + sizeOf(part), 0);
      const pages = usage.pagesWith(group[0] as Part).length;
      const isHeavy = sizeOf(group[0] as Part) >= HEAVY;
      const isShared = pages > 1 && (size >= LEAST_SHARED || pages * 2 >= usage.pages);
      return isHeavy || isShared ? { group, worth: Math.floor(Math.log2(size * pages)) } : [];
    })
    .sort((a, b) => b.worth - a.worth)
    .map(({ group }) => group);
}
