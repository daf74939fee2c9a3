import type { OpenDocument } from '../../../protocol/api.ts';
import { showMenu } from '../menu.ts';
import { announce, report } from '../session.ts';
import { state } from '../state.ts';
import { editField, type FieldId, findPlaced, type Placed, placeFields } from './identity.ts';

/** A position among the fields of `parentId`, counted once the field has left its old place. */
interface Destination {
  readonly parentId: FieldId;
  readonly index: number;
}

type Way = (placed: Placed, document: OpenDocument) => Destination | undefined;

const up: Way = ({ parentId, index }) => (index > 0 ? { parentId, index: index - 1 } : undefined);

const down: Way = ({ parentId, index, siblings }) =>
  index < siblings.length - 1 ? { parentId, index: index + 1 } : undefined;

const inward: Way = ({ parentId, index, siblings }) => {
  const above = placeFields(siblings, parentId)[index - 1];
  return above?.field.type === 'object' ? { parentId: above.id, index: above.field.fields.length } : undefined;
};

const outward: Way = ({ parentId }, document) => {
  const parent = findPlaced(document, parentId);
  return parent && { parentId: parent.parentId, index: parent.index + 1 };
};

const STEPS = [
  { key: 'ArrowUp', hint: '↑', icon: 'arrow-up', label: 'Move up', way: up },
  { key: 'ArrowDown', hint: '↓', icon: 'arrow-down', label: 'Move down', way: down },
  { key: 'ArrowRight', hint: '→', icon: 'arrow-right', label: 'Move into the object above', way: inward },
  { key: 'ArrowLeft', hint: '←', icon: 'arrow-left', label: 'Move out of its object', way: outward },
];

export async function move(id: FieldId, way: Way): Promise<void> {
  const problem = await editField(id, (placed, document) => {
    const { parentId, index } = way(placed, document) ?? placed;
    if (parentId === placed.parentId && index === placed.index) return undefined;
    const { path, name } = placed.field;
    const parent = findPlaced(document, parentId)?.field.path ?? [];
    return { type: 'moveField', path, parent, index, to: { parentId, name } };
  });
  const now = state.document && findPlaced(state.document, id);
  if (problem) report(problem);
  else if (now) announce(`${now.field.path.join('.')} is field ${now.index + 1} of ${now.siblings.length}.`);
  // A row that moves in the page drops the focus.
  if (document.activeElement === document.body) rowOf(id)?.querySelector('button')?.focus();
}

export async function remove(id: FieldId): Promise<void> {
  const list = rowOf(id)?.parentElement;
  const index = [...(list?.children ?? [])].indexOf(rowOf(id) as Element);
  const problem = await editField(id, ({ field: { path } }) => ({ type: 'removeField', path }));
  if (problem) return report(problem);
  announce('The field is removed.');
  if (document.activeElement === document.body)
    list?.children[index]?.querySelector<HTMLElement>('button, input')?.focus();
}

/** The keys of a field's handle. */
export function pressOnHandle(event: KeyboardEvent, id: FieldId): void {
  const step = STEPS.find(({ key }) => key === event.key);
  if (!step && event.key !== 'Delete' && event.key !== 'Backspace') return;
  event.preventDefault();
  void (step ? move(id, step.way) : remove(id));
}

export function showFieldMenu(handle: Element, id: FieldId): void {
  const { document } = state;
  const placed = document && findPlaced(document, id);
  if (!placed) return;
  showMenu(placed.field.name, handle, [
    ...STEPS.map(({ way, key: _, ...looks }) => ({
      ...looks,
      disabled: !way(placed, document),
      run: () => move(id, way),
    })),
    { label: 'Remove', icon: 'trash', hint: 'Del', startsGroup: true, run: () => remove(id) },
  ]);
}

function rowOf(id: FieldId): Element | null {
  return document.querySelector(`[data-field="${id}"]`);
}
