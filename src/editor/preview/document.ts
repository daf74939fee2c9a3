import { escapeValue } from '../../html/escape.ts';
import { isMarkerAttribute } from '../../html/markers.ts';
import { attributesOf, scanTags } from '../../html/scan.ts';

/** What gives a layout's pages their look, apart from the styles of modules. */
export interface LayoutStyling {
  /** The attributes of `html` and `body`, such as a theme's class. */
  readonly html: string;
  readonly body: string;
  /** The `link` and `style` elements of the head. */
  readonly stylesheets: string;
}

export const BARE: LayoutStyling = { html: '', body: '', stylesheets: '' };

const PADDED = 'display:block;box-sizing:border-box;min-height:100vh;margin:0;padding:24px';
/** Content that is shorter than the thumbnail is centred in it. */
const CENTRED = `${PADDED};align-content:safe center;overflow:hidden`;
const IN_A_ROW = ';display:flex;flex-wrap:wrap;justify-content:center;align-items:center;gap:8px';

/** Elements that are only as wide as their content. */
const SMALL = new Set(['a', 'button', 'img', 'span', 'svg']);
/** Outside a table, the HTML parser drops these tags. */
const IN_TABLE = new Set(['caption', 'colgroup', 'tbody', 'td', 'tfoot', 'th', 'thead', 'tr']);

/** With tags at both ends of its head. Undefined for a fragment. */
export function withinHead(html: string, first: string, last: () => string): string | undefined {
  let start: number | undefined;
  for (const tag of scanTags(html)) {
    if (tag.name !== 'head') continue;
    if (!tag.closing) start ??= tag.end;
    else if (start) return html.slice(0, start) + first + html.slice(start, tag.start) + last() + html.slice(tag.start);
  }
  return undefined;
}

/** Removes what a frame would only refuse, with an error in the console: `autofocus`, and in a thumbnail scripts. */
export function fitForFrame(html: string, runsScripts: boolean): string {
  if (runsScripts && !/autofocus/i.test(html)) return html;
  let [kept, from] = ['', 0];
  for (const { name, start, end } of scanTags(html)) {
    const tag = name === 'script' && !runsScripts ? '' : withoutAutofocus(html.slice(start, end));
    kept += html.slice(from, start) + tag;
    from = end;
  }
  return kept + html.slice(from);
}

/** Values are passed over, and so is the text after a tag such as `textarea`. */
function withoutAutofocus(tag: string): string {
  const parts = /"[^"]*"|'[^']*'|>.*|(\sautofocus(?![^\s=/>])(?:=(?:"[^"]*"|'[^']*'|[^\s>]*))?)/gis;
  return tag.replace(parts, (part, autofocus) => (autofocus ? '' : part));
}

/** What a thumbnail shows in place of a page. Its type is sized by the frame, as pages and parts are shrunk unequally. */
export function failedThumbnail(reason: string): string {
  const style = 'margin:0;padding:0 8vw;height:100vh;align-content:center;text-align:center;font:8vh/1.4 system-ui';
  const words = `<b style="display:block">No preview</b>${escapeValue(reason)}`;
  return `<!DOCTYPE html><body style="${style};background:#f3f4f6;color:#5b6070">${words}</body>`;
}

export function surroundingsIn(page: string): LayoutStyling {
  const found = { ...BARE };
  for (const { name, closing, start, end } of scanTags(page)) {
    if (closing) continue;
    const tag = page.slice(start, end);
    const links = name === 'link' && attributesOf(tag).get('rel')?.toLowerCase().split(/\s+/).includes('stylesheet');
    if (links || name === 'style') found.stylesheets += tag;
    if (name === 'html' || name === 'body') found[name] = plainAttributes(tag);
    if (name === 'body') break;
  }
  return found;
}

/** Without the scope, whose rules lay out the layout's own parts. Values are still escaped as the page had them. */
function plainAttributes(tag: string): string {
  const kept = [...attributesOf(tag)].filter(([name]) => !isMarkerAttribute(name) && name !== 'style');
  return kept.map(([name, value]) => ` ${name}="${value.replaceAll('"', '&quot;')}"`).join('');
}

export function documentAround(
  fragment: string,
  { html, body, stylesheets }: LayoutStyling,
  { first, last, isCentred }: { first: string; last: string; isCentred: boolean },
): string {
  const head = `<head>${first}<meta name="viewport" content="width=device-width">${stylesheets}${last}</head>`;
  const root = rootOf(fragment);
  const style = isCentred ? CENTRED + (SMALL.has(root) ? IN_A_ROW : '') : PADDED;
  const content = IN_TABLE.has(root) ? `<table style="width:100%">${fragment}</table>` : fragment;
  return `<!DOCTYPE html><html${html}>${head}<body${body} style="${style}">${content}</body></html>`;
}

function rootOf(fragment: string): string {
  for (const { name } of scanTags(fragment)) if (name !== '!--') return name;
  return '';
}
