import type { Root } from 'postcss-selector-parser';
import { selectorParser } from '../../../assets/styles/postcss.ts';
import { attempt } from '../../../diagnostics/outcome.ts';

/**
 * The selectors of a list, spaced in one way, with their nesting in `parents` resolved. Undefined for what is no
 * selector, or one that only Sass can work out.
 */
export function resolveSelectors(written: string, parents: readonly string[] = []): string[] | undefined {
  const list = written.includes('#{') ? undefined : parse(written);
  if (!list || list.nodes.some(({ nodes }) => nodes.length === 0)) return undefined;
  list.walkComments((comment) => void comment.remove());
  list.walkCombinators((combinator) => {
    if (combinator.value.trim() !== '') combinator.spaces = { before: ' ', after: ' ' };
  });
  if (parents.length === 0) return list.map((selector) => String(selector).trim());
  return parents.flatMap((parent) =>
    list.map((selector) => {
      const copy = selector.clone();
      let isPlaced = false;
      copy.walkNesting((nesting) => {
        nesting.value = parent as '&';
        isPlaced = true;
      });
      return isPlaced ? String(copy).trim() : `${parent} ${String(copy).trim()}`;
    }),
  );
}

/** How `selector` is written inside a rule for `parent`, if it can be. */
export function nestedIn(parent: string, selector: string): string | undefined {
  const rest = selector.startsWith(parent) ? selector.slice(parent.length) : '';
  if (rest.startsWith(' ')) return rest.trimStart();
  return /^[.:#[]/.test(rest) ? `&${rest}` : undefined;
}

function parse(written: string): Root | undefined {
  const parser = selectorParser()();
  return attempt(() => parser.astSync(written, { lossless: false })).value;
}
