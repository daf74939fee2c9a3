import type { Node, StringNode, WordNode } from 'postcss-value-parser';
import { decodePercent } from '../../modules/script-urls.ts';
import { valueParser } from './postcss.ts';

const CSS_ESCAPE = /\\(?:([\da-f]{1,6})\s?|(.))/gis;
const IMAGE_SET = /^(-webkit-)?image-set$/i;
/** With a scheme, from the site's root, within the page, or empty. */
const NOT_RELATIVE = /^([a-z][a-z\d+.-]*:|[/#?]|$)/i;

export interface RelativeUrl {
  /** The file's path, with escapes and percent-encoding undone. */
  readonly path: string;
  /** Each with its `?` or `#`, or empty. */
  readonly query: string;
  readonly fragment: string;
}

/** The nodes of a value that hold a URL: what is in `url()`, and the bare strings of `image-set()`. */
export function urlNodes(nodes: readonly Node[]): (StringNode | WordNode)[] {
  return nodes.flatMap((node) => {
    if (node.type !== 'function') return [];
    if (node.value.toLowerCase() === 'url') {
      const [first] = node.nodes;
      return first?.type === 'string' || first?.type === 'word' ? [first] : [];
    }
    const strings = IMAGE_SET.test(node.value) ? node.nodes.filter((inner) => inner.type === 'string') : [];
    return [...strings, ...urlNodes(node.nodes)];
  });
}

/** The string that an at-rule's parameters start with, as in `@import "a.css" print`. */
export function quotedTarget(params: string): string | undefined {
  const [first] = valueParser()(params).nodes;
  return first?.type === 'string' ? first.value : undefined;
}

/** Undefined for a URL that names no file relative to the stylesheet. */
export function parseRelativeUrl(written: string): RelativeUrl | undefined {
  const url = written.replace(CSS_ESCAPE, unescapeCss).trim();
  // `%23id` is how a fragment is written for use inside a `data:` URL.
  if (NOT_RELATIVE.test(url) || url.startsWith('%23')) return undefined;
  const [, path = '', query = '', fragment = ''] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(url) ?? [];
  return { path: decodePercent(path), query: encodeForCss(query), fragment: encodeForCss(fragment) };
}

function unescapeCss(_: string, hex: string | undefined, character: string): string {
  return hex === undefined ? character : String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff));
}

/** Leaves nothing that would need quotes or an escape, so that a minifier prints the URL as it is. */
function encodeForCss(text: string): string {
  return text.replace(/[\s"'()<>\\]/g, (character) => Buffer.from(character).toString('hex').replace(/../g, '%$&'));
}
