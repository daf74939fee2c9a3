import { PARTS } from '../../html/chunk-format.ts';
import { escapeValue } from '../../html/escape.ts';
import { attributesOf, scanTags } from '../../html/scan.ts';
import type { AssetTags } from '../../render/head.ts';
import { scriptMarkersCode } from '../../render/live/state-element.ts';

export type Language = 'css' | 'js';

/** Code that a page holds itself. */
export interface InlineAsset {
  readonly language: Language;
  readonly code: string;
  /** Set where a page with a head links the same code. */
  readonly isForFragments?: boolean;
  /** Set where a fragment gets the same code in another way. */
  readonly isForHead?: boolean;
}

/** A file that a page links. */
export interface LinkedAsset {
  readonly language: Language;
  /** From the mount on: `vengeance.css`. */
  readonly path: string;
  /** A function, since only a page with a head needs the file to be built. */
  hash(): string;
}

/** A chunk that a page links, where assets are split. */
export interface LinkedChunk {
  readonly language: Language;
  /** From the mount on: `vengeance/3fa9c1d2e0.css`. */
  readonly path: string;
  /** What it holds, as `html/chunk-format.ts` writes it. */
  readonly parts: string;
  readonly hasLoader?: boolean;
}

/** The comment after a fragment that tells its page's loader what to fetch. */
export interface NeedsComment {
  readonly language?: undefined;
  readonly comment: string;
}

/** The styles and scripts of one page, in the order of their tags. */
export type Delivery = readonly (InlineAsset | LinkedAsset | LinkedChunk | NeedsComment)[];

export const NO_TAGS: AssetTags = { forHead: () => '', forFragment: () => '', bringsScript: false };

export function inline(language: Language, code: string): InlineAsset[] {
  return code === '' ? [] : [{ language, code }];
}

/** `base` is the URL prefix of the routes. */
export function tagsOf(delivery: Delivery, base: string, cspNonce: unknown): AssetTags {
  const nonce = nonceAttribute(cspNonce);
  const inline = (language: Language, code: string): string =>
    language === 'css' ? `<style${nonce}>${code}</style>` : `<script${nonce}>${code}</script>`;
  const link = (asset: LinkedAsset | LinkedChunk, isStreaming = false): string => {
    // A deferred script would wait for the end of the stream.
    const timing = isStreaming ? 'async' : 'defer';
    const address = 'hash' in asset ? `${asset.path}?v=${asset.hash()}"` : `${asset.path}" ${PARTS}="${asset.parts}"`;
    return asset.language === 'css'
      ? `<link rel="stylesheet" href="${escapeValue(base)}/${address}${nonce}>`
      : `<script src="${escapeValue(base)}/${address} ${timing}${nonce}></script>`;
  };
  return {
    forHead(html, isStreaming) {
      let tags = '';
      for (const asset of delivery) {
        if ('code' in asset) tags += asset.isForFragments ? '' : inline(asset.language, asset.code);
        else if ('path' in asset && !isLinkedIn(html, asset)) tags += link(asset, isStreaming);
      }
      return tags;
    },
    // The page that takes a fragment has linked the files already.
    forFragment(html) {
      let tags = '';
      for (const asset of delivery) {
        if ('comment' in asset) tags += asset.comment;
        if (!('code' in asset) || asset.isForHead) continue;
        tags += inline(asset.language, asset.language === 'js' ? scriptMarkersCode(html) + asset.code : asset.code);
      }
      return tags;
    },
    bringsScript: delivery.some((asset) => asset.language === 'js' && 'code' in asset),
  };
}

/** The browser's code for streaming, and its name among the static files. */
export interface StreamScript {
  readonly name: string;
  readonly code: string;
}

/** For a page that may stream. Without the URL prefix of the routes, the script is inlined. */
export function withStreamScript(
  tags: AssetTags,
  { name, code }: StreamScript,
  base: string | undefined,
  cspNonce: unknown,
): AssetTags {
  const rest = base === undefined ? `>${code}` : ` src="${escapeValue(base)}/vengeance/${name}">`;
  return { ...tags, forStream: `<script${nonceAttribute(cspNonce)}${rest}</script>` };
}

function nonceAttribute(cspNonce: unknown): string {
  return cspNonce ? ` nonce="${escapeValue(cspNonce)}"` : '';
}

/** Whether a template wrote the link itself. The whole bundle stands for any chunk of it. */
function isLinkedIn(html: string | undefined, asset: LinkedAsset | LinkedChunk): boolean {
  const { language } = asset;
  const path = 'hash' in asset ? asset.path : `vengeance.${language}`;
  if (!html?.includes(path) || 'hasLoader' in asset) return false;
  const element = language === 'css' ? 'link' : 'script';
  for (const { name, closing, start, end } of scanTags(html)) {
    if (name !== element || closing) continue;
    const attributes = attributesOf(html.slice(start, end));
    const [file = ''] = (attributes.get(element === 'link' ? 'href' : 'src') ?? '').split(/[?#]/);
    const applies = element === 'script' || /(?:^|\s)stylesheet(?:\s|$)/i.test(attributes.get('rel') ?? '');
    if (applies && `/${file}`.endsWith(`/${path}`)) return true;
  }
  return false;
}
