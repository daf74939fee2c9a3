import { attributeText, booleanAsWord, classText, spellsBooleans, styleText } from '../../html/attributes.ts';
import { spreadEntries } from '../written.ts';

// An element's attributes may come from several layers: those written on it, each `&attributes`, and the leftovers,
// which are the caller's arguments that the module does not take by name. If one layer is live, the browser merges them
// all again, and so needs the server's layers too.

type PrintedLayer = Readonly<Record<string, string | null>>;

/** Most calls have no leftovers. One object for all of them is quick to compare. */
const NOTHING: PrintedLayer = {};

/**
 * Attributes from the server that the browser must merge with live ones, as the text that they print. `only` names
 * those that matter, and `except` those that the browser has live.
 */
export function printedLayer(layer: unknown, only: string[] | null, except: string[]): PrintedLayer {
  if (layer === undefined) return NOTHING;
  const printed: Record<string, string | null> = {};
  for (const [name, value] of spreadEntries([layer])) {
    if ((only && !only.includes(name)) || except.includes(name)) continue;
    if (name === 'class') printed[name] = classText(value);
    else if (name === 'style') printed[name] = styleText(value);
    else printed[name] = attributeText(spellsBooleans(name) ? booleanAsWord(value) : value);
  }
  return printed;
}
