import type { CheerioAPI, load } from 'cheerio';
import { isMarkerAttribute, SCRIPT_MARKER_PREFIX } from '../html/markers.ts';
import type { AssetTags } from './head.ts';
import { withoutLiveMarkers } from './live/state-element.ts';

/** A mail's CSS, as `assets/styles/email.ts` has cut it. */
export interface EmailStyles {
  readonly forAttributes: string;
  readonly forHead: string;
  readonly resolvesVariables: boolean;
  readonly classRules: Readonly<Record<'forAttributes' | 'forHead', readonly ClassRule[]>>;
}

/** A stretch of CSS that has no effect on a mail that has no set of these classes in full. */
export type ClassRule = readonly [start: number, end: number, sets: readonly (readonly string[])[]];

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
  // This parser adds no element and leaves entities as they are written. Outlook's tags close themselves, as in XML.
  const xml = { xmlMode: false, decodeEntities: false, emptyAttrs: true, recognizeSelfClosing: true };
  const $ = load(withoutLiveMarkers(html), { xml });
  const written = new Map([...$('[class]')].map((element) => [element, element.attribs.class ?? '']));
  for (const [{ attribs }, text] of written) attribs.class = unescaped(text);
  const classes = new Set([...written.keys()].flatMap(({ attribs }) => attribs.class?.split(/\s+/) ?? []));
  const used = (part: 'forAttributes' | 'forHead'): string =>
    withoutUnused(styles[part], styles.classRules[part], classes);

  const bodies = addTableBodies($);
  const { resolvesVariables: resolveCSSVariables } = styles;
  inlineDocument($, used('forAttributes'), {
    styleAttributeName: INLINED,
    resolveCSSVariables,
    preserveImportant: true,
  });
  for (const body of bodies) if (!body.attr(INLINED)) body.replaceWith(body.contents());
  for (const [{ attribs }, text] of written) attribs.class = text;

  const forHead = used('forHead');
  const nodes = $.root().contents().toArray();
  for (const node of nodes) {
    if (node.type === 'comment' && node.data.startsWith(SCRIPT_MARKER_PREFIX)) $(node).remove();
    if (node.type === 'text' && node.parent?.type === 'style' && node.data === styles.forHead) {
      if (forHead) node.data = forHead;
      else $(node.parent).remove();
    }
    if ('children' in node) for (const child of node.children) nodes.push(child);
    if (!('attribs' in node)) continue;

    const { [INLINED]: inlined, ...attributes } = node.attribs;
    if (inlined) attributes.style = joinStyle(inlined.replaceAll('&', '&amp;'), attributes.style);
    for (const name of Object.keys(attributes).filter(isMarkerAttribute)) {
      delete attributes[name];
      const scope = name.slice('data-'.length);
      if (forHead.includes(`.${scope}`)) attributes.class = `${attributes.class ?? ''} ${scope}`.trim();
    }
    node.attribs = attributes;
  }
  return $.html();
}

/** Undoes Pug's escaping, so that a class such as Tailwind's `[&>p]:m-0` is matched. */
function unescaped(text: string): string {
  return text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&quot;', '"').replaceAll('&amp;', '&');
}

function withoutUnused(css: string, rules: readonly ClassRule[], classes: ReadonlySet<string>): string {
  let kept = '';
  let from = 0;
  for (const [start, end, needed] of rules) {
    if (start < from || needed.some((set) => set.every((name) => classes.has(name)))) continue;
    kept += css.slice(from, start);
    from = end;
  }
  return (kept + css.slice(from)).trim();
}

/** A browser puts a table's own rows into a `tbody`, and selectors count on that. */
function addTableBodies($: CheerioAPI): ReturnType<CheerioAPI>[] {
  return [...$('table')].flatMap((table) => {
    const isRow = table.children.map((child) => 'name' in child && child.name === 'tr');
    const rows = table.children.slice(isRow.indexOf(true), isRow.lastIndexOf(true) + 1);
    return rows.length > 0 ? [$(rows).wrapAll('<tbody></tbody>').first().parent()] : [];
  });
}

/**
 * The later declaration wins, so the template's own style follows the plain rules, and important rules follow that.
 * Those lose their flag, since a media query in the head could not outrank it.
 */
function joinStyle(inlined: string, own = ''): string {
  const plain: string[] = [];
  const important: string[] = [];
  for (const declaration of inlined.split(/(?<=;) /)) {
    const bare = declaration.replace(/\s*!important/g, '');
    (bare === declaration ? plain : important).push(bare);
  }
  const closed = own && important.length > 0 ? `${own.trimEnd().replace(/;$/, '')};` : own;
  return [...plain, closed, ...important].filter(Boolean).join(' ');
}
