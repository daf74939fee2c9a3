import type { Position } from '../../diagnostics/position.ts';
import { liveMarkup } from './errors.ts';

// The HTML parser moves or closes some elements. Where that would part a pair of markers, or make a prototype parse
// differently by itself than in the page, it is refused.

const list = (text: string): readonly string[] => text.trim().split(/\s+/);

const HEADINGS = list('h1 h2 h3 h4 h5 h6');
const CLOSES_P = [
  ...HEADINGS,
  ...list(`address article aside blockquote center dd details dialog dir div dl dt fieldset figcaption figure footer
    form header hgroup hr li listing main menu nav ol p pre search section summary table ul xmp`),
];
const LEAVES_SVG = [
  ...HEADINGS,
  ...list(`b big blockquote body br center code dd div dl dt em embed head hr i img li listing menu meta nobr ol p pre
    ruby s small span strike strong sub sup table tt u ul var`),
];

const TABLE_CHILDREN = new Map([
  ['table', list('caption colgroup col thead tbody tfoot tr')],
  ['thead', ['tr']],
  ['tbody', ['tr']],
  ['tfoot', ['tr']],
  ['tr', list('td th')],
  ['colgroup', ['col']],
]);
const TABLE_PARTS = new Set([...TABLE_CHILDREN.values()].flat());
const ANYWHERE = list('script style template');

/** These limit their descendants at any depth, until one of the elements listed comes between. */
const LIMITING = new Map([
  ['p', list('button table td th caption object template svg')],
  ['a', list('td th caption object template svg')],
  ['button', list('table td th caption object template')],
  ['form', ['template']],
  ['li', list('ul ol menu table td th section article aside nav blockquote details button')],
  ['dd', list('dl table td th')],
  ['dt', list('dl table td th')],
  ['svg', list('foreignobject desc title')],
]);

/** The ancestors of the children of a `name` element. */
export function within(ancestors: readonly string[], name: string): string[] {
  const open = ancestors.filter((ancestor) => LIMITING.get(ancestor)?.includes(name) === false && ancestor !== name);
  // Parents that make no difference are all alike, so that a module is planned once for them.
  const matters =
    LIMITING.has(name) || TABLE_CHILDREN.has(name) || HEADINGS.includes(name) || ['', 'option'].includes(name);
  return [...open, matters ? name : 'div'];
}

export function checkNesting(name: string, ancestors: readonly string[], at: Position): void {
  const parent = ancestors.at(-1) ?? '';
  const refuse = (outer: string, fix: string): never => {
    throw liveMarkup(
      `The HTML parser would move this \`${name}\` out of ${outer}, so it cannot be kept alive there.`,
      fix,
      at,
    );
  };
  if (name === '' || ANYWHERE.includes(name)) return;
  if (ancestors.includes('svg')) {
    if (LEAVES_SVG.includes(name)) refuse('its `svg`', 'Put it in a `foreignObject`.');
    return;
  }

  const allowed = TABLE_CHILDREN.get(parent);
  if (allowed && !allowed.includes(name))
    refuse(`its \`${parent}\``, `A \`${parent}\` holds only: ${allowed.join(', ')}.`);
  if (!allowed && parent !== '' && TABLE_PARTS.has(name)) refuse('the page', 'Put it in its place within a `table`.');
  if (ancestors.includes('p') && CLOSES_P.includes(name))
    refuse('its `p`', 'Make the outer element a `div`, or this one a `span`.');
  const isDefinition = (tag: string): boolean => tag === 'dd' || tag === 'dt';
  const twin = ancestors.find(
    (tag) => (tag === name && name !== 'svg' && LIMITING.has(tag)) || (isDefinition(tag) && isDefinition(name)),
  );
  const clashes = (HEADINGS.includes(parent) && HEADINGS.includes(name)) || (parent === 'option' && name === 'option');
  if (twin || clashes) refuse(`the \`${twin ?? parent}\` around it`, 'Put the two side by side.');
}

export function checkText(ancestors: readonly string[], at: Position): void {
  const parent = ancestors.at(-1) ?? '';
  if (!TABLE_CHILDREN.has(parent)) return;
  throw liveMarkup(`The HTML parser would move this text out of its \`${parent}\`.`, 'Put it in a `td`.', at);
}
