import { parseTemplate } from '../../compiler/template.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt, type Memo } from '../../engine/cache/memo.ts';
import type { CompiledModule } from '../../engine/compiled/module.ts';
import { viewOf } from '../../engine/compiled/view.ts';
import { calleesOf, type ModuleNode } from '../../engine/link/graph.ts';
import { LinkedView } from '../../engine/linked-view.ts';
import type { Page } from '../../engine/page.ts';
import type { Site } from '../../engine/site.ts';
import type { Fence } from '../../modules/module-file.ts';
import type { Summary } from '../protocol/api.ts';
import type { FileId } from '../protocol/files.ts';
import type { Target } from '../samples/index.ts';

export interface PreviewFile {
  readonly entry: Pick<Summary, 'id' | 'kind' | 'name' | 'isLayout' | 'uses'>;
  readonly filename: string;
}

export interface PreviewFiles {
  fileOf(id: FileId): PreviewFile | undefined;
  files(): Iterable<PreviewFile>;
}

/** What is rendered to show a file. */
export interface Subject {
  readonly page: Page;
  readonly target: Target;
  /** The modules whose assets it needs. */
  readonly uses: readonly ModuleNode[];
  /** The file whose sample it is rendered with. */
  readonly filename: string;
}

const examples = new WeakMap<Fence, Memo<LinkedView>>();

export function subjectOf(file: PreviewFile, example: number | undefined, site: Site, all: PreviewFiles): Subject {
  const { entry, filename } = file;
  const ofView = (view: LinkedView): Subject => ({ page: view.page, target: view, uses: calleesOf(view), filename });
  if (entry.kind === 'partial') return hostOf(filename, site, all) ?? ofView(site.view(filename).get());
  if (entry.kind === 'view') return ofView(site.view(filename).get());

  const { node, page } = site.modulePage(entry.name).get();
  const shown = node.module.source.file.filename;
  if (shown !== filename) {
    throw new VengeanceError('MODULE_NOT_FOUND', {
      message: `No page shows this module by itself, since ${shown} hides it.`,
      fix: 'Open that one, or start the editor without its root.',
    });
  }
  const view = example === undefined ? undefined : exampleOf(node.module, example, site);
  return view ? ofView(view) : { page, target: node, uses: [node], filename };
}

/** An Example is a view that stands in a fence. */
function exampleOf({ source }: CompiledModule, index: number, site: Site): LinkedView | undefined {
  const fence = source.examples[index];
  if (!fence) return undefined;
  const { context } = site;
  const memo =
    examples.get(fence) ??
    context.memo((inputs) => {
      const code = viewOf(parseTemplate('view', fence, context.parse, inputs), inputs.filesRead, context);
      return new LinkedView(code, site.graph(inputs), undefined, context);
    });
  examples.set(fence, memo);
  return memo.get();
}

/** A partial is shown within the first file that includes it. */
function hostOf(partial: string, site: Site, all: PreviewFiles): Subject | undefined {
  for (const file of all.files()) {
    if (file.entry.kind !== 'view' && file.entry.kind !== 'module') continue;
    const host = attempt(() => subjectOf(file, undefined, site, all));
    if (host.error) continue;
    const { target } = host.value;
    if (('module' in target ? target.module : target.code).files.includes(partial)) return host.value;
  }
  return undefined;
}
