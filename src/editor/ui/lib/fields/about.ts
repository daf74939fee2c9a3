import type { OpenDocument, Summary } from '../../../protocol/api.ts';
import type { FileId } from '../../../protocol/files.ts';
import { editQuietly } from '../inspector/edits.ts';
import type { TextSetting } from '../inspector/setting.ts';

export interface ModelUse {
  readonly id: FileId;
  readonly name: string;
  readonly icon: string;
  readonly line: number;
}

const TITLE = /^(?:#[ \t].*|.+\n {0,3}=+[ \t]*(?=\n|$))/;

/** The description under the file's title, which stays as it is. */
export function descriptionOf({ description, file }: OpenDocument): TextSetting {
  const withTitle = (now: OpenDocument, text: string): string =>
    [TITLE.exec(now.description)?.[0], text].filter(Boolean).join('\n\n');
  return {
    label: 'Description',
    key: `${file.id} description`,
    type: 'lines',
    value: description.replace(TITLE, '').trim(),
    placeholder: 'What does this data describe?',
    save: (text, typing) =>
      editQuietly((now) => [{ type: 'setDescription', text: withTitle(now, text.trim()) }], typing),
  };
}

export function usesOf({ file }: OpenDocument, files: readonly Summary[]): ModelUse[] {
  return files.flatMap(({ id, name, kind, uses }) => {
    const use = id === file.id ? undefined : uses.find((one) => one.name === file.name);
    return use ? [{ id, name, icon: kind === 'model' || kind === 'module' ? kind : 'page', line: use.line }] : [];
  });
}
