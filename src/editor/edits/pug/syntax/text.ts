import type { Content } from '../../../protocol/template.ts';
import { blockLines, stringIn } from './heads.ts';
import type { SyntaxNode, SyntaxText } from './node.ts';
import type { PugSource } from './source.ts';
import type { LexerStep } from './steps.ts';

export const ENTITIES: Readonly<Record<string, string>> = { '&lt;': '<', '&gt;': '>', '&amp;': '&', '&quot;': '"' };
const KNOWN_ENTITY = /&(?:lt|gt|amp|quot);/g;

/** A `<` that opens a tag, or an `&` that may start an entity. Browsers show any other as it is. */
export const MARKUP = /<(?=[a-z/!?])|&(?=#|[a-z\d]{2})/gi;

export function formOf({ first }: LexerStep, source: string): SyntaxText['form'] | undefined {
  if (first.type === 'code' && first.buffer) return first.mustEscape ? 'escaped' : 'unescaped';
  if (first.type === 'dot') return 'dot';
  if (source.startsWith('<')) return 'html';
  return first.type === 'text' || first.type === 'interpolated-code' ? 'plain' : undefined;
}

export function readText(node: SyntaxNode, form: SyntaxText['form'], source: PugSource): SyntaxText {
  const head = source.text.slice(node.start, node.headEnd);
  if (form === 'html') return { form, lines: [head], printed: undefined };
  if (form === 'escaped' || form === 'unescaped') {
    return { form, lines: [String(node.steps[0].first.val).trim()], printed: undefined };
  }

  // Pug puts no line break between a tag's own text and the piped line under it.
  const join = (parts: string[]): string =>
    node.stands === 'inline' ? (parts[0] ?? '') + parts.slice(1).join('\n') : parts.join('\n');
  const marked = node.steps.map((step) => source.slice(step).replace(/^(?:\| ?| )(?=[^\n])|^\|$/, ''));
  const lines = form === 'dot' ? blockLines(head) : join(marked).split('\n');
  if (node.steps.some(({ tokens }) => tokens.some(({ type }) => type.includes('interpolat')))) {
    return { form, lines, printed: undefined };
  }
  const printed = node.steps.map(({ tokens }) =>
    tokens.map(({ type, val }) => (type === 'newline' ? '\n' : type === 'text' ? val : '')).join(''),
  );
  // Blank lines after a dot's text set it apart, and are not a part of it.
  return { form, lines, printed: join(printed).split('\n').slice(0, lines.length).join('\n') };
}

export function contentOf({ form, lines, printed }: SyntaxText, isRaw: boolean): Content {
  const written = lines.join('\n');
  if (form === 'escaped' || form === 'unescaped') {
    const literal = (form === 'unescaped') === isRaw ? stringIn(written) : undefined;
    return literal === undefined ? { expression: written } : { literal };
  }
  if (printed === undefined) return { pug: written };
  if (isRaw) return { literal: printed };
  if (printed.replace(KNOWN_ENTITY, ' ').search(MARKUP) >= 0) return { pug: written };
  return { literal: printed.replace(KNOWN_ENTITY, (entity) => ENTITIES[entity] ?? entity) };
}
