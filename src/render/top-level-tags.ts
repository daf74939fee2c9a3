import voidElements from 'void-elements';
import { isRawText, scanTags } from '../html/scan.ts';

/** Cuts HTML after each of its outermost elements and comments. No character is lost. */
export function topLevelTags(html: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  for (const { name, closing, end } of scanTags(html)) {
    const isWhole = name === '!--' || isRawText(name) || voidElements[name] === true || html[end - 2] === '/';
    if (!isWhole) depth += closing ? -1 : 1;
    if (depth > 0) continue;
    parts.push(html.slice(start, end));
    [start, depth] = [end, 0];
  }
  if (start < html.length) parts.push(html.slice(start));
  return parts;
}

/** The children of the head, given a page up to its `</head>`. */
export function tagsInHead(html: string): string[] {
  for (const { name, end } of scanTags(html)) if (name === 'head') return topLevelTags(html.slice(end));
  return topLevelTags(html);
}

/** What identical tags share. Under `pretty`, their indentation depends on where they were called. */
export function tagKey(tag: string): string {
  return tag.trim().replace(/\n[ \t]+/g, '\n');
}
