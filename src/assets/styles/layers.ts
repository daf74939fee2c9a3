import type { AtRule, ChildNode, Root, Source } from 'postcss';
import { postcss, valueParser } from './postcss.ts';

/** The full names of the layers that a rule declares, in order. Those under a condition are left out. */
export function layersOf(node: ChildNode): string[] {
  if (node.type !== 'atrule') return [];
  const kind = node.name.toLowerCase();
  if (kind === 'import') {
    const last = valueParser()(node.params).nodes.at(-1);
    const isLayer = last?.type === 'function' && last.value.toLowerCase() === 'layer';
    return isLayer ? [valueParser().stringify(last.nodes)] : [];
  }
  if (kind !== 'layer' || node.params === '') return [];
  const names = postcss().list.comma(node.params);
  return [...names, ...(node.nodes ?? []).flatMap(layersOf).map((inner) => `${names[0]}.${inner}`)];
}

/**
 * Takes a sheet's order statements out of it. A layer's rank comes from its first mention, so a layer that a block
 * or an import declared above a statement gets a statement too, and keeps its rank.
 */
export function takeLayerOrder(root: Root): AtRule[] {
  const isOrder = (node: ChildNode): node is AtRule => isStatement(node, 'layer');
  const declared = new Set<string>();
  return root.nodes.slice(0, root.nodes.findLastIndex(isOrder) + 1).flatMap((node) => {
    const fresh = layersOf(node).filter((name) => !declared.has(name) && declared.add(name));
    if (isOrder(node)) return node.remove();
    return fresh.length > 0
      ? postcss().atRule({ name: 'layer', params: fresh.join(', '), source: node.source as Source })
      : [];
  });
}

export function isStatement(node: ChildNode, name: string): boolean {
  return node.type === 'atrule' && node.name.toLowerCase() === name && node.nodes === undefined;
}
