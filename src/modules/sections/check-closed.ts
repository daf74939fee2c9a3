// To Markdown an unclosed fence is no error: it runs on to the end of the file, or to the closing line of a later fence.
// So a fence counts as unclosed here if it has no end, or if its code holds the opening line of another like it. Where a
// fence has swallowed a section's heading and a later one is then left open, the error points at the earlier fence.

import { VengeanceError } from '../../diagnostics/error.ts';
import type { FenceBlock } from '../markdown/fence.ts';
import { type Chapter, fencesIn } from './chapters.ts';
import { sectionTitled } from './titles.ts';

interface Line {
  readonly text: string;
  readonly number: number;
}

export function checkFencesClosed(chapters: readonly Chapter[]): void {
  const fences = chapters.flatMap(({ section, blocks }) => fencesIn(blocks).map((fence) => ({ fence, section })));
  let suspect: (typeof fences)[number] | undefined;

  for (const entry of fences) {
    const { fence } = entry;
    // After a fence that ran into a bare opening line, each closing line opens another: blame the first.
    if (fence.info.text.trim() !== '') suspect = undefined;
    const swallowsSection = swallowedHeading(fence) !== undefined;
    if (!fence.closed || swallowedOpening(fence)) {
      // In documentation, no code is lost unless a section is swallowed.
      if (suspect || entry.section || swallowsSection) throw unclosed((suspect ?? entry).fence);
    }
    suspect = swallowsSection ? (suspect ?? entry) : undefined;
  }
}

function unclosed(fence: FenceBlock): VengeanceError {
  const { marker } = fence;
  const swallowed = swallowedHeading(fence) ?? swallowedOpening(fence);
  const effect = swallowed
    ? `, so it swallows "${swallowed.text.trim().slice(0, 40)}" on line ${swallowed.number}`
    : '';
  const attempt = linesOf(fence).find(({ text }) => /^\s*(?:`{2,}|~{2,}|'{3}|´{3})\s*$|[^`\s]\s?```$/.test(text));
  const hint = attempt && attempt.number < (swallowed?.number ?? Number.POSITIVE_INFINITY);
  return new VengeanceError('UNCLOSED_FENCE', {
    message: `Unclosed fence: this one is not closed after its code${effect}.`,
    fix: [
      hint && `Line ${attempt.number} does not close it.`,
      `End the code with ${marker.slice(0, 20)} on a line of its own, indented as the opening line is.`,
      swallowed && 'If the code itself holds a fence, make the outer one longer.',
    ]
      .filter(Boolean)
      .join(' '),
    at: fence.at,
  });
}

/** A line of the code that reads as the heading of a section. */
function swallowedHeading(fence: FenceBlock): Line | undefined {
  const lines = linesOf(fence);
  return lines.find(({ text }, index) => {
    const isHeading = /^ {0,3}##\s/.test(text) || /^ {0,3}[-=]{2,}\s*$/.test(lines[index + 1]?.text ?? '');
    return isHeading && sectionTitled(text) !== undefined;
  });
}

/** A line of the code that opens a fence like this one. It can't be nested, as its end would end both. */
function swallowedOpening(fence: FenceBlock): Line | undefined {
  return linesOf(fence).find(({ text }) => {
    const marker = /^ {0,3}(`{3,}|~{3,})[ \t]*[a-z][^`]*$/i.exec(text)?.[1];
    return marker?.startsWith(fence.marker);
  });
}

function linesOf({ code }: FenceBlock): Line[] {
  return code.text.split('\n').map((text, index) => ({ text, number: code.start.line + index }));
}
