import { attributeText } from '../../html/attributes.ts';
import { isChosen } from '../../html/choices.ts';
import { escapeText } from '../../html/escape.ts';
import { attributesOf, scanTags } from '../../html/scan.ts';

/** Options may come from a module that is still loading. */
interface Rewriting {
  rewritten(html: string, change: (whole: string) => string): string;
}

/** The content of a bound `textarea`. The parser drops a first line break, so one that is meant is doubled. */
export function textareaContent(value: unknown): string {
  const text = attributeText(value) ?? '';
  return (text.startsWith('\n') ? '\n' : '') + escapeText(text);
}

/** The content of a bound `select`, with `selected` on the options that the data picks, whoever wrote them. */
export function selectOptions(html: string, data: unknown, response: Rewriting): string {
  return response.rewritten(html, (whole) => withSelected(whole, data));
}

function withSelected(html: string, data: unknown): string {
  const escaped = [data].flat().map((item) => (typeof item === 'string' ? escapeText(item) : item));
  const tags = [...scanTags(html)];
  let result = '';
  let copied = 0;
  for (const [index, { name, closing, start, end }] of tags.entries()) {
    if (name !== 'option' || closing) continue;
    const value = attributesOf(html.slice(start, end)).get('value') ?? textFrom(html, tags.slice(index));
    if (!isChosen(escaped, value)) continue;
    const nameEnd = start + '<option'.length;
    result += `${html.slice(copied, nameEnd)} selected=""`;
    copied = nameEnd;
  }
  return result + html.slice(copied);
}

/** An option with no `value` has its text as one. */
function textFrom(html: string, tags: readonly { name: string; start: number; end: number }[]): string {
  let text = '';
  for (const [index, tag] of tags.entries()) {
    if (index > 0 && tag.name !== '!--') break;
    text += html.slice(tag.end, tags[index + 1]?.start);
  }
  return text.trim().replace(/[ \t\n\f\r]+/g, ' ');
}
