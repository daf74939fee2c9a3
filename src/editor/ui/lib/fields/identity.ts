import type { OpenDocument } from '../../../protocol/api.ts';
import type { Field, FieldEdit } from '../../../protocol/module.ts';
import { editQuietly } from '../inspector/edits.ts';
import type { Saving, Typing } from '../inspector/setting.ts';

/**
 * A field's id stays the same through a rename or a move, so that a row keeps its focus, and a waiting edit still finds
 * its field.
 */
export type FieldId = string;

export interface Placed {
  readonly id: FieldId;
  readonly field: Field;
  /** For a field at the top level, this is the file's id. */
  readonly parentId: FieldId;
  readonly index: number;
  readonly siblings: readonly Field[];
}

const ids = new Map<string, FieldId>();
let made = 0;

const slotOf = (parentId: FieldId, name: string): string => `${parentId}/${name}`;

export function placeFields(siblings: readonly Field[], parentId: FieldId): Placed[] {
  return siblings.map((field, index) => {
    const slot = slotOf(parentId, field.name);
    const id = ids.get(slot) ?? `field-${++made}`;
    ids.set(slot, id);
    return { id, field, parentId, index, siblings };
  });
}

export function findPlaced({ fields, file }: OpenDocument, id: FieldId): Placed | undefined {
  const all = placeFields(fields, file.id);
  for (const one of all) all.push(...placeFields(one.field.fields, one.id));
  return all.find((one) => one.id === id);
}

/** An edit, and where it takes its field if it renames or moves it. */
export type PlannedFieldEdit = FieldEdit & { readonly to?: { readonly parentId: FieldId; readonly name: string } };

/** Plans an edit when its turn comes, on the field as it then is. The caller shows a refusal. */
export async function editField(
  id: FieldId,
  plan: (placed: Placed, document: OpenDocument) => PlannedFieldEdit | undefined,
  typing?: Typing,
): Saving {
  let slots: [left: string, taken: string] | undefined;
  let isGone = false;
  const problem = await editQuietly((document) => {
    const placed = findPlaced(document, id);
    const planned = placed && plan(placed, document);
    isGone = !placed;
    if (!planned) return [];
    const { to, ...fieldEdit } = planned;
    const neighbours = to && (findPlaced(document, to.parentId)?.field ?? document).fields;
    if (to && !neighbours?.some(({ name }) => name === to.name)) {
      slots = [slotOf(placed.parentId, placed.field.name), slotOf(to.parentId, to.name)];
      ids.set(slots[1], id);
    }
    return [fieldEdit];
  }, typing);
  if (slots) ids.delete(slots[problem ? 1 : 0]);
  return isGone ? { severity: 'error', message: 'This field is no longer in the file.' } : problem;
}
