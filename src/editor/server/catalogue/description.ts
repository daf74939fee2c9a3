import type { MarkdownIt, Token } from 'markdown-it';
import { lazy } from '../../../files/lazy.ts';
import type { Summary } from '../../protocol/api.ts';

const markdownIt = lazy<typeof import('markdown-it').default>('markdown-it');
const SCHEMES = ['http:', 'https:', 'mailto:'];

let markdown: MarkdownIt | undefined;

/** A file's description, for lists and for its own page. Both show the name, and its title would only say that again. */
export function descriptionsOf(source: string): Pick<Summary, 'description' | 'descriptionHtml'> {
  markdown ??= create();
  const all = markdown.parse(source, {});
  const tokens = all[0]?.tag === 'h1' ? all.slice(3) : all;
  const blocks = tokens.flatMap(({ children }) => (children ? [children.map(plainOf).join('')] : []));
  return { description: blocks.join('\n\n'), descriptionHtml: markdown.renderer.render(tokens, markdown.options, {}) };
}

function plainOf({ type, content }: Token): string {
  return type === 'code_inline' ? `\`${content}\`` : type.endsWith('break') ? '\n' : content;
}

/** The HTML goes into the page that holds the token, so none of it is the file's own, and it loads nothing. */
function create(): MarkdownIt {
  const made = new (markdownIt())({ html: false });
  made.renderer.rules.image = (tokens, index) => made.utils.escapeHtml(tokens[index]?.content ?? '');
  made.renderer.rules.link_open = (tokens, index) => {
    const href = String(tokens[index]?.attrGet('href'));
    const leadsOut = URL.canParse(href) && SCHEMES.includes(new URL(href).protocol);
    return leadsOut ? `<a href="${made.utils.escapeHtml(href)}" target="_blank" rel="noreferrer">` : '<a>';
  };
  return made;
}
