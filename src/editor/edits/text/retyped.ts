import { matchLines } from './compare.ts';
import { bomOf, joinLines, type Line, storedLines, usualEnding } from './endings.ts';

/** `typed`, as a file that was `original` should hold it: with its BOM, and each line that stays with its own ending. */
export function retyped(original: string, typed: string): string {
  const bom = bomOf(original);
  const [before, after] = [storedLines(original.slice(bom.length)), storedLines(typed)];
  const sources = matchLines(textsOf(before), textsOf(after));
  const usual = usualEnding(original);
  const endingAt = (index: number): string => before[sources[index] ?? -1]?.ending || usual;
  return bom + joinLines(after.map(({ text, ending }, index) => ({ text, ending: ending && endingAt(index) })));
}

function textsOf(lines: readonly Line[]): string[] {
  return lines.map(({ text }) => text);
}
