import { Interfaces } from '../../../language/interfaces.ts';
import { carryRename as carry } from '../../../language/rename/attribute.ts';
import type { FieldEdit } from '../../protocol/module.ts';
import type { EditJob } from './pending-files.ts';

/** When one of a module's own Attributes is renamed, renames it wherever it is read, passed or given a value. */
export function carryRename({ pending, entry, project }: EditJob, edit: FieldEdit & { type: 'renameField' }): void {
  const [from, inner] = edit.path;
  const to = edit.name;
  if (entry.summary.kind !== 'module' || from === undefined || inner !== undefined || from === to) return;
  const rewrite = (file: string, change: (text: string) => string): void =>
    pending.rewrite(file, `\`${from}\` cannot be renamed in ${project.catalogue.shownPath(file)}.`, change);
  carry({ file: entry.listed.file, from, to }, { rewrite }, new Interfaces(project.language.index));
}
