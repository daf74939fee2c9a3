/*
 * Which elements may stand in which, after the content models of the HTML standard. It leaves out the rules on order and
 * number, and knows nothing against an element that it does not list. `#text` stands for text.
 */

const words = (list: string): string[] => list.split(' ');

export const TEXT = '#text';
/** What is around `html`. */
export const DOCUMENT = '#document';

const HEADINGS = words('h1 h2 h3 h4 h5 h6');
const CONTROLS = words('a button details embed iframe input label select textarea');

/** These cannot stand in a line of text. */
const BLOCKS = [
  ...HEADINGS,
  ...words('address article aside blockquote details dialog div dl fieldset figure footer form header hgroup hr'),
  ...words('main menu nav ol p pre search section table ul'),
];

const HOLD_A_LINE = [
  ...HEADINGS,
  ...words('abbr b bdi bdo button cite code data dfn em i kbd label mark meter output p pre progress q s samp small'),
  ...words('span strong sub sup time u var'),
];

/** These hold whatever their parent may. So do custom elements. */
const TRANSPARENT = words('a audio canvas del ins map noscript object slot video');

/** What these hold is not judged by where they stand. */
const APART = words('math svg template');

const ONLY_CHILDREN = new Map(
  Object.entries({
    [DOCUMENT]: 'html',
    html: 'head body',
    head: 'title meta link style base noscript',
    ul: 'li',
    ol: 'li',
    menu: 'li',
    dl: 'dt dd div',
    table: 'caption colgroup thead tbody tfoot tr',
    colgroup: 'col',
    thead: 'tr',
    tbody: 'tr',
    tfoot: 'tr',
    tr: 'th td',
    select: 'option optgroup hr',
    optgroup: 'option',
    option: TEXT,
    textarea: TEXT,
    title: TEXT,
    picture: 'source img',
  }).map(([name, children]) => [name, words(children)]),
);

const ONLY_PARENTS = new Map(
  Object.entries({
    html: DOCUMENT,
    head: 'html',
    body: 'html',
    li: 'ul ol menu',
    dt: 'dl div',
    dd: 'dl div',
    caption: 'table',
    colgroup: 'table',
    col: 'colgroup',
    thead: 'table',
    tbody: 'table',
    tfoot: 'table',
    tr: 'tbody thead tfoot table',
    th: 'tr',
    td: 'tr',
    option: 'select optgroup datalist',
    optgroup: 'select',
    legend: 'fieldset',
    figcaption: 'figure',
    summary: 'details',
  }).map(([name, parents]) => [name, words(parents)]),
);

/** What an element may not hold at any depth. */
const NEVER_WITHIN = new Map(
  Object.entries({ a: CONTROLS, button: CONTROLS, form: ['form'], label: ['label'], main: ['main'] }),
);

export const isBlock = (name: string): boolean => BLOCKS.includes(name);

/** The likeliest parent of an element that needs a certain one. */
export const usualParentOf = (name: string): string | undefined => ONLY_PARENTS.get(name)?.[0];

/** Why an element cannot stand within these, which are listed from the outermost. Nothing is known of what is around them. */
export function whyNotWithin(name: string, ancestors: readonly string[]): string | undefined {
  const around = ancestors.slice(ancestors.lastIndexOf('template') + 1);
  const parent = around.at(-1);
  if (!parent || around.some((one) => APART.includes(one)) || name === 'script' || name === 'template')
    return undefined;

  const [parents, children] = [ONLY_PARENTS.get(name), ONLY_CHILDREN.get(parent)];
  if (parents && !parents.includes(parent))
    return name === 'html' ? 'A whole page cannot stand in another.' : `\`${name}\` belongs in ${anyOf(parents)}.`;
  if (children && !children.includes(name))
    return parent === DOCUMENT ? 'Nothing can stand outside the page.' : `\`${parent}\` holds only ${anyOf(children)}.`;

  const holder = around.findLast((one) => !TRANSPARENT.includes(one) && !one.includes('-')) ?? '';
  const against =
    isBlock(name) && HOLD_A_LINE.includes(holder)
      ? holder
      : around.find((one) => NEVER_WITHIN.get(one)?.includes(name));
  return against && `\`${against}\` cannot hold \`${name}\`.`;
}

function anyOf(names: readonly string[]): string {
  const shown = names.map((name) => (name === TEXT ? 'text' : `\`${name}\``));
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(shown);
}
