import { applyEdit } from '../../edits/apply.ts';
import type { Edited } from '../../edits/pug/index.ts';
import type { Edit } from '../../protocol/api.ts';
import type { CatalogueEntry } from '../catalogue/index.ts';
import { draftExtraction } from './extract.ts';
import { withNeededArguments } from './new-call.ts';
import type { EditJob } from './pending-files.ts';
import { carryRename } from './rename.ts';

/** Whether it comes from a code pane, whose text is saved even while it does not compile. */
export function isTyped({ type }: Edit): boolean {
  return type === 'setSource' || type === 'setFence';
}

/** Makes the edits in `pending`, in whichever files they reach. Gives what to select afterwards. */
export function draftEdits(job: EditJob, edits: readonly Edit[]): Omit<Edited, 'text'> {
  const { pending, entry, project } = job;
  const { file } = entry.listed;
  let selection = {};
  for (const edit of edits) {
    const subject = project.subjectOf(entry, pending.read(file));
    const edited =
      edit.type === 'extract'
        ? draftExtraction(job, edit)
        : applyEdit(subject, keepingLayout(completed(edit, job), entry));
    pending.write(file, edited.text);
    if (edited.select) selection = { select: edited.select, selectEnd: edited.selectEnd };
    if (edit.type === 'renameField') carryRename(job, edit);
  }
  return selection;
}

function completed<One extends Edit>(edit: One, { project }: EditJob): One {
  return edit.type === 'insert' ? { ...edit, node: withNeededArguments(edit.node, project) } : edit;
}

/** A page that names a block wipes out what its layout has there, unless it appends. */
function keepingLayout<One extends Edit>(edit: One, { summary }: CatalogueEntry): One {
  if (!('place' in edit) || edit.place.block === undefined) return edit;
  return { ...edit, place: { ...edit.place, appends: summary.filledBlocks.includes(edit.place.block) } };
}
