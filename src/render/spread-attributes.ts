import pug from 'pug-runtime';
import { VengeanceError } from '../diagnostics/error.ts';
import {
  attribute,
  booleanAsWord,
  classText,
  holdsCode,
  isWellFormedName,
  joinStyles,
  spellsBooleans,
  styleText,
} from '../html/attributes.ts';
import { escapeText } from '../html/escape.ts';
import { isMarkerAttribute } from '../html/markers.ts';
import type { Arguments } from './types.ts';
import { noteWritten, spreadEntries, type Written } from './written.ts';

/** An attribute in a tag's brackets. */
type Own = readonly [name: string, value: unknown, escaped: boolean];

interface Merged extends Written {
  readonly fromData: boolean;
}

/** `&attributes` within a module: Pug's merging, with each value escaped exactly once. */
export function printAttributes(own: Own[], spreads: unknown[], terse: boolean, leftovers?: Arguments): string {
  const merged = merge(own, spreads);
  for (const [name, raw] of Object.entries(leftovers ?? {})) {
    if (name === 'style') merged.delete(name);
    add(merged, name, { raw, escaped: true, fromData: false });
  }

  let html = '';
  for (const [name, { raw, escaped, fromData }] of merged) {
    if (fromData) refuseUnsafe(name, raw);
    if (fromData && isMarkerAttribute(name)) continue;
    if (name === 'class') html = attribute(name, raw || false, escaped, terse) + html;
    else if (name === 'style') html += attribute(name, raw || false, escaped, terse);
    else html += attribute(name, spellsBooleans(name) ? booleanAsWord(raw) : raw, escaped, terse);
  }
  return html;
}

/** A mixin's `attributes`. What was written is escaped, as Pug has it, and noted with its raw value. */
export function mixinAttributes(own: Own[], spreads: unknown[]): Arguments {
  const attributes: Arguments = {};
  for (const [name, { raw, escaped, fromData }] of merge(own, spreads)) {
    attributes[name] = escaped && !fromData ? pug.escape(raw) : raw;
    if (!fromData) noteWritten(attributes, name, { raw, escaped });
  }
  return attributes;
}

function merge(own: Own[], spreads: unknown[]): Map<string, Merged> {
  const merged = new Map<string, Merged>();
  for (const [name, raw, escaped] of own) add(merged, name, { raw, escaped, fromData: false });
  for (const [name, raw, written] of spreadEntries(spreads)) {
    add(merged, name, { raw, escaped: written?.escaped ?? true, fromData: !written });
  }
  return merged;
}

/** Classes and styles add up; any other attribute replaces the one before it. */
function add(merged: Map<string, Merged>, name: string, next: Merged): void {
  if (name !== 'class' && name !== 'style') {
    merged.set(name, next);
    return;
  }
  const before = merged.get(name);
  const textOf = name === 'class' ? classText : styleText;
  // Where one part is markup already, the other is escaped now, and the sum is left alone.
  const isMarkup = (part?: Merged): boolean => !!part && !part.escaped && /["&<>]/.test(textOf(part.raw));
  const holdsMarkup = isMarkup(before) || isMarkup(next);
  const ready = ({ raw, escaped }: Merged): string => {
    if (!holdsMarkup || !escaped) return textOf(raw);
    // A style gets its `;` first, since an entity ends in one too.
    return escapeText(name === 'class' ? textOf(raw) : joinStyles('', textOf(raw)));
  };
  const first = before && ready(before);
  const raw = name === 'class' ? classText([first, ready(next)]) : joinStyles(first, ready(next));
  const escaped = !holdsMarkup && (next.escaped || !!before?.escaped);
  merged.set(name, { raw, escaped, fromData: next.fromData && !before });
}

function refuseUnsafe(name: string, value: unknown): void {
  if (!isWellFormedName(name)) {
    throw new VengeanceError('UNSAFE_ATTRIBUTE', {
      message: `${JSON.stringify(name.slice(0, 80))} is not a valid attribute name.`,
      fix: 'Spread only the keys that are meant as attributes.',
    });
  }
  if (holdsCode(name) && value !== undefined && value !== null && value !== false) {
    throw new VengeanceError('UNSAFE_ATTRIBUTE', {
      message: `\`${name}\` came in spread data, and a browser would run its value as code.`,
      fix: `Leave it out of the object. If it is meant, write \`${name}=\` on the tag.`,
    });
  }
}
