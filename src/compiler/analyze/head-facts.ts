import { constantString } from '../constant.ts';
import type { Element, Node } from '../tree.ts';

/**
 * Whether a node could print a tag that links `vengeance.css` or `vengeance.js`. If one could, the output is searched
 * for it.
 */
export function mayLinkAssets(node: Node): boolean {
  if (node.kind === 'text') return /vengeance\.(?:css|js)/.test(node.value);
  if (node.kind !== 'element') return false;
  if (node.name === 'script') return mayHold(node, 'src', 'vengeance.js');
  return node.name === 'link' && mayHold(node, 'href', 'vengeance.css') && mayHold(node, 'rel', 'stylesheet');
}

function mayHold({ attributes, spreads }: Element, name: string, text: string): boolean {
  const attribute = attributes.find((candidate) => candidate.name === name);
  return spreads.length > 0 || (!!attribute && (constantString(attribute.value)?.includes(text) ?? true));
}
