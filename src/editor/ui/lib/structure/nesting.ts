/*
 * This judges whether nodes would give valid HTML at a place. They are set within the place's ancestors, each call is
 * replaced by its module's markup, and every element is held to the content model. Only what the edit would add
 * counts, so a file that has such a mistake can still be edited.
 */

import { TEXT, usualParentOf, whyNotWithin } from '../../../../html/content-model.ts';
import { DEFAULT_SLOT } from '../../../../html/names.ts';
import type { BuiltInTag, Summary } from '../../../protocol/api.ts';
import type { InsertionPoint, Markup, NodeId, TemplateNode } from '../../../protocol/template.ts';

/** The open template, and the files that it may call. */
export interface Surroundings {
  readonly nodes: readonly TemplateNode[];
  readonly files: readonly Summary[];
  readonly builtIns: readonly BuiltInTag[];
}

type Printed = readonly [name: string, around: readonly string[]];
type Fill = (slot: string, around: readonly string[]) => Printed[];

/** Their children are printed somewhere else. */
const ELSEWHERE = new Set<Markup['kind']>(['mixin', 'mixinCall', 'include']);

/** Why `added` cannot stand at a place. `old` are the nodes of the template that it moves or wraps. */
export function whyNotAt(
  place: InsertionPoint,
  added: readonly Markup[],
  old: readonly TemplateNode[],
  within: Surroundings,
): string | undefined {
  const faultsAt = (at: InsertionPoint, nodes: readonly Markup[]): string[] =>
    without(faultsOf(setAt(at, nodes, old, within)), faultsOf(setAt(at, [], old, within)));
  const had = old[0] ? faultsAt({ where: 'before', node: old[0].id }, old) : faultsOf(printedBy(added, [], within));
  return without(faultsAt(place, added), had)[0];
}

const faultsOf = (printed: Printed[]): string[] => printed.flatMap((one) => whyNotWithin(...one) ?? []);

function without(all: string[], known: readonly string[]): string[] {
  return known.reduce((rest, one) => (rest.includes(one) ? rest.toSpliced(rest.indexOf(one), 1) : rest), all);
}

/** What the template would print if it held only a place's ancestors, with these nodes at that place. */
function setAt(place: InsertionPoint, nodes: readonly Markup[], old: readonly Markup[], within: Surroundings) {
  const path = pathTo(place.node, within.nodes);
  const sibling = place.where === 'inside' ? undefined : path.pop();
  const fills = place.slot ?? sibling?.fills ?? (path.at(-1)?.kind === 'module' ? undefined : path.at(-1)?.fills);
  const holders: Markup[] = place.block ? [{ kind: 'block', name: place.block }] : path;
  const tree = holders.reduceRight<readonly Markup[]>(
    (children, holder) => [{ ...holder, content: undefined, children }],
    nodes.map((node) => ({ ...node, fills })),
  );

  const layout = within.nodes.find(({ kind }) => kind === 'extends');
  const markup = within.files.find(({ id }) => id === layout?.leadsTo)?.markup;
  if (markup) {
    const fill: Fill = (name, around) => (tree[0]?.name === name ? printedBy(tree, around, within) : []);
    return printedBy(markup, [], within, fill);
  }
  // Nobody knows where a file's top level is printed, but what stands there already tells.
  const peers = (path.findLast(({ kind }) => kind === 'if' || kind === 'else')?.children ?? within.nodes).filter(
    (node) => !old.includes(node),
  );
  const [first] = printedBy(peers, [], within).find(([, around]) => around.length === 0) ?? [];
  const isTop = !path.some(
    ({ kind, name }) => kind === 'element' || (kind === 'module' && printsOf(name, within) !== 'content'),
  );
  return printedBy(tree, first && isTop ? [usualParentOf(first) ?? 'body'] : [], within);
}

function pathTo(id: NodeId | undefined, nodes: readonly TemplateNode[]): TemplateNode[] {
  const node = nodes.find((one) => `${id}.`.startsWith(`${one.id}.`));
  return node ? [node, ...pathTo(id, node.children)] : [];
}

function printedBy(
  nodes: readonly Markup[],
  around: readonly string[],
  within: Surroundings,
  fill: Fill = () => [],
): Printed[] {
  return nodes.flatMap((node): Printed[] => {
    const { kind, name = '', content, children = [] } = node;
    const inner = (next: readonly string[], of = children): Printed[] => printedBy(of, next, within, fill);
    if (kind === 'text') return isMarkup(node) ? [] : [[TEXT, around]];
    if (kind === 'slot') return [...fill(name || DEFAULT_SLOT, around), ...inner(around)];
    if (kind === 'element' && !isSlotWrapper(node)) return [[name, around], ...inner([...around, name])];
    if (kind !== 'module') return inner(ELSEWHERE.has(kind) ? [] : around);

    const prints = printsOf(name, within);
    if (prints === 'element') return inner(around, [{ ...node, kind: 'element', name: tagOf(node) }]);
    if (prints) return inner(prints === 'head' ? ['head'] : around);
    const callee = within.files.find((file) => file.kind === 'module' && file.name === name);
    if (!callee) return inner([]);
    const given = content ? [{ kind: 'text', content } as const] : fillersIn(children);
    const fillOfCall: Fill = (slot, at) =>
      inner(
        at,
        given.filter((child: Markup) => (child.fills ?? DEFAULT_SLOT) === slot),
      );
    // A module that calls itself is followed once.
    const files = within.files.filter((file) => file !== callee);
    return printedBy(callee.markup, around, { ...within, files }, fillOfCall);
  });
}

/** Text that is computed, or has tags in it, may print anything. */
const isMarkup = ({ content }: Markup): boolean => !!content && !('literal' in content);

const printsOf = (name: string, { builtIns }: Surroundings) => builtIns.find((tag) => tag.name === name)?.prints;

function tagOf({ attributes = [] }: Markup): string {
  const value = attributes.find(({ name }) => name === 'tag')?.value;
  return value && 'literal' in value ? `${value.literal}` : 'div';
}

function isSlotWrapper({ name, attributes = [] }: Markup): boolean {
  return name === 'template' && attributes.some((one) => one.name === 'slot' || one.name.startsWith('let:'));
}

/** Conditions and loops among a call's children fill no slot themselves. */
function fillersIn(nodes: readonly Markup[]): Markup[] {
  return nodes.flatMap((node) =>
    node.code === undefined && node.kind !== 'else' ? node : fillersIn(node.children ?? []),
  );
}
