import { ifSound } from '../../../diagnostics/outcome.ts';
import { commentsIn } from '../../../modules/markdown/comments.ts';
import { blankFrontMatter } from '../../../modules/markdown/front-matter.ts';
import { parseModule } from '../../../modules/read.ts';
import { refuse } from '../refuse.ts';
import { commonEnds } from '../text/compare.ts';
import { withPlainEndings } from '../text/endings.ts';
import { Lines } from '../text/lines.ts';
import { editableLayout, layoutOf, type MarkdownLayout } from './layout.ts';

/** The lines between the front matter and the first second-level heading. */
interface Introduction {
  readonly firstLine: number;
  readonly lines: readonly string[];
  /** The offset in those lines, joined, of each character of the description. Comments make the gaps. */
  readonly offsets: readonly number[];
  readonly description: string;
}

const LEAD = String.raw`^((?:[\s>\u200B\u2060]|[-*+]\s|\d+[.)]\s)*?)`;
const HEADING = new RegExp(String.raw`${LEAD}(##(?!#)|[-=]+\s*$|\+\+\+)`);
const FENCE = new RegExp(`${LEAD}(\`{3}|~{3})`);

/** Each is tried if the one before would change the module. A backslash makes Markdown show a mark as text. */
const ESCAPES: readonly ((line: string) => string)[] = [
  (line) => line,
  (line) => line.replace(HEADING, '$1\\$2').replace(/(?<!\\)((?:\\\\)*)<!--/g, '$1\\<!--'),
  (line) => line.replace(FENCE, '$1\\$2'),
];

export function descriptionOf(layout: MarkdownLayout): string {
  return introductionOf(layout).description;
}

export function setDescription(text: string, filename: string, description: string): string {
  const layout = editableLayout(text, filename);
  const introduction = introductionOf(layout);
  const wasModule = ifSound(() => parseModule(layout.file)) !== undefined;
  let wanted = withPlainEndings(description).trim();
  for (const escapeLine of ESCAPES) {
    wanted = wanted.split('\n').map(escapeLine).join('\n');
    if (wanted === introduction.description) return text;
    const written = rewritten(introduction, wanted);
    const lines = written.trim() === '' ? [] : written.split('\n');
    const result = new Lines(text).rewrite(introduction.firstLine, introduction.lines, lines).toString();
    const after = ifSound(() => layoutOf(result, filename));
    if (!after || descriptionOf(after) !== wanted || sectionsOf(after) !== sectionsOf(layout)) continue;
    if (!wasModule || ifSound(() => parseModule(after.file))) return result;
  }
  refuse('This description would change how the rest of the file is read.', 'Leave out its headings and fences.');
}

function sectionsOf({ chapters, fences }: MarkdownLayout): string {
  return JSON.stringify([chapters.flatMap(({ section }) => section ?? []), fences.map(({ view }) => view.text)]);
}

function introductionOf({ file, chapters }: MarkdownLayout): Introduction {
  const heading = chapters.find(({ heading, section }) => section ?? heading?.level === 2)?.heading;
  const all = file.text.split('\n');
  const withoutFrontMatter = blankFrontMatter(file.text).split('\n');
  const firstLine = all.findLastIndex((line, index) => line !== withoutFrontMatter[index]) + 1;
  const lines = all.slice(firstLine, heading && heading.at.line - 1);
  const text = lines.join('\n');

  const hidden = new Uint8Array(text.length);
  for (const [start, end] of commentsIn(`${text}\n`, file)) hidden.fill(1, start, end);
  const shown = [...hidden.keys()].filter((offset) => !hidden[offset]);
  const isInk = (offset: number): boolean => text.charAt(offset).trim() !== '';
  const offsets = shown.slice(Math.max(0, shown.findIndex(isInk)), shown.findLastIndex(isInk) + 1);
  return { firstLine, lines, offsets, description: offsets.map((offset) => text[offset]).join('') };
}

/** The introduction with the stretch that differs replaced. The comments in that stretch stay, at its end. */
function rewritten({ firstLine, lines, offsets, description }: Introduction, wanted: string): string {
  const text = lines.join('\n');
  if (description === '') {
    const above = text.trimEnd();
    return `${above ? `${above}\n\n` : firstLine > 0 ? '\n' : ''}${wanted}\n`;
  }
  const [head, tail] = commonEnds(description, wanted);
  const removed = offsets.slice(head, offsets.length - tail);
  const start = removed[0] ?? (head > 0 ? (offsets[head - 1] ?? 0) + 1 : (offsets[0] ?? 0));
  const gone = new Set(removed);
  const characters = text.slice(start).split('');
  const rest = characters.filter((_, index) => !gone.has(start + index)).join('');
  const above = text.slice(0, start) + wanted.slice(head, wanted.length - tail);
  // At the end of an indented line or of a fence, a comment would be taken for code.
  const needsBreak = tail === 0 && /^ *<!--/.test(rest) && /(?:^|\n)(?:[ \t>]|```|~~~).*$/.test(above);
  return above + (needsBreak ? '\n\n' : '') + rest;
}
