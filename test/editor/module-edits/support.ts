import { VengeanceError } from '../../../src/diagnostics/error.ts';
import { describeModule, editModule } from '../../../src/editor/edits/module/index.ts';

export const FILE = '/app/modules/ui/card.md';

export const fence = (info, code) => `\`\`\`${info}\n${code === '' ? '' : `${code}\n`}\`\`\`\n`;
export const section = (heading, info, code) => `## ${heading}\n\n${fence(info, code)}`;
export const TEMPLATE = section('Template', 'pug', 'p Hello');

export const read = (text) => describeModule(text, FILE);
export const edited = (text, ...edits) => edits.reduce((file, edit) => editModule(file, FILE, edit), text);

/** The code of a file's only fence after some edits. */
export const codeAfter = (heading, info, code, edits) =>
  read(edited(section(heading, info, code), ...edits)).fences[0].text;

/** The message with which an edit is refused. */
export function refusalOf(change) {
  try {
    change();
  } catch (error) {
    if (error instanceof VengeanceError && error.code === 'EDIT_REFUSED') return error.message;
    throw error;
  }
  throw new Error('The edit was not refused.');
}
