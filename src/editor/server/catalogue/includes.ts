import path from 'node:path';
import { resolveInclude } from '../../../compiler/parse/resolve-include.ts';
import type { Body } from '../../../compiler/tree.ts';
import { allNodes, ofKind } from '../../../compiler/walk.ts';
import { attempt } from '../../../diagnostics/outcome.ts';
import type { Context } from '../../../engine/context.ts';
import type { Files } from '../../../files/disk.ts';
import { type ReadOptions, readTemplate } from '../../edits/pug/index.ts';
import type { Summary } from '../../protocol/api.ts';
import type { TemplateNode } from '../../protocol/template.ts';
import { partialAt } from './listing.ts';

/** A template as its own file has it, which the compiler's tree no longer tells. Empty if it does not parse. */
export function writtenNodes(text: string, options: ReadOptions): TemplateNode[] {
  return attempt(() => readTemplate(text, options)).value ?? [];
}

/** The file that an `include` or an `extends` in `host` names, if it is there. */
export function includedBy(
  { kind, name }: TemplateNode,
  host: string,
  { parse }: Context,
  files: Files,
): string | undefined {
  if (kind !== 'include' && kind !== 'extends') return undefined;
  const from = name.startsWith('/') ? (parse.pug.basedir ?? '') : path.dirname(host);
  const named = path.resolve(path.join(from, path.extname(name) ? name : `${name}.pug`));
  return attempt(() => resolveInclude({ path: named, ancestors: [host], at: undefined }, parse, files)).value;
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
