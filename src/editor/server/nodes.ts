import path from 'node:path';
import { resolveInclude } from '../../compiler/parse/resolve-include.ts';
import { attempt } from '../../engine/cache/memo.ts';
import { disk } from '../../files/disk.ts';
import { findModule } from '../../modules/find.ts';
import { readTemplate } from '../edits/pug/index.ts';
import type { FenceView } from '../protocol/module.ts';
import type { TemplateNode } from '../protocol/template.ts';
import type { Entry } from './catalogue/index.ts';
import type { Project } from './project.ts';

/** A file's template, with the file that each call, include and layout leads to. Empty if it does not parse. */
export function nodesOf(entry: Entry, text: string, fences: readonly FenceView[], project: Project): TemplateNode[] {
  const fence = fences.find(({ section }) => section === 'template');
  if (entry.listed.kind === 'markdown' && !fence) return [];
  const place = { kind: project.templateKind(entry), firstLine: fence?.line ?? 1, firstColumn: fence?.column ?? 1 };
  const read = attempt(() => readTemplate(fence?.text ?? text, place));

  const linked = (node: TemplateNode): TemplateNode => {
    const found = attempt(() => fileBehind(node, entry, project));
    const leadsTo = found.error ? undefined : project.catalogue.at(found.value)?.summary.id;
    return { ...node, leadsTo, children: node.children.map(linked) };
  };
  return read.error ? [] : read.value.map(linked);
}

function fileBehind(
  { kind, name }: TemplateNode,
  { listed }: Entry,
  { site: { context } }: Project,
): string | undefined {
  if (kind === 'module') {
    const roots = context.roots.get();
    // Within a theme, its own name means the module that it hides.
    const isOwn = listed.kind === 'markdown' && listed.name === name;
    return ((isOwn && findModule(name, roots, disk, listed.module.hiddenBy + 1)) || findModule(name, roots, disk))
      ?.path;
  }
  if (kind !== 'include' && kind !== 'extends') return undefined;
  const from = name.startsWith('/') ? (context.parse.pug.basedir ?? '') : path.dirname(listed.file);
  const named = path.resolve(path.join(from, path.extname(name) ? name : `${name}.pug`));
  return resolveInclude({ path: named, ancestors: [listed.file], at: undefined }, context.parse, disk);
}
