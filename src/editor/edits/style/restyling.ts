import type { Container } from 'postcss';
import { postcss } from '../../../assets/styles/postcss.ts';
import { SCOPE_ATTRIBUTE_PREFIX } from '../../../html/markers.ts';
import { refuse } from '../refuse.ts';
import { type SelectorSplit, type SideMatcher, splitSelector } from './split-selector.ts';

/** Compiled CSS: of a module before an extraction, of what is left of it, and of the new module. */
export interface Sheets {
  readonly before: string;
  readonly left: string;
  readonly made: string;
}

interface Effect extends SelectorSplit {
  readonly isScoped: boolean;
  /** It is equal for rules that have the same effect, whichever module they are in. */
  readonly meaning: string;
}

const MOVE_BY_HAND = 'Cut its rules out of the Style section, extract it, and paste them into the new module.';

/** Refuses unless the markup on both sides is styled by the same rules as before, in the same order. */
export function refuseRestyling(sheets: Sheets, sidesOf: SideMatcher): void {
  const read = (css: string): Effect[] => effectsIn(postcss().parse(css), sidesOf, []);
  const [before, left, made] = [read(sheets.before), read(sheets.left), read(sheets.made)];
  const differing = (after: readonly Effect[], side: 'moves' | 'stays'): Effect | undefined => {
    const [had, has] = [before.filter((one) => one[side]), after.filter((one) => one[side])];
    return had.find(({ meaning }, index) => meaning !== has[index]?.meaning) ?? has[had.length];
  };
  const broken =
    [...before, ...made].find(({ isCut }) => isCut) ??
    differing(made, 'moves') ??
    differing(left, 'stays') ??
    made.find(({ isScoped }) => !isScoped);
  if (broken) refuse(`The rule \`${broken.plain}\` would not style the same elements any more.`, MOVE_BY_HAND);
}

function effectsIn({ nodes = [] }: Container, sidesOf: SideMatcher, conditions: readonly string[]): Effect[] {
  return nodes.flatMap((node) => {
    if (node.type === 'atrule' && !node.name.endsWith('keyframes'))
      return effectsIn(node, sidesOf, [...conditions, node.name, node.params]);
    if (node.type !== 'rule') return [];
    const body = node.nodes.filter(({ type }) => type !== 'comment').map(String);
    return node.selectors.map((selector) => {
      const split = splitSelector(selector, sidesOf);
      const meaning = JSON.stringify([conditions, split.plain, body]);
      return { ...split, isScoped: selector.includes(SCOPE_ATTRIBUTE_PREFIX), meaning };
    });
  });
}
