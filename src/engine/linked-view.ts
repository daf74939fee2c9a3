import type { Node } from '../compiler/tree.ts';
import { allNodes, blockNamesIn, ofKind } from '../compiler/walk.ts';
import { unknownBlock } from '../render/page.ts';
import type { IsCovered } from './assets/page-assets.ts';
import type { CompiledTemplate } from './compiled/template.ts';
import type { Context } from './context.ts';
import { calleesOf, type Edge, type ModuleGraph } from './link/graph.ts';
import { Page, type PageParts } from './page.ts';
import { type ViewLocals, wrongLocals } from './view-locals.ts';

/** A view with the modules that it reaches. */
export class LinkedView {
  readonly code: CompiledTemplate;
  readonly edges: readonly Edge[];
  readonly page: Page;
  /** Set if it has `//- @locals`, in dev or under `validate`. */
  readonly locals: ViewLocals | undefined;
  readonly #isCovered: IsCovered | undefined;
  readonly #context: Context;
  readonly #blocks = new Map<string, Page>();

  constructor(
    code: CompiledTemplate,
    graph: ModuleGraph,
    isCovered: IsCovered | undefined,
    context: Context,
    locals?: ViewLocals,
  ) {
    this.code = code;
    this.locals = locals;
    this.edges = code.template.analysis.calls.map((call) => ({ call, candidates: graph.follow(call.target) }));
    this.#isCovered = isCovered;
    this.#context = context;
    this.page = new Page(
      { root: this, uses: calleesOf(this), isCovered, checkLocals: this.#localsCheck(false) },
      context,
    );
  }

  get blockNames(): string[] {
    return blockNamesIn(this.code.template.body);
  }

  block(name: string): Page {
    const page = this.#blocks.get(name) ?? this.#blockPage(name);
    this.#blocks.set(name, page);
    return page;
  }

  #localsCheck(isPartial: boolean): PageParts['checkLocals'] {
    const { settings, warn } = this.#context;
    const declared = settings.validate && this.locals?.declared;
    const { filename } = this.code.template.start.file;
    return declared ? (locals) => wrongLocals(declared, locals, filename, isPartial).forEach(warn) : undefined;
  }

  #blockPage(name: string): Page {
    const { body, start: at, analysis } = this.code.template;
    const own = ofKind(allNodes(body), 'group').filter(({ blockName }) => blockName === name);
    if (own.length === 0) throw unknownBlock(name, this.blockNames, at);

    // The block brings only its own assets, as far as its calls can be told from the others.
    const inside = new Set<Node>(allNodes(own));
    const callsOut = [...inside].some(({ kind }) => ['mixinCall', 'mixinBlock', 'statement'].includes(kind));
    const edges = this.edges.filter(({ call }) => (callsOut && analysis.hasWriters) || inside.has(call));
    return new Page(
      {
        root: this,
        uses: calleesOf({ edges }),
        isCovered: this.#isCovered,
        block: { name, at },
        checkLocals: this.#localsCheck(true),
      },
      this.#context,
    );
  }
}
