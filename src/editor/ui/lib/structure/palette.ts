import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { Summary } from '../../../protocol/api.ts';
import type { NewNode } from '../../../protocol/template.ts';
import { search } from '../lists.ts';
import { allNodes } from '../nodes.ts';
import { state } from '../state.ts';
import { iconOf } from './rows.ts';

export interface PaletteItem {
  readonly name: string;
  readonly description: string;
  readonly icon: string;
  readonly node: NewNode;
}

// These two run as they are, with no data, so that a real page never breaks while it is being built.
export const CONDITION: NewNode = { kind: 'if', code: 'true' };
export const LOOP: NewNode = { kind: 'each', code: 'item in [1, 2, 3]' };

function element(name: string, inner?: string | NewNode[], attributes: Record<string, string> = {}): NewNode {
  return {
    kind: 'element',
    name,
    attributes: Object.entries(attributes).map(([key, literal]) => ({ name: key, value: { literal } })),
    ...(typeof inner === 'string' ? { content: { literal: inner } } : { children: inner }),
  };
}

function paletteItem(name: string, description: string, node: NewNode): PaletteItem {
  return Object.freeze({ name, description, icon: iconOf(node), node });
}

function row(cell: string, ...texts: string[]): NewNode {
  const cells = texts.map((text) => element(cell, text));
  return element('tr', cells);
}

const TABLE_PARTS = [element('thead', [row('th', 'Name', 'Value')]), element('tbody', [row('td', 'One', '1')])];

const BASICS = [
  paletteItem('Box', 'A div, to hold other things', element('div')),
  paletteItem('Section', 'A section of the page', element('section')),
  paletteItem('Title', 'The main heading, h1', element('h1', 'Title')),
  paletteItem('Heading', 'A heading, h2', element('h2', 'Heading')),
  paletteItem('Paragraph', 'A paragraph of text, p', element('p', 'Some text.')),
  paletteItem('Text', 'Plain text, in no element', { kind: 'text', content: { literal: 'Text' } }),
  paletteItem('Condition', 'An if, which shows its content or not', {
    ...CONDITION,
    children: [element('p', 'Shown.')],
  }),
  paletteItem('Loop', 'An each, which repeats its content', {
    ...LOOP,
    children: [{ kind: 'element', name: 'p', content: { expression: 'item' } }],
  }),
];

const ELEMENTS = [
  paletteItem('Link', 'A link, a', element('a', 'Link', { href: '/' })),
  paletteItem('Button', 'A plain button', element('button', 'Button', { type: 'button' })),
  paletteItem('Image', 'A picture, img', element('img', undefined, { src: '/image.png', alt: 'Image' })),
  paletteItem('List', 'A list with bullets, ul', element('ul', [element('li', 'First'), element('li', 'Second')])),
  paletteItem('List item', 'An item of a list, li', element('li', 'Item')),
  paletteItem('Span', 'A run of text within a line', element('span', 'Text')),
  paletteItem('Quote', 'A blockquote', element('blockquote', 'A quotation.')),
  paletteItem('Divider', 'A rule, hr', element('hr')),
  paletteItem('Table', 'A table with a head and a row', element('table', TABLE_PARTS)),
  paletteItem('Form', 'A form that posts', element('form', undefined, { method: 'post' })),
  paletteItem('Label', 'The label of a control', element('label', 'Label')),
  paletteItem('Input', 'A box for a line of text', element('input', undefined, { type: 'text', name: 'name' })),
  paletteItem('Text area', 'A textarea, for several lines', element('textarea', undefined, { name: 'text' })),
  paletteItem('Select', 'A choice among options', element('select', [element('option', 'First')], { name: 'choice' })),
];

/** The default slot, or once the module has that, one with a free name. */
function slotItem(): PaletteItem {
  const taken = allNodes().flatMap(({ kind, name }) => (kind === 'slot' ? [name || DEFAULT_SLOT] : []));
  const names = [DEFAULT_SLOT, 'extra', ...taken.map((_, index) => `extra${index + 2}`)];
  const name = names.find((candidate) => !taken.includes(candidate));
  return paletteItem('Slot', 'Where a caller’s content goes', {
    kind: 'slot',
    name: name === DEFAULT_SLOT ? undefined : name,
  });
}

const moduleItems = new WeakMap<Summary, PaletteItem>();

/** The same object while its module is unchanged, so that its row has nothing to redraw. */
function moduleItem(module: Summary): PaletteItem {
  const { name, description, startingArguments: attributes } = module;
  const made = moduleItems.get(module) ?? paletteItem(name, description, { kind: 'module', name, attributes });
  moduleItems.set(module, made);
  return made;
}

export function findItems(query: string): { modules: PaletteItem[]; elements: PaletteItem[] } {
  const open = state.document?.file;
  // A module that called itself with nothing to stop it would never finish.
  const modules = state.files.filter(({ kind, id }) => kind === 'module' && id !== open?.id).map(moduleItem);
  const builtIns = state.builtIns.map(({ name, description, start }) => paletteItem(`m.${name}`, description, start));
  const elements = [...BASICS, ...(open?.kind === 'module' ? [slotItem()] : []), ...ELEMENTS, ...builtIns];
  return { modules: search(modules, query), elements: search(elements, query) };
}

/** What Enter in the search box inserts. */
export function bestItem(query: string): PaletteItem | undefined {
  const { modules, elements } = findItems(query);
  const typed = query.trim().toLowerCase();
  const named = elements.find(({ name }) => [typed, `m.${typed}`].includes(name.toLowerCase()));
  return typed ? (named ?? search([...modules, ...elements], query)[0]) : undefined;
}
