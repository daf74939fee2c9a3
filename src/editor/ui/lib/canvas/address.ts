import type { FileId } from '../../../protocol/files.ts';
import { state } from '../state.ts';

export function previewAddress(file: FileId, example: number | null | undefined, isThumbnail = false): string {
  // A frame does not load the address that it has anew, if the page has added a hash to it.
  const query = new URLSearchParams({ revision: `${state.revision}` });
  if (typeof example === 'number') query.set('example', `${example}`);
  if (isThumbnail) query.set('thumbnail', '');
  return `${state.previewBase}${file}?${query}`;
}
