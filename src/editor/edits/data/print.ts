import { yaml } from '../../../schema/syntax/yaml.ts';
import type { Json } from '../../protocol/files.ts';
import { hang } from '../text/indentation.ts';
import { isObject } from './values.ts';

/** `block` and `flow` are YAML's. */
export type DataStyle = 'block' | 'flow' | 'json';

const UNPRINTABLE = /[\p{Cc}\p{Cs}\u00A0\u2028\u2029\uFEFF\uFFFE\uFFFF]/gu;
/**
 * Text that YAML 1.2 would take unquoted, but that is clearer in quotes: patterns, and what older YAML takes for a
 * boolean or a merge.
 */
const MISLEADING = /^(?:yes|no|on|off|<<)$|^\^|\\/i;

/** A value on one line. `quote` is the first character of the one that it replaces, whose quotes it keeps. */
export function inline(value: Json, style: DataStyle, quote = ''): string {
  if (typeof value === 'string') return style === 'json' ? doubleQuoted(value) : yamlText(value, style, quote);
  const inner = style === 'json' ? style : 'flow';
  if (Array.isArray(value)) return `[${value.map((item) => inline(item, inner)).join(', ')}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const pairs = Object.entries(value).map(([key, held]) => pairText(key, held, inner, ''));
  return pairs.length === 0 ? '{}' : `{ ${pairs.join(', ')} }`;
}

/** `key: value`. Its further lines are indented as if the key stood at the margin. */
export function pairText(key: string, value: Json, style: DataStyle, unit: string): string {
  const below = style === 'block' ? blockText(value, unit) : undefined;
  return `${inline(key, style)}:${below === undefined ? ` ${inline(value, style)}` : hang(`\n${below}`, unit)}`;
}

/** The lines of a value that is better written under its key: a mapping, or a list that holds one. */
export function blockText(value: Json, unit: string): string | undefined {
  if (Array.isArray(value))
    return value.some(isObject) ? value.map((item) => itemText(item, unit)).join('\n') : undefined;
  const pairs = isObject(value) ? Object.entries(value) : [];
  return pairs.length === 0 ? undefined : pairs.map(([key, held]) => pairText(key, held, 'block', unit)).join('\n');
}

export function itemText(item: Json, unit: string): string {
  return `- ${hang(blockText(item, unit) ?? inline(item, 'block'), '  ')}`;
}

function yamlText(text: string, style: DataStyle, quote: string): string {
  if (quote === '"' || text.search(UNPRINTABLE) >= 0) return doubleQuoted(text);
  return quote !== "'" && isPlain(text, style) ? text : `'${text.replaceAll("'", "''")}'`;
}

/** The parser is asked, so that no trap of YAML's needs to be listed here. */
function isPlain(text: string, style: DataStyle): boolean {
  if (MISLEADING.test(text)) return false;
  const { contents, errors } = yaml().parseDocument(style === 'flow' ? `{ ${text}: ${text} }` : `${text}: ${text}`);
  const [pair, other] = yaml().isMap(contents) && errors.length === 0 ? contents.items : [];
  return !other && [pair?.key, pair?.value].every((node) => yaml().isScalar(node) && node.value === text);
}

function doubleQuoted(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(UNPRINTABLE, escaped);
}
