import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { Summary } from '../../../protocol/api.ts';
import type { NewNode } from '../../../protocol/template.ts';
import { search } from '../lists.ts';
import { allNodes } from '../nodes.ts';
import { state } from '../state.ts';
import { iconOf } from './rows.ts';

export interface Piece {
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

function piece(name: string, description: string, node: NewNode): Piece {
  return Object.freeze({ name, description, icon: iconOf(node), node });
}

const row = (cell: string, ...texts: string[]): NewNode =>
  element(
    'tr',
    texts.map((text) => element(cell, text)),
  );

const BASICS = [
  piece('Box', 'A div, to hold other things', element('div')),
  piece('Section', 'A section of the page', element('section')),
  piece('Title', 'The main heading, h1', element('h1', 'Title')),
  piece('Heading', 'A heading, h2', element('h2', 'Heading')),
  piece('Paragraph', 'A paragraph of text, p', element('p', 'Some text.')),
  piece('Text', 'Plain text, in no element', { kind: 'text', content: { literal: 'Text' } }),
  piece('Condition', 'An if, which shows its content or not', { ...CONDITION, children: [element('p', 'Shown.')] }),
  piece('Loop', 'An each, which repeats its content', {
    ...LOOP,
    children: [{ kind: 'element', name: 'p', content: { expression: 'item' } }],
  }),
];

const ELEMENTS = [
  piece('Link', 'A link, a', element('a', 'Link', { href: '/' })),
  piece('Button', 'A plain button', element('button', 'Button', { type: 'button' })),
  piece('Image', 'A picture, img', element('img', undefined, { src: '/image.png', alt: 'Image' })),
  piece('List', 'A list with bullets, ul', element('ul', [element('li', 'First'), element('li', 'Second')])),
  piece('List item', 'An item of a list, li', element('li', 'Item')),
  piece('Span', 'A run of text within a line', element('span', 'Text')),
  piece('Quote', 'A blockquote', element('blockquote', 'A quotation.')),
  piece('Divider', 'A rule, hr', element('hr')),
  piece(
    'Table',
    'A table with a head and a row',
    element('table', [element('thead', [row('th', 'Name', 'Value')]), element('tbody', [row('td', 'One', '1')])]),
  ),
  piece('Form', 'A form that posts', element('form', undefined, { method: 'post' })),
  piece('Label', 'The label of a control', element('label', 'Label')),
  piece('Input', 'A box for a line of text', element('input', undefined, { type: 'text', name: 'name' })),
  piece('Text area', 'A textarea, for several lines', element('textarea', undefined, { name: 'text' })),
  piece('Select', 'A choice among options', element('select', [element('option', 'First')], { name: 'choice' })),
];

/** The default slot, or once the module has that, one with a free name. */
function slotPiece(): Piece {
  const taken = allNodes().flatMap(({ kind, name }) => (kind === 'slot' ? [name || DEFAULT_SLOT] : []));
  const names = [DEFAULT_SLOT, 'extra', ...taken.map((_, index) => `extra${index + 2}`)];
  const name = names.find((candidate) => !taken.includes(candidate));
  return piece('Slot', 'Where a caller’s content goes', {
    kind: 'slot',
    name: name === DEFAULT_SLOT ? undefined : name,
  });
}

const modulePieces = new WeakMap<Summary, Piece>();

/** The same object while its module is unchanged, so that its row has nothing to redraw. */
function modulePiece(module: Summary): Piece {
  const { name, description, startingArguments: attributes } = module;
  const made = modulePieces.get(module) ?? piece(name, description, { kind: 'module', name, attributes });
  modulePieces.set(module, made);
  return made;
}

export function findPieces(query: string): { modules: Piece[]; elements: Piece[] } {
  const open = state.document?.file;
  // A module that called itself with nothing to stop it would never finish.
  const modules = state.files.filter(({ kind, id }) => kind === 'module' && id !== open?.id).map(modulePiece);
  const elements = [...BASICS, ...(open?.kind === 'module' ? [slotPiece()] : []), ...ELEMENTS];
  return { modules: search(modules, query), elements: search(elements, query) };
}

/** What Enter in the search box inserts. */
export function bestPiece(query: string): Piece | undefined {
  const { modules, elements } = findPieces(query);
  const named = elements.find(({ name }) => name.toLowerCase() === query.trim().toLowerCase());
  return query.trim() ? (named ?? search([...modules, ...elements], query)[0]) : undefined;
}
