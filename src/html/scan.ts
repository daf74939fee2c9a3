export interface TagMatch {
  /** In lower case, and `!--` for a comment. */
  readonly name: string;
  readonly closing: boolean;
  readonly start: number;
  /** Past the `>`. For a raw-text element, past its end tag. */
  readonly end: number;
}

const RAW_TEXT = new Set(['script', 'style', 'textarea', 'title']);

/** Whether an element's content is text to the HTML parser, whatever it looks like. */
export function isRawText(name: string): boolean {
  return RAW_TEXT.has(name.toLowerCase());
}

/** The tags and comments in a piece of HTML, which may stop in the middle of one. */
export function* scanTags(html: string): Generator<TagMatch> {
  const opening = /<(?:!--|(\/?)([a-z][^\s/>]*))/gi;
  for (let match = opening.exec(html); match; match = opening.exec(html)) {
    const name = match[2]?.toLowerCase() ?? '!--';
    const closing = match[1] === '/';
    let end = name === '!--' ? past(/-->/g, html, opening.lastIndex) : tagEnd(html, opening.lastIndex);
    if (!closing && RAW_TEXT.has(name)) end = past(new RegExp(`</${name}\\s*>`, 'gi'), html, end);
    yield { name, closing, start: match.index, end };
    opening.lastIndex = end;
  }
}

function past(pattern: RegExp, html: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(html) ? pattern.lastIndex : html.length;
}

function tagEnd(html: string, from: number): number {
  const stop = />|=\s*(["'])/g;
  stop.lastIndex = from;
  for (let match = stop.exec(html); match; match = stop.exec(html)) {
    if (!match[1]) return stop.lastIndex;
    const closingQuote = html.indexOf(match[1], stop.lastIndex);
    if (closingQuote < 0) break;
    stop.lastIndex = closingQuote + 1;
  }
  return html.length;
}

/** The attributes of the tag that `html` starts with. */
export function attributesOf(html: string): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [all, name, ...values] of html.matchAll(/>|([^\s=>]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*))/g)) {
    if (all === '>') break;
    attributes.set(String(name).toLowerCase(), values.find((value) => value !== undefined) ?? '');
  }
  return attributes;
}
