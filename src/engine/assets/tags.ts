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
}

/** A file that a page links. */
export interface LinkedAsset {
  readonly language: Language;
  /** From the mount on: `vengeance.css`. */
  readonly path: string;
  /** A function, since only a page with a head needs the file to be built. */
  hash(): string;
}

/** The styles and scripts of one page, in the order of their tags. */
export type Delivery = readonly (InlineAsset | LinkedAsset)[];

export const NO_TAGS: AssetTags = { forHead: () => '', forFragment: () => '', bringsScript: false };

/** `base` is the URL prefix of the routes. */
export function tagsOf(delivery: Delivery, base: string, cspNonce: unknown): AssetTags {
  const nonce = cspNonce ? ` nonce="${escapeValue(cspNonce)}"` : '';
  const inline = (language: Language, code: string): string =>
    language === 'css' ? `<style${nonce}>${code}</style>` : `<script${nonce}>${code}</script>`;
  const link = ({ language, path, hash }: LinkedAsset): string => {
    const url = `${escapeValue(base)}/${path}?v=${hash()}`;
    return language === 'css'
      ? `<link rel="stylesheet" href="${url}"${nonce}>`
      : `<script src="${url}" defer${nonce}></script>`;
  };
  return {
    forHead(html) {
      let tags = '';
      for (const asset of delivery) {
        if ('code' in asset) tags += asset.isForFragments ? '' : inline(asset.language, asset.code);
        else if (!isLinkedIn(html, asset)) tags += link(asset);
      }
      return tags;
    },
    // The page that takes a fragment has linked the files already.
    forFragment(html) {
      let tags = '';
      for (const asset of delivery) {
        if (!('code' in asset)) continue;
        tags += inline(asset.language, asset.language === 'js' ? scriptMarkersCode(html) + asset.code : asset.code);
      }
      return tags;
    },
    bringsScript: delivery.some((asset) => asset.language === 'js' && 'code' in asset),
  };
}

/** Whether a template wrote the link itself. */
function isLinkedIn(html: string | undefined, { language, path }: LinkedAsset): boolean {
  if (!html?.includes(path)) return false;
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
