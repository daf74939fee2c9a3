import { BUILT_IN_TAGS } from '../../../../compiler/parse/built-in-tags.ts';
import { DEFAULT_SLOT } from '../../../../html/names.ts';
import { stringIn } from './heads.ts';
import { attributeOf, isControl, isSilentComment, type SyntaxAttribute, type SyntaxNode } from './node.ts';

/** The module tag whose slots the children of this node fill. */
export function hostOf(parent: SyntaxNode | undefined): SyntaxNode | undefined {
  if (parent && isControl(parent)) return hostOf(parent.parent);
  return parent?.kind === 'module' && (BUILT_IN_TAGS.get(parent.name)?.hasSlots ?? true) ? parent : undefined;
}

/** The nodes among these, or under their conditions and loops, that are markup for a slot. */
export function fillersIn(nodes: readonly SyntaxNode[]): SyntaxNode[] {
  return nodes.flatMap((node) => {
    if (isControl(node)) return fillersIn(node.children);
    return isSilentComment(node) || node.kind === 'mixin' ? [] : node;
  });
}

/** The slot that these siblings fill, or the default one if they differ. */
export function slotOf(nodes: readonly SyntaxNode[]): string {
  const [slot, other] = new Set(fillersIn(nodes).map((node) => stringIn(attributeOf(node, 'slot')?.code)));
  return (other === undefined && fillersIn(nodes).every((node) => attributeOf(node, 'slot')) && slot) || DEFAULT_SLOT;
}

export function letsOf(node: SyntaxNode): SyntaxAttribute[] {
  return node.attributes.filter(({ name }) => name.startsWith('let:'));
}

/** On a module tag with content, `let:` is for that module's own default slot. */
export function letsOwnSlot(node: SyntaxNode): boolean {
  return node.kind === 'module' && node.children.length > 0;
}

/** Whether it is a `template` that only groups a slot's content, and is not printed. */
export function isSlotWrapper(node: SyntaxNode): boolean {
  const isMarked = attributeOf(node, 'slot') !== undefined || letsOf(node).length > 0;
  return node.kind === 'element' && node.name === 'template' && isMarked;
}
