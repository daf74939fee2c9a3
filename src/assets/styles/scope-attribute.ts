import { SCOPE_ATTRIBUTE_PREFIX } from '../../html/markers.ts';
import { shortHash } from '../hash.ts';

// It is on every element of the module, so it is short. Two of 2,000 modules share one in about 1 site of 2,000.
const HASH_LENGTH = 8;

/** The attribute that the elements written in a module carry, and that its scoped rules ask for. */
export function scopeAttribute(moduleId: string): string {
  return SCOPE_ATTRIBUTE_PREFIX + shortHash(moduleId).slice(0, HASH_LENGTH);
}
