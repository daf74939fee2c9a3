import voidElements from 'void-elements';
import type { Position } from '../../diagnostics/position.ts';
import { isRawText, scanTags } from '../../html/scan.ts';
import type { Body, Node } from '../tree.ts';
import { liveMarkup } from './errors.ts';
import { checkNesting, within } from './nesting.ts';

/** A body's text as one string, in which each other node takes up one letter. */
function asText(
  body: Body,
  offsets = new Map<Node, number>(),
  before = '',
): { text: string; offsets: Map<Node, number> } {
  let text = before;
  for (const node of body) {
    if (node.kind === 'group') text = asText(node.body, offsets, text).text;
    else if (node.kind === 'text') text += node.value;
    else {
      offsets.set(node, text.length);
      text += 'x';
    }
  }
  return { text, offsets };
}

/** The nodes that stand within a tag that is written as HTML, as in `<a href="#{url}">`, where no marker can. */
export function withinLiteralTags(body: Body): Set<Node> {
  const { text, offsets } = asText(body);
  const tags = text.includes('<') ? [...scanTags(text)] : [];
  const inside = [...offsets].filter(([, offset]) => tags.some(({ start, end }) => start < offset && offset < end));
  return new Set(inside.map(([node]) => node));
}

/** A branch or a row must close the tags that it opens, or its markers would end up in different parents. */
export function checkLiteralHtml(body: Body, ancestors: readonly string[], at: Position): void {
  const { text } = asText(body);
  const open: { name: string; ancestors: readonly string[] }[] = [];
  const refuse = (name: string): never => {
    const message = `The HTML under this live \`if\` or \`each\` has a <${name}> that starts or ends outside it.`;
    throw liveMarkup(message, 'Write the whole element in each branch, with its end tag.', at);
  };
  for (const { name, closing, end } of scanTags(text)) {
    if (name === '!--') continue;
    if (closing) {
      if (open.pop()?.name !== name) refuse(name);
      continue;
    }
    const around = open.at(-1)?.ancestors ?? ancestors;
    checkNesting(name, around, at);
    const isWhole = isRawText(name) || voidElements[name] === true || text[end - 2] === '/';
    if (!isWhole) open.push({ name, ancestors: within(around, name) });
  }
  if (open[0]) refuse(open[0].name);
}
