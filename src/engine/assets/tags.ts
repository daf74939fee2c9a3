import { escapeValue } from '../../html/escape.ts';
import { attributesOf, scanTags } from '../../html/scan.ts';
import type { AssetTags } from '../../render/document.ts';
import { scriptMarkersCode } from '../../render/live/state-element.ts';

/** How one page gets its assets. Anything that it doesn't need is empty. */
export interface Delivery {
  readonly css: string;
  /** What the bundle lacks. It follows the link, since it may depend on what the bundle holds. */
  readonly lateCss?: string;
  readonly js: string;
  /** The hashes for the links. They are asked for only where there is a head. */
  readonly cssHash: (() => string) | undefined;
  readonly jsHash: (() => string) | undefined;
}

export const NO_TAGS: AssetTags = { forHead: () => '', forFragment: () => '', bringsScript: false };

/** `base` is the URL prefix of the routes. */
export function tagsOf(
  { css, lateCss = '', js, cssHash, jsHash }: Delivery,
  base: string,
  cspNonce: unknown,
): AssetTags {
  const nonce = cspNonce ? ` nonce="${escapeValue(cspNonce)}"` : '';
  const style = css && `<style${nonce}>${css}</style>`;
  const lateStyle = lateCss && `<style${nonce}>${lateCss}</style>`;
  const script = js && `<script${nonce}>${js}</script>`;
  return {
    forHead(html) {
      const prefix = `${escapeValue(base)}/vengeance`;
      const needsLink = cssHash && !linksRoute(html, 'link', 'vengeance.css');
      const needsScript = jsHash && !linksRoute(html, 'script', 'vengeance.js');
      const link = needsLink ? `<link rel="stylesheet" href="${prefix}.css?v=${cssHash()}"${nonce}>` : '';
      const source = needsScript ? `<script src="${prefix}.js?v=${jsHash()}" defer${nonce}></script>` : '';
      return style + link + lateStyle + source + script;
    },
    forFragment: (html) => style + lateStyle + (js && `<script${nonce}>${scriptMarkersCode(html)}${js}</script>`),
    bringsScript: js !== '',
  };
}

function linksRoute(html: string | undefined, element: 'link' | 'script', route: string): boolean {
  if (!html?.includes(route)) return false;
  for (const { name, closing, start, end } of scanTags(html)) {
    if (name !== element || closing) continue;
    const attributes = attributesOf(html.slice(start, end));
    const [file = ''] = (attributes.get(element === 'link' ? 'href' : 'src') ?? '').split(/[?#]/);
    const applies = element === 'script' || /(?:^|\s)stylesheet(?:\s|$)/i.test(attributes.get('rel') ?? '');
    if (applies && file.split('/').at(-1) === route) return true;
  }
  return false;
}
