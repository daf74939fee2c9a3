import voidElements from 'void-elements';
import { type SyntaxNode, stepsOfType } from './node.ts';

export function isVoid(name: string): boolean {
  return Object.hasOwn(voidElements, name.toLowerCase());
}

/** Whether it is a void element, or one that is closed with a `/`. */
export function isEmptyElement(node: SyntaxNode): boolean {
  return node.kind === 'element' && (isVoid(node.name) || stepsOfType(node, 'slash').length > 0);
}
