import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { wholeFile } from '../assets/whole-file.ts';
import { parseTemplate } from '../compiler/template.ts';
import { describe } from '../diagnostics/error.ts';
import { attempt, type Outcome, unwrap } from '../diagnostics/outcome.ts';
import { listModules } from '../modules/list.ts';
import type { IsCovered } from './assets/page-assets.ts';
import { SiteBundle } from './assets/site-bundle.ts';
import type { Inputs } from './cache/inputs.ts';
import type { Memo } from './cache/memo.ts';
import { ModelStore } from './compiled/models.ts';
import { ModuleStore } from './compiled/modules.ts';
import type { CompiledTemplate } from './compiled/template.ts';
import { compileView, viewOf } from './compiled/view.ts';
import type { Context } from './context.ts';
import { ModuleGraph, type ModuleNode } from './link/graph.ts';
import { KeptPlans } from './link/kept-plans.ts';
import { LinkedView } from './linked-view.ts';
import { Page } from './page.ts';
import type { RenderTarget } from './render-methods.ts';
import { findView, isListedView, listViews } from './view-files.ts';
import { linkLocals } from './view-locals.ts';

export interface LinkedModulePage {
  readonly node: ModuleNode;
  readonly page: Page;
}

/** What errors call the text that `views.render` was given. */
const TEXT_NAME = '(text)';

interface ViewName {
  readonly view: string;
  readonly first: readonly string[];
}

/** One set of views folders, with its modules, models and bundle. */
export class Site {
  readonly context: Context;
  readonly models: ModelStore;
  readonly modules: ModuleStore;
  readonly bundle: SiteBundle;
  readonly #keptPlans: KeptPlans | undefined;
  readonly #files: LRUCache<string, Memo<string>, ViewName>;
  readonly #views: LRUCache<string, Memo<LinkedView>>;
  readonly #texts: LRUCache<string, Memo<LinkedView>>;
  readonly #modulePages: LRUCache<string, Memo<LinkedModulePage>>;

  constructor(context: Context) {
    this.context = context;
    this.models = new ModelStore(context);
    this.modules = new ModuleStore(context, this.models);
    this.bundle = new SiteBundle(context, this.modules);
    // Sources are marked for the editor, which links a page again at each keystroke.
    this.#keptPlans = context.parse.markSources && new KeptPlans();
    // Bounded by size, since `max` would set aside all of its room at once.
    const bounds = { maxSize: context.settings.cacheSize, sizeCalculation: () => 1 };
    this.#files = new LRUCache({ ...bounds, memoMethod: (_key, _stale, { context }) => this.#fileMemo(context) });
    this.#views = new LRUCache({ ...bounds, memoMethod: (file) => this.#viewMemo(file) });
    this.#texts = new LRUCache({ ...bounds, memoMethod: (text) => this.#textMemo(text) });
    this.#modulePages = new LRUCache({ ...bounds, memoMethod: (name) => this.#moduleMemo(name) });
  }

  /** `view` is a path, or a name in the folders `first` or else the views folders. Throws if it leads to no file. */
  view(view: string, first: readonly string[] = []): Memo<LinkedView> {
    const key = first.length === 0 ? view : JSON.stringify([view, first]);
    const file = (this.#files.get(key) ?? this.#files.memo(key, { context: { view, first } })).get();
    return this.#views.get(file) ?? this.#views.memo(file);
  }

  /** Pug text, as if it were a view in the first views folder. */
  viewOfText(text: string): Memo<LinkedView> {
    return this.#texts.memo(text);
  }

  modulePage(name: string): Memo<LinkedModulePage> {
    return this.#modulePages.get(name) ?? this.#modulePages.memo(name);
  }

  /** `root` is the `views` setting of the Express app that renders. */
  page(target: RenderTarget, root: unknown): Page {
    if ('module' in target) return this.modulePage(target.module).get().page;
    if (target.block === undefined) return this.view(target.view).get().page;
    // Express has not looked this name up. It would go by the app's folders, whatever the `views` option says.
    const ofApp = [root].flat().filter((folder) => typeof folder === 'string');
    return this.view(target.view, ofApp).get().block(target.block);
  }

  viewFiles(): string[] {
    return this.context.memo((inputs) => listViews(this.context, inputs)).get();
  }

  /** Of all that the module roots hold: modules, models, and files that are neither. */
  namesInRoots(): string[] {
    return this.context.memo((inputs) => listModules(inputs.use(this.context.roots), inputs)).get();
  }

  /** Brings what is cached up to date from the bottom up, so that no step has more than one file to compile. */
  *updates(): Generator<unknown> {
    for (const name of attempt(() => this.namesInRoots()).value ?? []) {
      yield this.modules.module({ name, hiddenBy: 0 }).refresh();
    }
    for (const file of attempt(() => this.viewFiles()).value ?? []) yield this.bundle.callsOf(file).refresh();
    for (const memo of [...this.#views.values(), ...this.#modulePages.values(), ...this.models.memos])
      yield memo.refresh();
    yield* this.bundle.updates();
  }

  /** Links a view that was compiled elsewhere. */
  link(code: CompiledTemplate): LinkedView {
    return this.context.memo((inputs) => this.#linked(code, inputs)).get();
  }

  graph(inputs: Inputs): ModuleGraph {
    return new ModuleGraph(this.modules, inputs, this.#keptPlans?.binding());
  }

  #linked(code: CompiledTemplate, inputs: Inputs, isCovered?: IsCovered): LinkedView {
    const { context } = this;
    const { dev, validate } = context.settings;
    const readsLocals = (dev || validate) && code.template.localsComments.length > 0;
    const locals = readsLocals ? linkLocals(code.template, this.models, inputs) : undefined;
    for (const problem of locals?.problems ?? []) context.warn(describe(problem));
    return new LinkedView(code, this.graph(inputs), isCovered, context, locals);
  }

  #fileMemo({ view, first }: ViewName): Memo<string> {
    const { context } = this;
    // Quiet, since the view itself reports that its file has gone.
    return context.lastGoodMemo((inputs) => findView(view, [...first, ...context.parse.viewFolders], inputs), {
      quiet: true,
    });
  }

  #viewMemo(file: string): Memo<LinkedView> {
    const { context } = this;
    const { viewFolders } = context.parse;
    // Apart from the linking, so that an edit to a module compiles no view again.
    const compiled = context.memo((inputs) => compileView(file, context, inputs));
    return context.lastGoodMemo((inputs) => {
      const code = inputs.use(compiled);
      const usesModules = code.template.analysis.calls.length > 0;
      const isListed = usesModules && isListedView(file, viewFolders, inputs.use(context.roots));
      const isCovered = (bundle: SiteBundle): boolean => isListed && bundle === this.bundle && !bundle.omits(file);
      return this.#linked(code, inputs, isCovered);
    });
  }

  #textMemo(text: string): Memo<LinkedView> {
    const { context } = this;
    const source = wholeFile(path.join(context.parse.viewFolders[0] as string, TEXT_NAME), text);
    const compiled = context.memo((inputs) =>
      viewOf(parseTemplate('view', source, context.parse, inputs), inputs.filesRead, context),
    );
    return context.memo((inputs) => this.#linked(inputs.use(compiled), inputs));
  }

  #moduleMemo(name: string): Memo<LinkedModulePage> {
    const { context } = this;
    return context.lastGoodMemo((inputs) => {
      const [found] = this.graph(inputs).follow({ name }).values();
      const node = unwrap(found as Outcome<ModuleNode>);
      return { node, page: new Page({ root: node, uses: [node] }, context) };
    });
  }
}
