import { disk } from '../../files/disk.ts';
import type { FenceView } from '../protocol/module.ts';
import type { TemplateNode } from '../protocol/template.ts';
import { includedBy, writtenNodes } from './catalogue/includes.ts';
import type { CatalogueEntry } from './catalogue/index.ts';
import { moduleFileOf } from './catalogue/listing.ts';
import type { CompiledProject } from './project.ts';

/** A file's template, with the file that each call, include and layout leads to. Empty if it does not parse. */
export function nodesOf(
  entry: CatalogueEntry,
  text: string,
  fences: readonly FenceView[],
  project: CompiledProject,
): TemplateNode[] {
  const fence = fences.find(({ section }) => section === 'template');
  if (entry.listed.kind === 'markdown' && !fence) return [];
  const place = { kind: project.templateKind(entry), firstLine: fence?.line ?? 1, firstColumn: fence?.column ?? 1 };
  const nodes = writtenNodes(fence?.text ?? text, place);

  const linked = (node: TemplateNode): TemplateNode => {
    const leadsTo = project.catalogue.at(fileBehind(node, entry, project))?.summary.id;
    return { ...node, leadsTo, children: node.children.map(linked) };
  };
  return nodes.map(linked);
}

function fileBehind(
  node: TemplateNode,
  { listed }: CatalogueEntry,
  { site: { context } }: CompiledProject,
): string | undefined {
  if (node.kind === 'module') return moduleFileOf(node.name, context, listed);
  return includedBy(node, listed.file, context, disk);
}
