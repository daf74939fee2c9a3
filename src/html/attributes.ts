import { escapeText, toText } from './escape.ts';

/**
 * One attribute with its leading space, by Pug's rules: `false`, `null` and `undefined` print nothing, `true` prints
 * the name, and whatever is not a string prints as JSON. `terse` is HTML5's way to write `true`.
 */
export function attribute(name: string, value: unknown, escaped: boolean, terse: boolean): string {
  if (value === false || value === null || value === undefined) return '';
  if (value === true) return terse ? ` ${name}` : ` ${name}="${name}"`;
  const data = hasToJson(value) ? value.toJSON() : value;
  const text = typeof data === 'string' ? data : JSON.stringify(data);
  if (escaped) return ` ${name}="${escapeText(toText(text))}"`;
  if (typeof data !== 'string' && text.includes('"')) return ` ${name}='${text.replaceAll("'", '&#39;')}'`;
  return ` ${name}="${text}"`;
}

/** The same attribute as the DOM holds it, or null where there is none. */
export function attributeText(value: unknown): string | null {
  if (value === false || value === null || value === undefined) return null;
  if (value === true) return '';
  const data = hasToJson(value) ? value.toJSON() : value;
  return typeof data === 'string' ? data : toText(JSON.stringify(data));
}

function hasToJson(value: unknown): value is { toJSON(): unknown } {
  if (typeof value !== 'object' && typeof value !== 'function') return false;
  return typeof (value as { toJSON?: unknown }).toJSON === 'function';
}

/** The class names in a string, a list (at any depth), or an object's keys with truthy values. */
export function classText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (!value) return '';
  if (typeof value !== 'object') return toText(value);
  const names = Array.isArray(value)
    ? value.map(classText)
    : Object.keys(value).filter((name) => (value as Record<string, unknown>)[name]);
  return names.filter(Boolean).join(' ');
}

/** Class names with a space ahead of them, or nothing. */
export function spacedClasses(value: unknown, escaped: boolean): string {
  const text = classText(value);
  return text && ` ${escaped ? escapeText(text) : text}`;
}

/** The attribute for what `spacedClasses` gives. */
export function classAttribute(spacedNames: string): string {
  return spacedNames && ` class="${spacedNames.slice(1)}"`;
}

/** The declarations in a string, or in an object of properties. */
export function styleText(value: unknown): string {
  if (!value) return '';
  if (typeof value !== 'object') return toText(value);
  let text = '';
  for (const [property, setting] of Object.entries(value)) text += `${property}:${toText(setting)};`;
  return text;
}

/** Styles from two places, one after the other. */
export function joinStyles(before: string | undefined, next: string): string {
  if (before === undefined) return next;
  return [before, next].map((part) => (part === '' || part.endsWith(';') ? part : `${part};`)).join('');
}

/** Whether an attribute takes the words "true" and "false", so that a bare or missing one means something else. */
export function spellsBooleans(name: string): boolean {
  return /^(?:aria-|(?:draggable|spellcheck|contenteditable)$)/i.test(name);
}

export function booleanAsWord(value: unknown): unknown {
  return typeof value === 'boolean' ? String(value) : value;
}

/** Whether a name can be printed without ending its attribute or its tag. */
export function isWellFormedName(name: string): boolean {
  return /^[^\s"'<>/=\p{Cc}]+$/u.test(name);
}

/** Whether the browser runs this attribute's value as code, however well it is escaped. */
export function holdsCode(name: string): boolean {
  return /^(?:on|srcdoc$)/i.test(name);
}
