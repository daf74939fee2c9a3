import type { OpenDocument } from '../../../protocol/api.ts';
import type { Json } from '../../../protocol/files.ts';
import { descriptionOf } from '../fields/about.ts';
import { fileById } from '../nodes.ts';
import { state } from '../state.ts';
import { editQuietly } from './edits.ts';
import { blankOf, plainType } from './expected-type.ts';
import { refuse, type Saving, type Typing } from './setting.ts';
import { literalRow, type ValueRow } from './values.ts';
import { isIdentifier, isUnderPath } from './variables.ts';

/** What `m.inspector.file` shows while no node is selected. */
export function fileView(document: OpenDocument) {
  const { file } = document;
  const uses = fileById(file.id)?.uses ?? [];
  return {
    isModule: file.kind === 'module',
    description: { ...descriptionOf(document), placeholder: 'What is it for?' },
    key: `${file.id} state`,
    addState,
    state: Object.entries(document.defaults).map(([name, value]) => stateRow(document, name, value)),
    uses: state.files.filter(({ kind, name }) => kind !== 'view' && uses.some((use) => use.name === name)),
    variables: document.variables.filter((path) => !path.startsWith('$')),
  };
}

function stateRow({ file, live }: OpenDocument, name: string, value: Json): ValueRow {
  const save = (next: Json | undefined, typing?: Typing) =>
    editQuietly([{ type: 'setDefault', name, value: next }], typing);
  return {
    ...literalRow({ key: `${file.id} $.${name}`, label: `$.${name}`, value, save }),
    note: live.some((path) => path === '*' || isUnderPath(path, name)) ? 'live' : 'constant',
    isSet: true,
    clear: { verb: 'Remove', run: () => save(undefined) },
  };
}

async function addState(typed: string, type: string, typing?: Typing): Saving {
  const name = typed.replace(/^\$\./, '');
  if (!isIdentifier(name)) return refuse(`\`$.${name}\` would not be JavaScript.`, 'Use a name such as `isOpen`.');
  let taken: Saving | undefined;
  const failure = await editQuietly(({ defaults, fields }) => {
    if (Object.hasOwn(defaults, name)) taken = refuse(`There is a \`$.${name}\` already.`);
    else if (fields.some((field) => field.name === name && 'default' in field.keywords)) {
      taken = refuse(`\`${name}\` is an attribute with a default already.`, 'Change that under Attributes.');
    }
    return taken ? [] : [{ type: 'setDefault', name, value: blankOf(plainType(type)) }];
  }, typing);
  return taken ?? failure;
}
