import type { Edit } from '../../protocol/api.ts';
import { state } from './state.ts';

/** A draft or an edit that did not reach its file, as the editor lists it. */
export interface Unsaved {
  readonly path: string;
  /** The control that it was typed in. */
  readonly label?: string | undefined;
  readonly reason: string;
  /** What was typed, or else what was to be done. */
  readonly text: string;
  /** It is absent after a conflict, which trying again would only repeat. */
  readonly retry?: (() => unknown) | undefined;
  readonly show?: (() => unknown) | undefined;
  discard(): unknown;
}

/** What is `saving` needs nothing more from the user. What is `waiting` does, and its control says so. */
type Standing = 'saving' | 'waiting' | Unsaved;

const tracked = new Map<object, { key: number; standing: Standing }>();
let made = 0;

/** Tells the top bar and the list how a draft or an edit stands. With no standing, it is saved or discarded. */
export function track(owner: object, standing: Standing | undefined): void {
  const known = tracked.get(owner);
  if (known?.standing === standing) return;
  if (standing) tracked.set(owner, { key: known?.key ?? ++made, standing });
  else tracked.delete(owner);
  const all = [...tracked.values()];
  state.unsaved = all.flatMap(({ key, standing }) => (typeof standing === 'string' ? [] : { ...standing, key }));
  state.drafts = all.some(({ standing }) => standing !== 'saving') ? 'waiting' : all.length > 0 ? 'saving' : 'saved';
}

/** Lists an action that has no draft. If `again` fails, it lists the action anew. */
export function keepUnsaved(path: string, text: string, reason: string, again?: () => unknown): void {
  const discard = (): void => track(entry, undefined);
  const retry = (): void => {
    discard();
    again?.();
  };
  const entry: Unsaved = { path, text, reason, discard, retry: again && retry };
  track(entry, entry);
}

export function describeEdit(edit: Edit): string {
  switch (edit.type) {
    case 'setAttribute':
      return edit.value ? `${edit.name}: ${Object.values(edit.value)}` : `Remove ${edit.name}`;
    case 'setDefault':
      return edit.value === undefined ? `Remove $.${edit.name}` : `$.${edit.name}: ${JSON.stringify(edit.value)}`;
    case 'removeField':
    case 'moveField':
      return `${edit.type === 'moveField' ? 'Move' : 'Remove'} the field ${edit.path.join('.')}`;
    case 'setFieldOptional':
      return `Make ${edit.path.join('.')} ${edit.optional ? 'optional' : 'required'}`;
    case 'insert':
      return `Insert ${edit.node.name ?? edit.node.kind}`;
    case 'move':
    case 'duplicate':
    case 'remove':
    case 'wrap':
      return `${{ move: 'Move', duplicate: 'Duplicate', remove: 'Delete', wrap: 'Wrap' }[edit.type]} the selection`;
    default: {
      const { type, ...details } = edit;
      return `${type} ${JSON.stringify(details)}`;
    }
  }
}
