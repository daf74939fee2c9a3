// The HTML of an answer to a request for frames. `html/frame-format.ts` has its format.

import { escapeValue } from '../html/escape.ts';
import { CONTENT, STORE } from '../html/frame-format.ts';
import { scanTags } from '../html/scan.ts';
import { STATE_TYPE } from '../html/state-format.ts';
import type { RenderedFrame } from './frames.ts';
import { LivePage } from './live/page.ts';
import type { PrivateFields } from './live/private-fields.ts';
import type { Locals } from './types.ts';

/** The HTML parser drops these elements, or their content, unless they stand within the elements listed. */
const PARENTS = new Map([
  ...['caption', 'colgroup', 'tbody', 'tfoot', 'thead'].map((name): [string, string[]] => [name, ['table']]),
  ['tr', ['table', 'tbody']],
  ['td', ['table', 'tbody', 'tr']],
  ['th', ['table', 'tbody', 'tr']],
  ...['g', 'defs', 'text'].map((name): [string, string[]] => [name, ['svg']]),
]);

/** A frame's HTML, in a form that parses by itself. */
export function standingAlone({ tag, html }: RenderedFrame): string {
  return (PARENTS.get(tag) ?? []).reduceRight((inner, name) => `<${name}>${inner}</${name}>`, html);
}

export function asContent(html: string): string {
  return `<template ${CONTENT}>${html}</template>`;
}

/** The `title` element of a page. */
export function titleOf(page: string): string {
  for (const { name, closing, start, end } of scanTags(page)) {
    if (name === 'title') return page.slice(start, end);
    if (name === 'body' || (name === 'head' && closing)) break;
  }
  return '';
}

export function storeElement({ $store, cspNonce }: Locals, privateFields: PrivateFields): string {
  if (!$store) return '';
  const nonce = cspNonce ? ` nonce="${escapeValue(cspNonce)}"` : '';
  return `<script type="${STATE_TYPE}" ${STORE}${nonce}>${new LivePage(privateFields).state($store)}</script>`;
}
