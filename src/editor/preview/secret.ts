import { createHash, timingSafeEqual } from 'node:crypto';

/** Takes the same time however much of `given` is right. */
export function isSecret(given: string, secret: string): boolean {
  return timingSafeEqual(digest(given), digest(secret));
}

/** A digest has one length whatever was sent, which a comparison in constant time needs. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
