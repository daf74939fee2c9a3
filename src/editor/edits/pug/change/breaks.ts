import { isBlock } from '../../../../html/content-model.ts';
import { holdsRawText, isSilentComment, lineage, type SyntaxNode, within } from '../syntax/node.ts';
import { insertion, type Splice } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';

const KEEPER = '//- Keeps the line break above.\n';

/**
 * Pug prints each blank line under a block of text, so this puts back those that an edit has taken from it. At the end of a
 * file they count only if a line follows. A comment is added for that where a reader could tell, and for nodes that are
 * `extracted`, which must print exactly what they did.
 */
export function withBreaksOf(
  before: EditableTemplate,
  after: EditableTemplate,
  extracted?: readonly SyntaxNode[],
): EditableTemplate {
  const unmatched = (extracted ? within(extracted) : before.nodes).filter(printsBlock);
  const splices = after.nodes.filter(printsBlock).flatMap((node): Splice[] => {
    const index = unmatched.findIndex((old) => wordsOf(before, old) === wordsOf(after, node));
    const [old] = index < 0 ? [] : unmatched.splice(index, 1);
    if (!old) return [];
    const [had, has] = [blanksUnder(before, old), blanksUnder(after, node)];
    if (had.isLast || had.count === 0) return [];
    const lost = '\n'.repeat(Math.max(0, had.count - has.count));
    if (!has.isLast) return lost ? [insertion(has.end, lost)] : [];
    return extracted || showsBreaks(node) ? [insertion(has.end, lost + KEEPER)] : [];
  });
  return splices.length > 0 ? after.like(after.source.with(splices)) : after;
}

/** Dot text, a filter's text, or that of a comment that is printed. */
function printsBlock(node: SyntaxNode): boolean {
  const hasBlock = node.steps.some(({ tokens }) => tokens.some(({ type }) => type === 'start-pipeless-text'));
  return hasBlock && node.kind !== 'code' && !isSilentComment(node);
}

/** What tells a block from others, wherever it stands. */
function wordsOf({ source }: EditableTemplate, node: SyntaxNode): string {
  return source.slice(node).replace(/\s/g, '');
}

function blanksUnder({ source }: EditableTemplate, node: SyntaxNode): { count: number; end: number; isLast: boolean } {
  const start = source.lines(node).end;
  const [blanks = ''] = /^(?:[ \t]*\n)*/.exec(source.text.slice(start)) ?? [];
  const end = start + blanks.length;
  return { count: blanks.split('\n').length - 1, end, isLast: end === source.text.length };
}

function showsBreaks({ parent, text }: SyntaxNode): boolean {
  const names = lineage(parent).flatMap(({ kind, name }) => (kind === 'element' ? name : []));
  return names.includes('pre') || !(!text || holdsRawText(parent) || isBlock(names[0] ?? ''));
}
