import path from 'node:path';
import { disk } from '../../../files/disk.ts';
import { relativeUrl } from '../../../files/paths.ts';
import { includedBy } from '../../../language/listing.ts';
import { newModuleFile, newViewFile } from '../../../language/new-names.ts';
import { starterLayout, starterModel, starterModule } from '../../../modules/starter.ts';
import { type ModuleLayout, newPage, type ViewLayout } from '../../edits/pug/index.ts';
import { refuse } from '../../edits/refuse.ts';
import type { Api } from '../../protocol/api.ts';
import { writtenNodes } from '../catalogue/includes.ts';
import type { CatalogueEntry } from '../catalogue/index.ts';
import type { CompiledProject } from '../project.ts';
import { textAt } from '../storage/text.ts';
import type { PendingFiles } from './pending-files.ts';

type NewFile = Parameters<Api['create']>[0];

const STARTERS = { module: starterModule, layout: starterLayout, model: starterModel };

/** Adds a starter file to `pending`, and gives its path. */
export function draftNewFile(pending: PendingFiles, request: NewFile, project: CompiledProject): string {
  const { kind, name, layout } = request;
  const { site, catalogue } = project;
  if (kind === 'view') {
    const file = newViewFile(name, site.context);
    const around = layout === undefined ? undefined : layoutFor(file, catalogue.get(layout), project);
    pending.create(file, newPage(name, around));
    return file;
  }
  const file = newModuleFile(name, site.context);
  pending.create(file, STARTERS[kind](name));
  return file;
}

function layoutFor(page: string, layout: CatalogueEntry, project: CompiledProject): ViewLayout | ModuleLayout {
  const { listed, summary } = layout;
  if (!summary.isLayout || summary.isBroken) {
    refuse(
      `${summary.path} ${summary.isBroken ? 'does not compile' : 'is not a layout'}.`,
      'Mend it, or choose another layout.',
    );
  }
  if (listed.kind === 'markdown') return { module: listed.name, attributes: summary.startingArguments };
  const relative = relativeUrl(path.dirname(page), listed.file);
  // Pug adds the extension only to a name that has no dot.
  const written = relative.replace(/(^|\/)([^./]+)\.pug$/, '$1$2');
  return { extends: written, texts: lineageOf(listed.file, project) };
}

/** The Pug of a layout, and of those that it extends. */
function lineageOf(file: string, project: CompiledProject, below: readonly string[] = []): string[] {
  const text = textAt(file);
  const node = writtenNodes(text, { kind: 'view' }).find(({ kind }) => kind === 'extends');
  const above = node && includedBy(node, file, project.site.context, disk);
  return [text, ...(above && !below.includes(above) ? lineageOf(above, project, [...below, file]) : [])];
}
