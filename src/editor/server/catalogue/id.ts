import { createHash } from 'node:crypto';
import { relativeUrl } from '../../../files/paths.ts';
import type { FileId } from '../../protocol/files.ts';

export function idOf(folder: string, file: string): FileId {
  return createHash('sha256').update(relativeUrl(folder, file)).digest('hex').slice(0, 16);
}
