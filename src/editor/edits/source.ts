const BOM = '\uFEFF';

interface Line {
  readonly text: string;
  /** Empty for the last. */
  readonly ending: string;
}

/** `typed`, as a file that was `original` should hold it: with its BOM, and each line that stays with its own ending. */
export function withSource(original: string, typed: string): string {
  const bom = original.startsWith(BOM) ? BOM : '';
  const old = linesOf(original.slice(bom.length));
  const lines = linesOf(typed);
  const shorter = Math.min(old.length, lines.length);
  let head = 0;
  while (head < shorter && old[head]?.text === lines[head]?.text) head++;
  let tail = 0;
  while (tail < shorter - head && old.at(-1 - tail)?.text === lines.at(-1 - tail)?.text) tail++;

  const between = new Map<string, Line[]>();
  for (const line of old.slice(head, old.length - tail).reverse()) {
    if (!between.get(line.text)?.push(line)) between.set(line.text, [line]);
  }
  const originalOf = ({ text }: Line, index: number): Line | undefined => {
    if (index < head) return old[index];
    return index >= lines.length - tail ? old.at(index - lines.length) : between.get(text)?.pop();
  };

  const usual = usualEnding(old);
  let result = bom;
  let previous = '';
  for (const [index, line] of lines.entries()) {
    const ending = line.ending && (originalOf(line, index)?.ending || usual);
    // A lone CR and the LF of an empty line would read as one break.
    previous = previous === '\r' && line.text === '' && ending === '\n' ? '\r' : ending;
    result += line.text + previous;
  }
  return result;
}

function linesOf(text: string): Line[] {
  const parts = text.split(/(\r\n|\r|\n)/);
  return parts.flatMap((part, index) => (index % 2 === 0 ? { text: part, ending: parts[index + 1] ?? '' } : []));
}

function usualEnding(lines: readonly Line[]): string {
  const count = (ending: string): number => lines.filter((line) => line.ending === ending).length;
  return ['\n', '\r\n', '\r'].reduce((best, ending) => (count(ending) > count(best) ? ending : best));
}
