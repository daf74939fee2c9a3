import { createHash } from 'node:crypto';

const LENGTH = 10;

/** Lower-case hex, and so safe in a URL, a file name and an attribute name. */
export function shortHash(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, LENGTH);
}
