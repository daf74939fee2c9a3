import type { Rule } from '../../schema/runtime/rule.ts';
import { FILE_KEY, type FileStandIn } from '../protocol/file-stand-in.ts';

const USUAL_TYPES: Record<string, string> = {
  'image/*': 'image/png',
  'audio/*': 'audio/mpeg',
  'video/*': 'video/mp4',
  'text/*': 'text/plain',
};

/** A file of the first kind that a rule accepts. */
export function sampleFile({ accept = 'text/plain', maxBytes = 1000 }: Rule): FileStandIn {
  const [kind = ''] = accept.split(',');
  const claims = kind.startsWith('.')
    ? { name: `sample${kind}`, type: '' }
    : { name: 'sample', type: USUAL_TYPES[kind] ?? kind };
  return { [FILE_KEY]: { ...claims, size: Math.min(maxBytes, 1000) } };
}

/** A `File` with no content, if `value` stands for one. */
export function fileFor(value: unknown): File | undefined {
  const claims = (value as Partial<FileStandIn> | null | undefined)?.[FILE_KEY];
  if (!claims) return undefined;
  const file = new File([], claims.name, { type: claims.type });
  return Object.defineProperties(file, { size: { value: claims.size }, toJSON: { value: () => claims } });
}
