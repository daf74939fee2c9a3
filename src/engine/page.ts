import type { Position } from '../diagnostics/position.ts';
import type { DocumentPlan } from '../render/document.ts';
import { moduleRun, type Run, renderPage, viewRun } from '../render/page.ts';
import type { Arguments, Locals } from '../render/types.ts';
import { assetsOf } from './assets/asset-set.ts';
import { PageAssets, type Routes } from './assets/page-assets.ts';
import type { SiteBundle } from './assets/site-bundle.ts';
import { NO_TAGS } from './assets/tags.ts';
import type { CompiledTemplate } from './compiled/template.ts';
import type { Context } from './context.ts';
import { calleesOf, type Edge, type ModuleNode, reach } from './link/graph.ts';
import { indentationOf, type Modes, modesOf } from './link/modes.ts';
import { Program } from './link/program.ts';

export interface PageParts {
  /** What runs: a view with its calls, or a module alone. */
  readonly start: { readonly code: CompiledTemplate; readonly edges: readonly Edge[] } | ModuleNode;
  /** The modules whose assets it needs. */
  readonly uses: readonly ModuleNode[];
  /** The bundle that is sure to hold its modules, if one is. */
  readonly home: SiteBundle | undefined;
  /** Set where only a named block is wanted. */
  readonly block?: { readonly name: string; readonly at: Position };
}

/** Something that can be rendered, fixed at one moment: a view, one of its blocks, or a module alone. */
export class Page {
  readonly start: PageParts['start'];
  readonly assets: PageAssets;
  readonly plan: DocumentPlan;
  readonly #context: Context;
  readonly #run: Run;
  #runPretty: Run | undefined;

  constructor({ start, uses, home, block }: PageParts, context: Context) {
    this.start = start;
    this.#context = context;
    const own = 'code' in start ? start.code.template.analysis : undefined;
    const analyses = [
      ...(own?.calls.length ? [own] : []),
      ...reach(uses).map(({ module }) => module.code.template.analysis),
    ];
    const lateHead = !!own?.addsToHead || analyses.some(({ addsToHead, mayLinkAssets }) => addsToHead || mayLinkAssets);
    this.plan = { lateHead, block };
    this.#run = this.#link(false);
    this.assets = new PageAssets(assetsOf(uses), home, context.settings);
  }

  /** All the modules that it reaches. */
  get modules(): ModuleNode[] {
    return reach('code' in this.start ? calleesOf(this.start) : [this.start]);
  }

  /** `isPretty` is for a render with the local `pretty: true`. */
  modes(isPretty: boolean): Modes {
    const { start } = this;
    const { pug } = this.#context.parse;
    const written = 'code' in start ? start.code.template.analysis.doctype : undefined;
    const modes = modesOf(
      { option: pug.doctype || undefined, written },
      this.modules,
      indentationOf(pug.pretty || isPretty),
    );
    const marks = { marksBlocks: this.plan.block !== undefined, marksHead: this.#context.settings.liveReload };
    return { ...modes, view: { ...modes.view, ...marks } };
  }

  render(locals: Locals, routes: Routes | undefined, args?: Arguments): string {
    if (locals.pretty === true) this.#runPretty ??= this.#link(true);
    const run = (locals.pretty === true && this.#runPretty) || this.#run;
    return renderPage(
      run,
      this.plan,
      this.assets.tags(routes, this.assets.isEmpty ? '' : locals.cspNonce),
      locals,
      args,
    );
  }

  /** With no styles and scripts, for a caller that adds them itself. */
  renderBare(locals: Locals, args?: Arguments): string {
    return renderPage(this.#run, this.plan, NO_TAGS, locals, args);
  }

  #link(isPretty: boolean): Run {
    const { start } = this;
    const modes = this.modes(isPretty);
    const program = new Program(modes.modules, this.#context);
    if (!('code' in start)) return moduleRun(program.entry(start));
    return viewRun(start.code.in(modes.view), program.callsOf(start.edges));
  }
}
