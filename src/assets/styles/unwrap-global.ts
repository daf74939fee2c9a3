import type { Pseudo, Root } from 'postcss-selector-parser';
import { selectorParser } from './postcss.ts';
import { isGlobal } from './scope-selector.ts';

/** Replaces each `:global(x)` with `x`. */
export function unwrapGlobals(list: Root): void {
  const globals: Pseudo[] = [];
  list.walkPseudos((pseudo) => {
    if (isGlobal(pseudo)) globals.unshift(pseudo);
  });

  for (const pseudo of globals) {
    const inner = pseudo.nodes.join(',').trim();
    if (inner === '') throw new Error('`:global` needs a selector in brackets.');
    const value = fitsInPlace(pseudo) ? inner : `:is(${inner})`;
    pseudo.replaceWith(selectorParser().string({ value, spaces: pseudo.spaces }));
  }
}

/** Bare, `.a :global(.b, .c)` would become two selectors, and `.a:global(div)` the class `adiv`. */
function fitsInPlace(pseudo: Pseudo): boolean {
  const before = pseudo.prev();
  if (pseudo.nodes.length > 1) return !before && !pseudo.next();
  if (!before || before.type === 'combinator') return true;
  return pseudo.first.nodes.every(({ type }) => type !== 'tag' && type !== 'universal' && type !== 'combinator');
}
