import { full } from 'acorn-walk';
import { tryExpression } from '../../../../compiler/javascript.ts';
import type { Span } from '../../text/splice.ts';
import { type SyntaxNode, within } from '../syntax/node.ts';
import { insertion, replacement, type Splice } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';

/** Changes the indentation of each line that starts in `range`, but for lines that start inside a string. */
export function reindent(template: EditableTemplate, range: Span, from: string, to: string): Splice[] {
  const { source } = template;
  const touched = within(template.root.children).filter(({ start, end }) => start < range.end && end > range.start);
  const strings = touched.flatMap(stringsIn);
  const splices: Splice[] = [];
  const first = source.lineStart(range.start) === range.start ? range.start : source.lineEnd(range.start) + 1;
  for (let start = first; start < range.end; start = source.lineEnd(start) + 1) {
    const line = source.text.slice(start, source.lineEnd(start));
    if (line === '' || strings.some((string) => string.start < start && start <= string.end)) continue;
    if (line.startsWith(from)) splices.push(replacement({ start, end: start + from.length }, to));
    else if (line.trim() === '') splices.push(replacement({ start, end: start + line.length }, ''));
  }
  return from === to ? [] : splices;
}

/** The strings of a node's attributes and arguments that may span lines. */
function stringsIn(node: SyntaxNode): Span[] {
  const values = node.attributes.map(({ code = '', end }) => ({ code, end }));
  const lists = node.steps.flatMap(({ first, end }) => {
    const code = first.type === '&attributes' ? String(first.val) : first.type === 'call' && first.args;
    return code ? { code, end: end - 1 } : [];
  });
  const ranges: Span[] = [];
  for (const { code, end } of [...values, ...lists]) {
    const tree = code.includes('\n') ? tryExpression(`[${code}]`) : undefined;
    const base = end - code.length - 1;
    if (!tree) continue;
    full(tree, (part) => {
      const strings = part.type === 'TemplateLiteral' ? part.quasis : part.type === 'Literal' ? [part] : [];
      for (const string of strings) ranges.push({ start: base + string.start, end: base + string.end });
    });
  }
  return ranges;
}

/** The whole lines of a range, at another indentation. */
export function linesAt(template: EditableTemplate, range: Span, indent: string): string {
  const { source } = template;
  const lines = source.lines(range);
  let text = '';
  let offset = lines.start;
  for (const splice of [...reindent(template, lines, source.indentAt(range.start), indent), insertion(lines.end, '')]) {
    text += source.text.slice(offset, splice.start) + splice.text;
    offset = splice.end;
  }
  return text;
}

/** All of a fragment, at an indentation. */
export function fragmentAt(fragment: EditableTemplate, indent: string): string {
  return linesAt(fragment, { start: 0, end: fragment.root.end }, indent);
}
