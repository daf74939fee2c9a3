import type { CheerioAPI, load } from 'cheerio';
import { isMarkerAttribute, SCRIPT_MARKER_PREFIX } from '../html/markers.ts';
import type { AssetTags } from './head.ts';
import { withoutLiveMarkers } from './live/state-element.ts';

/** A mail's CSS, as `assets/styles/email.ts` has cut it. */
export interface EmailStyles {
  readonly forAttributes: string;
  readonly forHead: string;
  readonly resolvesVariables: boolean;
}

/** Cheerio's parser and Juice's inliner. They are handed in, as only a build that has a mail holds them. */
export interface Inliner {
  load: typeof load;
  inlineDocument(document: CheerioAPI, css: string, options: object): unknown;
}

/** Juice writes here, so that it never parses a `style` attribute, which may hold anybody's text. */
const INLINED = 'data-inlined-style';

export function emailTags({ forHead }: EmailStyles): AssetTags {
  const tag = (): string => forHead && `<style>${forHead}</style>`;
  return { forHead: tag, forFragment: tag, bringsScript: false };
}

/** Puts a mail's CSS into `style` attributes, and takes out the markers that only our browser code reads. */
export function finishEmail(html: string, styles: EmailStyles, { load, inlineDocument }: Inliner): string {
  // This parser adds no element and leaves entities as they are written.
  const xml = { xmlMode: false, decodeEntities: false, emptyAttrs: true };
  const $ = load(withoutLiveMarkers(html), { xml });
  inlineDocument($, styles.forAttributes, {
    styleAttributeName: INLINED,
    resolveCSSVariables: styles.resolvesVariables,
  });

  const nodes = $.root().contents().toArray();
  for (const node of nodes) {
    if (node.type === 'comment' && node.data.startsWith(SCRIPT_MARKER_PREFIX)) $(node).remove();
    if ('children' in node) for (const child of node.children) nodes.push(child);
    if (!('attribs' in node)) continue;

    const { [INLINED]: inlined, ...attributes } = node.attribs;
    // What the template wrote comes last, and so wins.
    if (inlined) attributes.style = `${inlined.replaceAll('&', '&amp;')} ${attributes.style ?? ''}`.trim();
    for (const name of Object.keys(attributes).filter(isMarkerAttribute)) {
      delete attributes[name];
      const scope = name.slice('data-'.length);
      if (styles.forHead.includes(`.${scope}`)) attributes.class = `${attributes.class ?? ''} ${scope}`.trim();
    }
    node.attribs = attributes;
  }
  return $.html();
}
