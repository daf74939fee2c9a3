/** A line as it is stored. Only the last of a file has no ending. */
export interface Line {
  readonly text: string;
  readonly ending: string;
}

/** The byte order mark that a text starts with, or nothing. */
export function bomOf(text: string): string {
  return text.startsWith('\uFEFF') ? '\uFEFF' : '';
}

export function storedLines(text: string): Line[] {
  const parts = text.split(/(\r\n|\r|\n)/);
  return parts.flatMap((part, index) => (index % 2 === 0 ? { text: part, ending: parts[index + 1] ?? '' } : []));
}

export function joinLines(lines: readonly Line[]): string {
  let previous = '';
  const written = lines.map(({ text, ending }) => {
    // A lone CR and the LF of an empty line would read as one break.
    previous = previous === '\r' && text === '' && ending === '\n' ? '\r' : ending;
    return text + previous;
  });
  return written.join('');
}

/** How most of its lines end. */
export function usualEnding(text: string): string {
  const endings = text.match(/\r\n?|\n/g) ?? [];
  const count = (ending: string): number => endings.filter((other) => other === ending).length;
  return ['\n', '\r\n', '\r'].reduce((best, ending) => (count(ending) > count(best) ? ending : best));
}

export function withPlainEndings(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
