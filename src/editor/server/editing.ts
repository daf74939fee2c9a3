import { starterModel, starterModule } from '../../modules/starter.ts';
import { applyEdit } from '../edits/apply.ts';
import type { Api, Edit } from '../protocol/api.ts';
import type { NodeId } from '../protocol/template.ts';
import type { Entry } from './catalogue/index.ts';
import type { Draft } from './draft.ts';
import { newModuleFile, newViewFile } from './new-files.ts';
import type { Project } from './project.ts';

const VERBS: Record<Edit['type'], string> = {
  insert: 'Insert',
  move: 'Move',
  duplicate: 'Duplicate',
  remove: 'Delete',
  wrap: 'Wrap',
  setContent: 'Edit text',
  setAttribute: 'Set an attribute',
  renameAttribute: 'Rename an attribute',
  setClasses: 'Change classes',
  setTag: 'Change a tag',
  setCode: 'Edit code',
  extract: 'Extract a module',
  addField: 'Add a field',
  removeField: 'Delete a field',
  renameField: 'Rename a field',
  moveField: 'Move a field',
  setFieldType: 'Change a type',
  setFieldOptional: 'Change a field',
  setKeyword: 'Change a field',
  setFence: 'Edit code',
  setDescription: 'Edit the description',
  setStyle: 'Change a style',
  setDefault: 'Change a default',
  setSource: 'Edit code',
};

export function labelOf([first]: readonly Edit[], { summary }: Entry): string {
  return `${first ? VERBS[first.type] : 'Edit'} in ${summary.name}`;
}

/** Whether it comes from a code pane, whose text is saved even while it does not compile. */
export function isTyped({ type }: Edit): boolean {
  return type === 'setSource' || type === 'setFence';
}

/** Gives the node to select afterwards. */
export function draftEdits(draft: Draft, entry: Entry, edits: readonly Edit[], project: Project): NodeId | undefined {
  const { file: filename, kind } = entry.listed;
  let select: NodeId | undefined;
  for (const edit of edits) {
    if (edit.type === 'extract') continue;
    const subject = {
      filename,
      text: draft.read(filename),
      isMarkdown: kind === 'markdown',
      kind: project.templateKind(entry),
    };
    const edited = applyEdit(subject, edit);
    draft.write(filename, edited.text);
    select = edited.select ?? select;
  }
  return select;
}

/** Gives the new file's path. */
export function draftNewFile(draft: Draft, { kind, name }: Parameters<Api['create']>[0], { site }: Project): string {
  const file = (kind === 'view' ? newViewFile : newModuleFile)(name, site.context);
  draft.create(file, kind === 'view' ? '' : (kind === 'model' ? starterModel : starterModule)(name));
  return file;
}
