import type { SyntaxNode } from './node.ts';
import type { PugSource } from './source.ts';

/** How a file is written, where Pug leaves a choice. */
export interface FormatStyle {
  readonly indent: string;
  readonly quote: string;
  /** What stands between two attributes on a line. */
  readonly separator: string;
}

export function habitsOf(nodes: readonly SyntaxNode[], source: PugSource): FormatStyle {
  const indents = nodes.flatMap((node) => {
    const own = source.indentAt(node.start);
    const child = node.children.find(({ stands }) => stands === 'alone');
    if (child) return source.indentAt(child.start).slice(own.length);
    const hasBlock = node.steps[0].tokens.some(({ type }) => type === 'start-pipeless-text');
    const below = hasBlock ? /\n(\t+| +)[ \t]*\S/.exec(source.slice(node))?.[1] : undefined;
    return below?.slice(own.length) ?? [];
  });
  const attributes = nodes.flatMap((node) => node.attributes);
  const quotes = attributes.flatMap(({ code }) => /^['"]/.exec(code ?? '')?.[0] ?? []);
  const separators = nodes.flatMap((node) => gapsBetweenAttributes(node, source)).filter((gap) => /^,? ?$/.test(gap));
  return {
    indent: commonest(indents.filter(Boolean)) ?? '  ',
    quote: commonest(quotes) ?? '"',
    separator: commonest(separators) ?? ' ',
  };
}

export function gapsBetweenAttributes({ attributes }: SyntaxNode, source: PugSource): string[] {
  const gaps = attributes.slice(1).map(({ start }, index) => source.text.slice(attributes[index]?.end, start));
  return gaps.filter((gap) => !gap.includes(')'));
}

function commonest(values: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((one, other) => other[1] - one[1])[0]?.[0];
}
