import type { Draft } from './draft.ts';

/** The drafts that have a control, or are not saved. */
export const drafts = new Set<Draft<unknown>>();

/** The drafts that are not saved. With a key, those of that setting and of its parts, whose keys go on after a space. */
export function unsavedDrafts(key?: string): Draft<unknown>[] {
  return [...drafts].filter((draft) => !draft.isSaved && (key === undefined || `${draft.key} `.startsWith(`${key} `)));
}

export const hasDraft = (key: string): boolean => unsavedDrafts(key).length > 0;

export function discardDrafts(key: string): void {
  for (const draft of unsavedDrafts(key)) draft.discard();
}
