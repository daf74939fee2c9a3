import type { Problem } from '../../diagnostics/error.ts';
import type { Position, SourceFile } from '../../diagnostics/position.ts';
import { removeComments } from './comments.ts';
import { type FenceBlock, readFence } from './fence.ts';
import { blankFrontMatter, fenceInFrontMatter } from './front-matter.ts';
import { blockParser } from './parser.ts';

export interface HeadingBlock {
  readonly kind: 'heading';
  readonly at: Position;
  readonly title: string;
  readonly level: number;
  /** An `unspaced` one, `##Title`, is no heading to Markdown, but was meant as one. */
  readonly form: 'hashes' | 'underlined' | 'unspaced';
  /** What an underlined heading's text looks like. Under anything but a `title`, the line was likely meant as a rule. */
  readonly underlines?: 'title' | 'sentence' | 'markup';
  /** Whether the underline has three marks or fewer, as a rule usually has. */
  readonly isShortLine?: boolean;
}

/** Prose, code marked by indentation, or a fence indented so far that Markdown takes it for one of those. */
export interface TextBlock {
  readonly kind: 'prose' | 'indented-code' | 'indented-fence';
  readonly at: Position;
}

export type Block = HeadingBlock | FenceBlock | TextBlock;

export interface MarkdownBlocks {
  readonly blocks: readonly Block[];
  /** The file's lines, without front matter and comments. */
  readonly lines: readonly string[];
  /** Each tells of a comment or of front matter that hides a fence, perhaps by accident. */
  readonly warnings: readonly Problem[];
}

const parse = blockParser();

/** More words than this make a sentence. */
const LONGEST_TITLE = 5;

/** Pasted text brings these characters along. They look like a space or like nothing, and would undo a heading or a fence. */
const ODD_SPACES = /[\u00A0\u2000-\u200B\u202F\u2060\u3000\uFEFF]/g;

/** The headings, fences and prose of a Markdown file, in order, with lists and quotes flattened. */
export function readBlocks(file: SourceFile): MarkdownBlocks {
  const body = blankFrontMatter(`${file.text}\n`);
  const { text, warnings } = removeComments(body, file);
  const lines = text.split('\n');
  const tokens = parse(text.replace(ODD_SPACES, ' '));
  const startOfLine = (index: number): Position => {
    return { file, line: index + 1, column: Math.max(0, lines[index]?.search(/\S/) ?? 0) + 1 };
  };

  const blocks: Block[] = [];
  let quoteDepth = 0;
  for (const [index, token] of tokens.entries()) {
    if (token.tag === 'blockquote') quoteDepth += token.nesting;
    const [first = 0] = token.map ?? [];
    const parent = tokens[index - 1];

    if (token.type === 'fence') {
      blocks.push(readFence(token, lines, quoteDepth, file));
    } else if (token.type === 'code_block') {
      blocks.push({ kind: startsFence(token.content) ? 'indented-fence' : 'indented-code', at: startOfLine(first) });
    } else if (token.type === 'inline' && parent) {
      const inline = token.content.split('\n');
      // Markdown underlines a whole paragraph, but its author means the last line. A quoted heading is prose.
      const title = parent.type === 'heading_open' && quoteDepth === 0 ? inline.pop() : undefined;
      for (const [offset, line] of inline.entries()) blocks.push(lineOfProse(line, startOfLine(first + offset)));
      if (title === undefined) continue;
      const form = parent.markup.startsWith('#') ? 'hashes' : 'underlined';
      const level = Number(parent.tag.slice(1));
      const last = first + inline.length;
      const underline = form === 'underlined' && {
        underlines: underlinedText([...inline, title]),
        isShortLine: !/[-=]{4}/.test(lines[last + 1] ?? ''),
      };
      blocks.push({ kind: 'heading', title, level, form, at: startOfLine(last), ...underline });
    }
  }
  return { blocks, lines, warnings: [...fenceInFrontMatter(body, file), ...warnings] };
}

function underlinedText(paragraph: readonly string[]): NonNullable<HeadingBlock['underlines']> {
  const last = paragraph.at(-1)?.trim() ?? '';
  const isTable = paragraph.some((line) => /^[\s|:-]+$/.test(line) && line.includes('|') && line.includes('-'));
  const isDefinition = /^\[[^\]]+\]:/.test(last);
  const isImage = /^\[?!\[.*[)\]]$/.test(last);
  const isTags = /^(?:<[^<>]*>\s*)+$/.test(last);
  if (isTable || isDefinition || isImage || isTags) return 'markup';
  return paragraph.length > 1 || /[.,;:!?…>|][)*_`"']*$/.test(last) || last.split(/\s+/).length > LONGEST_TITLE
    ? 'sentence'
    : 'title';
}

function lineOfProse(line: string, at: Position): Block {
  const hashes = /^#{1,6}(?=[^#\s])/.exec(line)?.[0];
  if (hashes) return { kind: 'heading', title: line.slice(hashes.length), level: hashes.length, form: 'unspaced', at };
  return { kind: startsFence(line) ? 'indented-fence' : 'prose', at };
}

function startsFence(text: string): boolean {
  return /^[ \t]*(?:`{3,}[^`\n]*(?:\n|$)|~{3,})/.test(text);
}
