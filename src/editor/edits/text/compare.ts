/** For each line of `after`, the index of the line of `before` that it is, if any. A moved line is found too. */
export function matchLines(before: readonly string[], after: readonly string[]): (number | undefined)[] {
  const [head, tail] = commonEnds(before, after);
  const unused = new Map<string, number[]>();
  for (let index = before.length - tail - 1; index >= head; index--) {
    const line = before[index] ?? '';
    if (!unused.get(line)?.push(index)) unused.set(line, [index]);
  }
  return after.map((line, index) => {
    if (index < head) return index;
    return index < after.length - tail ? unused.get(line)?.pop() : index + before.length - after.length;
  });
}

/** How much two sequences share at their start, and of the rest at their end. */
export function commonEnds(before: ArrayLike<string>, after: ArrayLike<string>): [head: number, tail: number] {
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before[head] === after[head]) head++;
  while (head + tail < shortest && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return [head, tail];
}
