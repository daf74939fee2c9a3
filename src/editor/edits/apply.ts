import type { TemplateKind } from '../../compiler/tree.ts';
import type { Edit } from '../protocol/api.ts';
import type { ExtractEdit } from '../protocol/template.ts';
import { editModule, withinFence } from './module/index.ts';
import { type Edited, editTemplate } from './pug/index.ts';
import { refuse } from './refuse.ts';
import { retyped } from './text/retyped.ts';

/** A file as the edits take it. */
export interface EditedFile {
  readonly filename: string;
  readonly text: string;
  readonly isMarkdown: boolean;
  readonly kind: TemplateKind;
}

/** Makes an edit that stays within one file. */
export function applyEdit(subject: EditedFile, edit: Exclude<Edit, ExtractEdit>): Edited {
  switch (edit.type) {
    case 'setSource':
      return { text: retyped(subject.text, edit.text) };
    case 'addField':
    case 'removeField':
    case 'renameField':
    case 'moveField':
    case 'setFieldType':
    case 'setFieldOptional':
    case 'setKeyword':
    case 'setFence':
    case 'setDescription':
    case 'setStyle':
    case 'setDefault':
      if (subject.isMarkdown) return { text: editModule(subject.text, subject.filename, edit) };
      return refuse(
        'A Pug file has only a template: no style, scripts or attributes.',
        'Extract the markup into a module, and edit that.',
      );
    default:
      return withinTemplate(subject, (code) => editTemplate(code, subject.kind, edit));
  }
}

/** Changes a file's Pug: all of a Pug file, or a module's Template fence. */
export function withinTemplate<T extends Edited>(
  { text, filename, isMarkdown }: EditedFile,
  change: (code: string) => T,
): T {
  if (!isMarkdown) return change(text);
  let changed: T | undefined;
  const whole = withinFence(text, filename, { section: 'template', index: 0 }, (code) => {
    changed = change(code);
    return changed.text;
  });
  return { ...(changed as T), text: whole };
}
