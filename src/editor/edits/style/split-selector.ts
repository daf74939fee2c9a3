/*
 * When markup is extracted into a new module, its scoped rules must follow it. A selector belongs where the element of
 * its last scoped compound is: it moves, stays, or does both. An ancestor in it that stays behind is out of the new
 * module's scope, and so is written there as `:global(…)`.
 */

import type { Node as SelectorPart } from 'postcss-selector-parser';
import { selectorParser } from '../../../assets/styles/postcss.ts';
import { SCOPE_ATTRIBUTE_PREFIX } from '../../../html/markers.ts';

/** Which of a module's elements a compound selector may describe, when some of them move to another module. */
export interface SidesMatched {
  readonly moving: boolean;
  readonly staying: boolean;
  /** Whether it may match an element that stays and that holds those that move. */
  readonly above: boolean;
}

export type SideMatcher = (compound: readonly SelectorPart[]) => SidesMatched;

/** What becomes of one scoped selector when some elements move to another module. */
export interface SelectorSplit {
  readonly moves: boolean;
  readonly stays: boolean;
  /** Whether one of its compounds may match elements on both sides, so that neither module could express it. */
  readonly isCut: boolean;
  /** The selector as it was written. */
  readonly plain: string;
  /** The selector as the new module must write it. */
  readonly carried: string;
}

interface Compound {
  readonly parts: SelectorPart[];
  combinator: string;
}

const SCOPE = new RegExp(
  `:where\\(\\[${SCOPE_ATTRIBUTE_PREFIX}[\\w-]+\\]\\)|\\[${SCOPE_ATTRIBUTE_PREFIX}[\\w-]+\\]`,
  'g',
);

/** `selector` is one of a list, with the attribute of its scope. */
export function splitSelector(selector: string, sidesOf: SideMatcher): SelectorSplit {
  const compounds = compoundsOf(selector).map(({ parts, combinator }) => {
    const written = parts.join('').trim();
    const text = written.replace(SCOPE, '') || '*';
    const isNamed = parts.some(({ type }) => type === 'class' || type === 'id');
    const isAncestor = combinator === '' || combinator === '>';
    return { text, combinator, isNamed, isAncestor, isScoped: text !== written, ...sidesOf(parts) };
  });
  const around = compounds.filter(({ isScoped }) => isScoped);
  const own = around.pop();
  const ancestors = around.filter(({ isAncestor }) => isAncestor);
  // A class that is written nowhere may come from a caller or a script.
  const moves = !!own?.moving && ancestors.every((one) => one.moving || one.above || (one.isNamed && !one.staying));
  const stays = !own || (own.staying && ancestors.every((one) => one.staying || !one.moving));
  const isCut = around.some(
    (one) => one.moving && (one.isAncestor ? moves && one.above : stays || (moves && one.staying)),
  );
  const print = (isGlobal: (one: (typeof compounds)[number]) => boolean): string =>
    compounds
      .flatMap((one) => [isGlobal(one) ? `:global(${one.text})` : one.text, one.combinator])
      .filter(Boolean)
      .join(' ');
  const carried = print((one) => around.includes(one) && !one.moving);
  return { moves, stays, isCut, plain: print(() => false), carried };
}

function compoundsOf(selector: string): Compound[] {
  const compounds: Compound[] = [{ parts: [], combinator: '' }];
  for (const part of selectorParser()().astSync(selector).first.nodes) {
    const last = compounds.at(-1) as Compound;
    if (part.type !== 'combinator') last.parts.push(part);
    else {
      last.combinator = part.value.trim();
      compounds.push({ parts: [], combinator: '' });
    }
  }
  return compounds;
}
