import { createHash } from 'node:crypto';

export function sha256(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** Git may change the line endings of a text file as it checks it out. That is no edit. */
export function hasChecksum(bytes: Buffer, checksum: string): boolean {
  if (sha256(bytes) === checksum) return true;
  if (bytes.includes(0)) return false;
  const text = bytes.toString('latin1');
  return ['\n', '\r\n'].some((ending) => sha256(Buffer.from(text.replace(/\r?\n/g, ending), 'latin1')) === checksum);
}
