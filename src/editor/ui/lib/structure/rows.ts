import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { OpenDocument } from '../../../protocol/api.ts';
import type { FileId } from '../../../protocol/files.ts';
import type { InsertionPoint, NodeId, NodeKind, TemplateNode } from '../../../protocol/template.ts';
import { mapNodeId } from '../map-node-id.ts';
import { ancestorsOf, fileById, labelOf, nodeAt, textOf, topNodes } from '../nodes.ts';
import { state } from '../state.ts';
import { emptyBlocks, slotOf, slotPlace, slotsOf } from './places.ts';

/** A line of the outline: a node, or else a slot or a block that nodes can be put in. */
interface Branch {
  readonly key: string;
  readonly label: string;
  readonly detail: string;
  readonly icon: string;
  readonly tone: 'plain' | 'module' | 'logic' | 'quiet';
  readonly node?: NodeId | undefined;
  readonly place?: InsertionPoint | undefined;
  readonly leadsTo?: FileId | undefined;
  readonly branches: readonly Branch[];
}

export interface OutlineRow extends Omit<Branch, 'branches'> {
  readonly level: number;
  readonly position: number;
  readonly setSize: number;
  /** It is undefined for a row that has no children. */
  readonly isOpen: boolean | undefined;
  /** The message of an error at its node. */
  readonly error: string | undefined;
}

const LOOKS: Record<NodeKind, [icon: string, tone: OutlineRow['tone']]> = {
  element: ['element', 'plain'],
  module: ['module', 'module'],
  slot: ['slot', 'module'],
  text: ['text', 'plain'],
  code: ['code', 'logic'],
  if: ['condition', 'logic'],
  else: ['condition', 'logic'],
  case: ['condition', 'logic'],
  when: ['condition', 'logic'],
  each: ['loop', 'logic'],
  while: ['loop', 'logic'],
  mixin: ['mixin', 'logic'],
  mixinCall: ['mixin', 'logic'],
  block: ['block', 'module'],
  extends: ['layout', 'module'],
  include: ['include', 'module'],
  doctype: ['page', 'quiet'],
  comment: ['comment', 'quiet'],
  filter: ['code', 'logic'],
  other: ['code', 'quiet'],
};

const TAGS_BY_ICON = {
  heading: 'h1 h2 h3 h4 h5 h6',
  paragraph: 'p blockquote',
  text: 'span strong em b i small label title',
  link: 'a link',
  image: 'img picture svg video',
  list: 'ul ol li dl',
  table: 'table thead tbody tr',
  button: 'button',
  input: 'input textarea select',
  minus: 'hr',
  code: 'script style code pre',
};

export function iconOf({ kind, name = '' }: { kind: NodeKind; name?: string | undefined }): string {
  const byTag = kind === 'element' && Object.entries(TAGS_BY_ICON).find(([, tags]) => tags.split(' ').includes(name));
  return byTag ? byTag[0] : LOOKS[kind][0];
}

export const keyOfPlace = ({ node, slot, block }: InsertionPoint): string =>
  block ? `block ${block}` : `${node} slot ${slot ?? DEFAULT_SLOT}`;

/** The rows that have to be open for a node's row to show. */
export function keysAbove(node: TemplateNode): string[] {
  const path = [...ancestorsOf(node), node];
  return path.slice(0, -1).flatMap((outer, index) => {
    const slot = slotOf(path[index + 1] as TemplateNode);
    return [outer.id, keyOfPlace(slotPlace(outer, slot))];
  });
}

/** The keys that folded rows have in another version of the document. */
export function followFolds(keys: readonly string[], from: OpenDocument | null, to: OpenDocument | null): string[] {
  if (!from || from.file.id !== to?.file.id) return [];
  return keys.flatMap((key) => {
    const [id = '', ...rest] = key.split(' ');
    const followed = mapNodeId(id, from.nodes, to.nodes);
    return followed ? [[followed, ...rest].join(' ')] : [];
  });
}

export function visibleRows(closed: readonly string[]): OutlineRow[] {
  const errors = errorsByNode();
  const flatten = (branches: readonly Branch[], level: number): OutlineRow[] =>
    branches.flatMap(({ branches: inner, ...branch }, index) => {
      const isOpen = inner.length > 0 ? !closed.includes(branch.key) : undefined;
      const error = errors.get(branch.key);
      const row = Object.freeze({ ...branch, error, level, position: index + 1, setSize: branches.length, isOpen });
      return [row, ...(isOpen ? flatten(inner, level + 1) : [])];
    });
  return flatten([...topNodes().map(nodeBranch), ...emptyBlocks().map(blockBranch)], 1);
}

function blockBranch(block: string): Branch {
  const branch = placeBranch({ where: 'inside', block }, `block ${block}`, []);
  const isFilled = fileById(state.document?.file.id)?.filledBlocks.includes(block);
  return isFilled ? { ...branch, detail: 'from the layout' } : branch;
}

function errorsByNode(): Map<NodeId | undefined, string> {
  const { file, problems = [] } = state.document ?? {};
  const own = problems.filter((problem) => problem.severity === 'error' && problem.file === file?.id);
  return new Map(own.map(({ line = 0, column, message }) => [nodeAt(line, column)?.id, message]));
}

function nodeBranch(node: TemplateNode): Branch {
  return {
    key: node.id,
    node: node.id,
    label: labelOf(node),
    detail: detailOf(node),
    icon: iconOf(node),
    tone: LOOKS[node.kind][1],
    leadsTo: node.leadsTo,
    branches: branchesIn(node),
  };
}

/** Tells one call of a module from the next, and one `meta` or `input`. */
function firstText({ kind, attributes, takesChildren }: TemplateNode): string {
  if (kind !== 'module' && (kind !== 'element' || takesChildren)) return '';
  const texts = attributes.flatMap(({ name, value }) =>
    name !== 'slot' && 'literal' in value && typeof value.literal === 'string' ? [value.literal] : [],
  );
  return texts[0] ?? '';
}

function branchesIn(node: TemplateNode): Branch[] {
  const slots = slotsOf(node).filter((slot) => !(node.content && slot === DEFAULT_SLOT));
  // Where there is no other slot to tell it from, the default one needs a row only while it is empty.
  const isPlain = slots.every((slot) => slot === DEFAULT_SLOT) && node.children.length > 0;
  if (node.kind !== 'module' || isPlain) return node.children.map(nodeBranch);
  return slots.map((slot) => {
    const children = node.children.filter((child) => slotOf(child) === slot);
    return placeBranch(slotPlace(node, slot), `${slot} slot`, children);
  });
}

function placeBranch(place: InsertionPoint, label: string, children: readonly TemplateNode[]): Branch {
  return {
    key: keyOfPlace(place),
    place,
    label,
    detail: children.length > 0 ? '' : 'empty',
    icon: place.block ? 'block' : 'slot',
    tone: 'quiet',
    branches: children.map(nodeBranch),
  };
}

function detailOf(node: TemplateNode): string {
  if (node.kind === 'mixinCall') return node.code ?? '';
  return node.kind === 'text' ? '' : textOf(node.content) || firstText(node);
}
