import type { Body } from '../../../compiler/tree.ts';
import { allNodes, ofKind } from '../../../compiler/walk.ts';
import { attempt } from '../../../diagnostics/outcome.ts';
import type { Context } from '../../../engine/context.ts';
import type { Files } from '../../../files/disk.ts';
import { includedBy, partialAt } from '../../../language/listing.ts';
import { type ReadOptions, readTemplate } from '../../edits/pug/index.ts';
import type { Summary } from '../../protocol/api.ts';
import type { TemplateNode } from '../../protocol/template.ts';

/** A template as its own file has it, which the compiler's tree no longer tells. Empty if it does not parse. */
export function writtenNodes(text: string, options: ReadOptions): TemplateNode[] {
  return attempt(() => readTemplate(text, options)).value ?? [];
}

export function includesOf(
  nodes: readonly TemplateNode[],
  host: string,
  context: Context,
  files: Files,
): Summary['uses'] {
  return flattened(nodes).flatMap((node) => {
    const file = includedBy(node, host, context, files);
    const name = file && partialAt(file, context)?.name;
    return name ? { name, line: node.line } : [];
  });
}

/** In a view that extends another, the blocks at the top only fill those of its layout. */
export function offersBlocks(nodes: readonly TemplateNode[]): boolean {
  const own = nodes.some(({ kind }) => kind === 'extends') ? nodes.flatMap(({ children }) => children) : nodes;
  return flattened(own).some(({ kind }) => kind === 'block');
}

export function filledBlocksIn(body: Body): string[] {
  const filled = ofKind(allNodes(body), 'group').filter((group) => group.body.length > 0);
  return [...new Set(filled.flatMap(({ blockName }) => blockName ?? []))];
}

function flattened(nodes: readonly TemplateNode[]): TemplateNode[] {
  return nodes.flatMap((node) => [node, ...flattened(node.children)]);
}
