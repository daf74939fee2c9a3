import { disk } from '../../files/disk.ts';
import { includedBy, moduleFileOf } from '../../language/listing.ts';
import type { FenceView } from '../protocol/module.ts';
import type { TemplateNode } from '../protocol/template.ts';
import { writtenNodes } from './catalogue/includes.ts';
import type { CatalogueEntry } from './catalogue/index.ts';
import type { CompiledProject } from './project.ts';

/** A file's template, with the file that each call, include and layout leads to. Empty if it does not parse. */
export function nodesOf(
  entry: CatalogueEntry,
  text: string,
  fences: readonly FenceView[],
  project: CompiledProject,
): TemplateNode[] {
  const { listed } = entry;
  const { context } = project.site;
  const fence = fences.find(({ section }) => section === 'template');
  if (listed.kind === 'markdown' && !fence) return [];
  const place = { kind: project.templateKind(entry), firstLine: fence?.line ?? 1, firstColumn: fence?.column ?? 1 };
  const nodes = writtenNodes(fence?.text ?? text, place);

  const linked = (node: TemplateNode): TemplateNode => {
    const file =
      node.kind === 'module' ? moduleFileOf(node.name, context, listed) : includedBy(node, listed.file, context, disk);
    const leadsTo = project.catalogue.at(file)?.summary.id;
    return { ...node, leadsTo, children: node.children.map(linked) };
  };
  return nodes.map(linked);
}
