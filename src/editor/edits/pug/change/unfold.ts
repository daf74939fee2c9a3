import type { NodeId } from '../../../protocol/template.ts';
import { replacement } from '../syntax/source.ts';
import type { EditableTemplate } from '../syntax/template.ts';
import { textAlone } from '../write/text.ts';
import { change } from './change.ts';
import { reindent } from './lines.ts';

/** Puts a node on a line of its own, if it shares its parent's. Ids stay as they are. */
export function standAlone(template: EditableTemplate, id: NodeId): EditableTemplate {
  const node = template.node(id);
  const { parent, text } = node;
  if (node.stands === 'alone' || !parent) return template;

  const isInline = node.stands === 'inline';
  const outer = template.indentOf(parent);
  const indent = isInline ? template.indentWithin(parent) : outer + template.habits.indent;
  if (text && (isInline || text.form === 'plain')) {
    const lines = text.lines.length > 0 ? `\n${indent}${textAlone(text, indent)}` : '';
    const splice = replacement({ start: parent.headEnd, end: node.end }, lines);
    return change(template, [splice], lines ? [] : [[node, []]]);
  }
  const opening = replacement({ start: parent.headEnd, end: node.start }, `\n${indent}`);
  return change(template, [opening, ...(isInline ? [] : reindent(template, node, outer, indent))], []);
}

/** Makes room for one more child on a line of its own. */
export function openUp(template: EditableTemplate, id: NodeId): EditableTemplate {
  const [first, second] = template.node(id).children;
  // Text on the line of a tag that already has children can stay there.
  return first && !second ? standAlone(template, first.id) : template;
}
