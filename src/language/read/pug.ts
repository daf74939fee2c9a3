/*
 * While someone types, a template seldom parses. Pug's lexer is still the only reader of it: where the lexer stops, the
 * rest of that line is replaced with spaces, and it starts again. So every offset stays true, and one broken line hides
 * nothing on the others. Pug's parser is not asked, since the nesting follows from the lexer's steps.
 */

import { ViewComments } from '../../compiler/parse/view-comments.ts';
import type { TemplateKind } from '../../compiler/tree.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { type Excerpt, positionIn } from '../../diagnostics/position.ts';
import { Names } from '../../editor/edits/pug/syntax/names.ts';
import type { SyntaxNode } from '../../editor/edits/pug/syntax/node.ts';
import { SourceScript } from '../../editor/edits/pug/syntax/script.ts';
import { stepsOf } from '../../editor/edits/pug/syntax/steps.ts';
import { EditableTemplate } from '../../editor/edits/pug/syntax/template.ts';
import type { DataSource } from '../../schema/data.ts';
import type { TextRange } from '../types.ts';
import type { ReadCode } from './code.ts';
import { rangeIn } from './ranges.ts';

/** A text with more broken lines than this is probably not Pug. */
const MOST_SKIPPED = 30;

/** A node of a template, or of a `#[…]` in its text. */
export interface ReadNode {
  readonly node: SyntaxNode;
  /** Its parent. For the first tag of a `#[…]`, that is the parent of the text. */
  readonly parent: SyntaxNode | undefined;
  /** Where offsets of the node stand in the file. */
  range(offset: number, length: number): TextRange;
}

export interface ReadPug {
  readonly kind: TemplateKind;
  readonly nodes: readonly ReadNode[];
  /** Undefined if its JavaScript does not parse. */
  readonly code: ReadCode | undefined;
  /** The stretches of JavaScript in it, as they are written. */
  readonly snippets: readonly string[];
  /** The bodies of its `//- @locals` comments. */
  readonly locals: readonly DataSource[];
  /** Whether all of it could be read. */
  readonly isWhole: boolean;
}

/** Gives undefined if a line has to be skipped that `maySkip` wants to keep. It is given the offsets of that line's rest. */
export function readPug(
  excerpt: Excerpt,
  kind: TemplateKind,
  maySkip: (start: number, end: number) => boolean = () => true,
): ReadPug | undefined {
  let { text } = excerpt;
  for (let skipped = 0; skipped <= MOST_SKIPPED; skipped++) {
    const template = attempt(() => new EditableTemplate(text, kind)).value;
    if (template) return described(template, excerpt, skipped === 0);
    const [start, end] = brokenStretch(text);
    if (start === end || !maySkip(start, end)) break;
    text = text.slice(0, start) + ' '.repeat(end - start) + text.slice(end);
  }
  return undefined;
}

/** From the first character that the lexer could not take, to the end of that line. */
function brokenStretch(text: string): [start: number, end: number] {
  let failed = 0;
  attempt(() =>
    stepsOf(`${text}\n`, (offset) => {
      failed = offset;
    }),
  );
  const start = text.length - text.slice(failed).trimStart().length;
  return [start, `${text}\n`.indexOf('\n', start)];
}

function described(template: EditableTemplate, excerpt: Excerpt, isLexed: boolean): ReadPug {
  const { kind, root, source, steps } = template;
  const placed = (part: EditableTemplate, base: number, outer: SyntaxNode | undefined): ReadNode[] =>
    part.nodes.map((node) => ({
      node,
      parent: node.parent === part.root ? outer : node.parent,
      range: (offset, length) => rangeIn(excerpt, base + offset, length),
    }));
  const script = attempt(() => new SourceScript(root, source, false)).value;
  const inline: { end: number; nodes: ReadNode[] }[] = [];
  for (const tag of script?.inlineTags ?? []) {
    const text = inline.findLast(({ end }) => tag.start < end)?.nodes.at(-1)?.node ?? tag.node;
    const nodes = attempt(() => placed(new EditableTemplate(source.slice(tag), kind), tag.start, text.parent)).value;
    inline.push({ end: tag.end, nodes: nodes ?? [] });
  }
  const names = script && Names.of(template);
  const comments = new ViewComments();
  comments.noteTokens(
    steps.flatMap(({ tokens }) => tokens),
    undefined,
  );
  return {
    kind,
    nodes: [...placed(template, 0, root), ...inline.flatMap(({ nodes }) => nodes)],
    code: names && codeOf(names, excerpt),
    snippets: script?.segments.map((segment) => source.slice(segment)) ?? [],
    locals: comments.locals.map(({ line, text }) => ({ text, start: positionIn(excerpt, line, 1), language: 'yaml' })),
    isWhole: isLexed && names !== undefined,
  };
}

function codeOf(names: Names, excerpt: Excerpt): ReadCode {
  return {
    program: names.program,
    rangeOf({ start, end }) {
      const segment = names.segmentAt(start);
      if (!segment || segment.start === segment.end) return undefined;
      return rangeIn(excerpt, start - segment.offset + segment.start, end - start);
    },
  };
}
