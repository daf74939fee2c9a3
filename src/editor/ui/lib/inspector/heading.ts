import type { OpenDocument } from '../../../protocol/api.ts';
import type { FileEntry } from '../../../protocol/files.ts';
import type { NodeKind, TemplateNode } from '../../../protocol/template.ts';
import { builtInOf, fileById, labelOf } from '../nodes.ts';

export const KIND_NAMES: Record<NodeKind, string> = {
  element: 'Element',
  module: 'Module',
  slot: 'Slot',
  text: 'Text',
  code: 'Code',
  if: 'Condition',
  else: 'Condition',
  each: 'Loop',
  while: 'Loop',
  case: 'Case',
  when: 'Case',
  mixin: 'Mixin',
  mixinCall: 'Mixin call',
  block: 'Block',
  extends: 'Layout',
  include: 'Include',
  doctype: 'Doctype',
  comment: 'Comment',
  filter: 'Filter',
  other: 'Pug',
};

const FILE_KINDS: Record<FileEntry['kind'], string> = {
  view: 'View',
  module: 'Module',
  model: 'Model',
  partial: 'Partial',
};

/** What the inspector is about, and where that is written. */
export function headingOf({ file }: OpenDocument, node: TemplateNode | undefined) {
  if (!node) return { title: file.name, kind: FILE_KINDS[file.kind], place: file.path, line: 1 };
  const { line, column } = node;
  const place = `${file.path}:${line}`;
  return {
    isNode: true,
    title: labelOf(node),
    kind: builtInOf(node) ? 'Built in' : KIND_NAMES[node.kind],
    place,
    line,
    column,
    leadsTo: fileById(node.leadsTo),
  };
}
