const LONGEST_NAME = 100;

/** The candidate that `name` is most likely a misspelling of, if one is near. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  let best: string | undefined;
  let limit = Math.min(3, Math.max(1, Math.floor(name.length / 3))) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= limit) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < limit) [best, limit] = [candidate, distance];
  }
  return best;
}

/** "Did you mean `x`?", or nothing when no candidate is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const all = [...candidates];
  const twin = all.find((candidate) => candidate !== name && candidate.normalize() === name.normalize());
  // macOS often stores an accent apart from its letter, and a keyboard types the two as one.
  if (twin) return `\`${twin}\` looks the same, but its accents are encoded another way. Copy that name, or rename it.`;
  const match = nearest(name, all);
  return match === undefined ? undefined : `Did you mean \`${match}\`?`;
}

/** Levenshtein distance, with a swap of neighbours counted as one edit. */
export function editDistance(a: string, b: string): number {
  const cell = (row: number[], index: number): number => row[index] ?? Number.POSITIVE_INFINITY;
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = cell(above, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? cell(twoAbove, j - 2) + 1 : replaced;
      row.push(Math.min(replaced, swapped, cell(above, j) + 1, cell(row, j - 1) + 1));
    }
    [twoAbove, above] = [above, row];
  }
  return cell(above, b.length);
}
