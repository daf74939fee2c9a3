import { isMarkerAttribute } from './markers.ts';

const RESERVED = new Set(['is', 'slot', 'key', 'ref']);
const FALLING = new Set(['class', 'id', 'style', 'role']);

/** Names on a module tag that speak to Vengeance, and never reach `$`. */
export function isReservedArgument(name: string): boolean {
  return RESERVED.has(name);
}

export const ON = 'on:';
export const BIND = 'bind:';
export const PROP = 'prop:';

export function isBinding(name: string): boolean {
  return name.startsWith(ON) || name.startsWith(BIND);
}

/** Names that only a template's own text may give, never a spread. */
export function isDirective(name: string): boolean {
  return isBinding(name) || isMarkerAttribute(name);
}

/** Whether a leftover argument of this name lands on the module's root element. */
export function fallsToRoot(name: string): boolean {
  return FALLING.has(name) || name.includes('-');
}

export const DEFAULT_SLOT = 'default';

/** Says, beside a slot's content and in the browser's `$`, whether the slot counts as filled just now. */
export function presenceKey(name: string): string {
  return `?${name}`;
}

/** A slot's key in the object that a caller passes. The prefix keeps `constructor` and its kin free for use. */
export function slotKey(name: string): string {
  return `$${name}`;
}

/** The export through which other code reaches a fence's variables. */
export const FENCE_SCOPE = 'v$variables';
