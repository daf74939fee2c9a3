import type { TemplateKind } from '../../../compiler/tree.ts';
import { VengeanceError } from '../../../diagnostics/error.ts';
import type { NodeId, TemplateEdit } from '../../protocol/template.ts';
import { refuse } from '../refuse.ts';
import { renameAttribute, setAttribute, setClasses } from './change/attributes.ts';
import { withBreaksOf } from './change/breaks.ts';
import { setContent } from './change/content.ts';
import { setCode, setTag } from './change/heads.ts';
import { duplicate, insert, move, remove, type StructureResult, wrap } from './change/structure.ts';
import { openTemplate, refuseLostNames, refuseNewFault } from './check.ts';
import { siblingsOf } from './syntax/runs.ts';
import { type EditableTemplate, shownId } from './syntax/template.ts';

export interface Edited {
  readonly text: string;
  /** The node that was made or changed; after a removal, its neighbour. */
  readonly select?: NodeId | undefined;
  /** The last of its siblings, if several were moved or made. */
  readonly selectEnd?: NodeId | undefined;
}

/** Makes one edit, and keeps every other byte. Throws `EDIT_REFUSED` if that cannot be done safely. */
export function editTemplate(text: string, kind: TemplateKind, edit: TemplateEdit): Edited {
  const before = openForEditing(text, kind);
  const { template, node, count = 1 } = outcomeOf(before, edit);
  if (template !== before) {
    refuseNewFault(before, template);
    if (edit.type === 'move' || edit.type === 'remove') refuseLostNames(before, template);
    if (edit.type === 'wrap') refuseLostNames(before, template, node);
  }
  const { saved } = (edit.type === 'setContent' ? template : withBreaksOf(before, template)).source;
  const siblings = siblingsOf(node);
  const selectEnd =
    'last' in edit && edit.last && count > 1 ? siblings[siblings.indexOf(node) + count - 1]?.id : undefined;
  // A fence's text has no line ending of its own.
  return {
    text: text === '' && kind === 'module' ? saved.replace(/\n$/, '') : saved,
    select: shownId(node),
    selectEnd,
  };
}

export function openForEditing(text: string, kind: TemplateKind): EditableTemplate {
  try {
    return openTemplate(text, kind);
  } catch (error) {
    if (!(error instanceof VengeanceError)) throw error;
    return refuse(
      `Pug cannot read this template: ${VengeanceError.problemOf(error).message}`,
      'Mend it in the code pane first.',
    );
  }
}

function outcomeOf(template: EditableTemplate, edit: TemplateEdit): StructureResult {
  if (edit.type === 'insert') return insert(template, edit.place, edit.node);
  const node = template.node(edit.node);
  const inPlace = (result: EditableTemplate): StructureResult => ({
    template: result,
    node: result.nodeAt(node.start),
  });
  switch (edit.type) {
    case 'move':
      return move(template, edit, edit.place);
    case 'duplicate':
      return duplicate(template, edit);
    case 'remove':
      return remove(template, node.id);
    case 'wrap':
      return wrap(template, edit, edit.wrapper);
    case 'setContent':
      if (node.text && !edit.content) return remove(template, node.id);
      return node.text
        ? nearest(setContent(template, node, edit.content), node.id)
        : inPlace(setContent(template, node, edit.content));
    case 'setAttribute':
      return inPlace(setAttribute(template, node, edit.name, edit.value));
    case 'renameAttribute':
      return inPlace(renameAttribute(template, node, edit.name, edit.to));
    case 'setClasses':
      return inPlace(setClasses(template, node, edit.classes));
    case 'setTag':
      return inPlace(setTag(template, node, edit.name));
    case 'setCode':
      return inPlace(setCode(template, node, edit.code));
  }
}

/** Text that has been emptied away gives the selection to what is before it. */
function nearest(template: EditableTemplate, id: NodeId): StructureResult {
  const parent = template.node(id.split('.').slice(0, -1).join('.'));
  const index = Number(id.split('.').at(-1));
  const [own, previous] = [parent.children[index], parent.children[index - 1]];
  return { template, node: own?.text ? own : (previous ?? parent) };
}
