import { parseTemplate } from '../../compiler/template.ts';
import { allNodes, isBlank, ofKind } from '../../compiler/walk.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Excerpt } from '../../diagnostics/position.ts';
import type { Memo } from '../../engine/cache/memo.ts';
import { viewOf } from '../../engine/compiled/view.ts';
import { calleesOf, type ModuleNode } from '../../engine/link/graph.ts';
import { LinkedView } from '../../engine/linked-view.ts';
import type { Page } from '../../engine/page.ts';
import type { Site } from '../../engine/site.ts';
import type { Summary } from '../protocol/api.ts';
import type { FileId } from '../protocol/files.ts';
import type { SampleOwner } from '../samples/index.ts';
import { callWithSlots } from './slot-filler.ts';

export interface PreviewFile {
  readonly entry: Pick<Summary, 'id' | 'kind' | 'name' | 'isLayout' | 'uses'>;
  readonly filename: string;
}

export interface PreviewFiles {
  fileOf(id: FileId): PreviewFile | undefined;
  files(): Iterable<PreviewFile>;
}

/** What is rendered to show a file. */
export interface PreviewSubject {
  readonly page: Page;
  readonly target: SampleOwner;
  /** The modules whose assets it needs. */
  readonly uses: readonly ModuleNode[];
  /** The file whose sample it is rendered with. */
  readonly filename: string;
}

const views = new WeakMap<object, Memo<LinkedView>>();

export function subjectOf(
  file: PreviewFile,
  example: number | undefined,
  site: Site,
  all: PreviewFiles,
): PreviewSubject {
  const { entry, filename } = file;
  const ofView = (view: LinkedView): PreviewSubject => ({
    page: view.page,
    target: view,
    uses: calleesOf(view),
    filename,
  });
  if (entry.kind === 'partial') return hostOf(filename, site, all) ?? ofView(site.view(filename).get());
  if (entry.kind === 'view') {
    const view = site.view(filename).get();
    return callerOf(view, filename, site, all) ?? ofView(view);
  }

  const { node, page } = site.modulePage(entry.name).get();
  const shown = node.module.source.file.filename;
  if (shown !== filename) {
    throw new VengeanceError('MODULE_NOT_FOUND', {
      message: `No page shows this module by itself, since ${shown} hides it.`,
      fix: 'Open that one, or start the editor without its root.',
    });
  }
  const fence = node.module.source.examples[example ?? -1];
  if (fence) return ofView(viewFrom(fence, fence, site));
  // Not every slot can take a view's content.
  const call = callWithSlots(node.module);
  const filled = call && attempt(() => viewFrom(call, node.module, site));
  return { page: filled && !filled.error ? filled.value.page : page, target: node, uses: [node], filename };
}

/** A view that has no file of its own, such as an Example. It is kept for as long as `owner` is. */
function viewFrom(source: Excerpt, owner: object, site: Site): LinkedView {
  const { context } = site;
  let memo = views.get(owner);
  if (!memo) {
    const compiled = context.memo((inputs) =>
      viewOf(parseTemplate('view', source, context.parse, inputs), inputs.filesRead, context),
    );
    memo = context.memo((inputs) => new LinkedView(inputs.use(compiled), site.graph(inputs), undefined, context));
    views.set(owner, memo);
  }
  return memo.get();
}

/** A file of mixins prints nothing, so it is shown within the first page that calls one. */
function callerOf({ code }: LinkedView, filename: string, site: Site, all: PreviewFiles): PreviewSubject | undefined {
  const names = new Set<unknown>(ofKind(code.template.body, 'mixin').map(({ name }) => name));
  if (names.size === 0 || !code.template.body.every(isBlank)) return undefined;
  for (const file of all.files()) {
    const view = file.entry.kind === 'view' ? attempt(() => site.view(file.filename).get()).value : undefined;
    if (!view?.code.files.includes(filename) || view.code.template.body.every(isBlank)) continue;
    const calls = ofKind(allNodes(view.code.template.body), 'mixinCall');
    if (calls.some(({ name }) => names.has(name))) return subjectOf(file, undefined, site, all);
  }
  return undefined;
}

/** A partial is shown within the first file that includes it. */
function hostOf(partial: string, site: Site, all: PreviewFiles): PreviewSubject | undefined {
  for (const file of all.files()) {
    if (file.entry.kind !== 'view' && file.entry.kind !== 'module') continue;
    const host = attempt(() => subjectOf(file, undefined, site, all));
    if (host.error) continue;
    const { target } = host.value;
    if (('module' in target ? target.module : target.code).files.includes(partial)) return host.value;
  }
  return undefined;
}
