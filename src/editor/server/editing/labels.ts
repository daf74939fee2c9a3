import type { Edit } from '../../protocol/api.ts';
import type { CatalogueEntry } from '../catalogue/index.ts';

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

/** What the undo button says of a step. */
export function labelOf([first]: readonly Edit[], { summary }: CatalogueEntry): string {
  return `${first ? VERBS[first.type] : 'Edit'} in ${summary.name}`;
}
