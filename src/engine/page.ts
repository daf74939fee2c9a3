import { Document } from '../render/document.ts';
import { RenderState } from '../render/state.ts';
import type { Arguments, Locals } from '../render/types.ts';
import { assetsOf } from './assets/asset-set.ts';
import { PageAssets, type Routes } from './assets/page-assets.ts';
import type { SiteBundle } from './assets/site-bundle.ts';
import type { Context } from './context.ts';
import { type ModuleNode, reach } from './link/graph.ts';
import { indentationOf } from './link/modes.ts';

export type Run = (state: RenderState, args: Arguments | undefined) => string;

export interface PageParts {
  /** The modules whose assets it needs. */
  readonly uses: readonly ModuleNode[];
  /** Whether its own template adds to the head, or may link the routes. */
  readonly changesHead: boolean;
  /** The bundle that is sure to hold its modules, if one is. */
  readonly home: SiteBundle | undefined;
  /** Set where only a named block is wanted. It throws, since that block did not run. */
  readonly noBlock?: () => never;
  link(pretty: string): Run;
}

/** Something that can be rendered, fixed at one moment: a view, one of its blocks, or a module alone. */
export class Page {
  readonly assets: PageAssets;
  readonly #parts: PageParts;
  readonly #plan: { readonly lateHead: boolean; readonly blockOnly: boolean };
  readonly #run: Run;
  #runPretty: Run | undefined;

  constructor(parts: PageParts, { settings, parse }: Context) {
    const pretty = indentationOf(parse.pug.pretty);
    this.#parts = parts;
    this.#run = parts.link(pretty);
    this.#runPretty = pretty ? this.#run : undefined;
    this.assets = new PageAssets(assetsOf(parts.uses), parts.home, settings);

    const analyses = reach(parts.uses).map(({ module }) => module.code.template.analysis);
    const lateHead = parts.changesHead || analyses.some(({ addsToHead, mayLinkAssets }) => addsToHead || mayLinkAssets);
    this.#plan = { lateHead, blockOnly: parts.noBlock !== undefined };
  }

  render(locals: Locals, routes: Routes | undefined, args?: Arguments): string {
    if (locals.pretty === true) this.#runPretty ??= this.#parts.link(indentationOf(true));
    const run = (locals.pretty === true && this.#runPretty) || this.#run;
    const document = new Document(this.assets.tags(routes, this.assets.isEmpty ? '' : locals.cspNonce), this.#plan);
    const state = new RenderState(locals, document);
    const { noBlock } = this.#parts;
    try {
      const html = run(state, args);
      // Finishing reads the data that is sent, whose getters may throw too.
      return document.finish(noBlock ? (document.block ?? noBlock()) : html, locals);
    } catch (thrown) {
      throw state.explain(thrown);
    }
  }
}
