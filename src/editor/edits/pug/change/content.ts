import type { Content } from '../../../protocol/template.ts';
import { refuse } from '../../refuse.ts';
import { called, holdsRawText, isTag, type SyntaxNode, soleText } from '../syntax/node.ts';
import { siblingsOf } from '../syntax/runs.ts';
import { insertion, replacement, type Splice } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { isEmptyElement } from '../syntax/void.ts';
import { planText, textAfterTag, textAlone } from '../write/text.ts';
import { change } from './change.ts';
import { refuseChildren } from './rules.ts';
import { removeRun } from './structure.ts';
import { standAlone } from './unfold.ts';

export function setContent(template: EditableTemplate, node: SyntaxNode, given: Content | null): EditableTemplate {
  const old = node.text ? node : soleText(node);
  const tag = node.text ? node.parent : node;
  if (!tag || (!node.text && !isTag(node))) refuse(`${called(node)} has no text.`, 'Select an element or a text.');
  if (!old && node.children.length > 0) {
    refuse(`${called(node)} holds more than text.`, 'Select the text inside it, or remove its children first.');
  }
  const isSole = !old || soleText(tag) === old;
  // A text node that is emptied while someone types must stay, or its id would pass to its neighbour.
  const content = isSole && given && 'literal' in given && given.literal === '' ? null : given;
  if (!content) return old ? removeRun(template, [old]) : template;
  if (JSON.stringify(content) === JSON.stringify(old?.content)) return template;
  if (!old && isEmptyElement(tag)) refuseChildren(tag);

  const { source, habits } = template;
  const quote = (old?.text?.form === 'escaped' && /^['"]/.exec(old.text.lines[0] ?? '')?.[0]) || habits.quote;
  const planned = planText(content, { quote, isRaw: holdsRawText(tag), ...(old && { old }) });
  const indent = old?.text?.form === 'dot' ? dotIndent(template, old) : template.indentWithin(tag);
  if (!old) {
    const splice = replacement({ start: tag.headEnd, end: source.lineEnd(tag.headEnd) }, textAfterTag(planned, indent));
    return change(template, [splice], [[tag, [{ ...tag, children: [planned.abstractNode] }]]]);
  }

  if (old.children.length > 0 && planned.form !== 'html') {
    refuse(
      'This line of HTML has children, so it must stay one line that starts with `<`.',
      'Move its children out first.',
    );
  }
  const meant = [[old, [{ ...planned.abstractNode, children: old.children }]]] as const;
  if (old.stands === 'alone') {
    const text = planned.form === 'dot' ? textAfterTag(planned, indent) : textAlone(planned, template.indentOf(old));
    const apart = planned.form === 'plain' ? partingsOf(template, old) : [];
    return change(template, [replacement({ start: old.start, end: old.headEnd }, text), ...apart], meant);
  }
  if (isSole) {
    const range = { start: tag.headEnd, end: old.end };
    return change(template, [replacement(range, textAfterTag(planned, indent))], meant);
  }
  const staysInline = old.stands === 'inline' && planned.lines.length === 1 && planned.form !== 'html';
  if (staysInline) return change(template, [replacement(old, textAfterTag(planned, indent))], meant);
  const unfolded = standAlone(template, old.id);
  return setContent(unfolded, unfolded.node(old.id), content);
}

/** The blank lines that keep a node apart from the plain text above and below it. */
function partingsOf({ source }: EditableTemplate, node: SyntaxNode): Splice[] {
  const { start, end } = source.lines(node);
  const texts = siblingsOf(node).filter(({ text }) => text?.form === 'plain');
  const edges = texts.map((text) => source.lines(text));
  return edges.flatMap((lines) =>
    lines.end === start ? insertion(start, '\n') : lines.start === end ? insertion(end, '\n') : [],
  );
}

function dotIndent(template: EditableTemplate, { end, text, ...node }: SyntaxNode): string {
  const last = text?.lines.at(-1);
  if (last === undefined) return template.indentOf({ end, ...node }) + template.habits.indent;
  return template.source.text.slice(template.source.lineStart(end), end - last.length);
}
