import type { Node } from '../compiler/tree.ts';
import { allNodes, ofKind } from '../compiler/walk.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import { didYouMean } from '../diagnostics/suggest.ts';
import type { SiteBundle } from './assets/site-bundle.ts';
import type { CompiledTemplate } from './compiled/template.ts';
import type { Context } from './context.ts';
import { calleesOf, type Edge, type Graph, reach } from './link/graph.ts';
import { modesOf } from './link/modes.ts';
import { Program } from './link/program.ts';
import { Page, type PageParts, type Run } from './page.ts';

/** A view with the modules that it reaches. */
export class LinkedView {
  readonly code: CompiledTemplate;
  readonly edges: readonly Edge[];
  readonly page: Page;
  readonly #home: SiteBundle | undefined;
  readonly #context: Context;
  readonly #blocks = new Map<string, Page>();

  constructor(code: CompiledTemplate, graph: Graph, home: SiteBundle | undefined, context: Context) {
    this.code = code;
    this.edges = code.template.analysis.calls.map((call) => ({ call, candidates: graph.follow(call.target) }));
    this.#home = home;
    this.#context = context;
    this.page = new Page(this.#parts(this.edges, undefined), context);
  }

  block(name: string): Page {
    const page = this.#blocks.get(name) ?? this.#blockPage(name);
    this.#blocks.set(name, page);
    return page;
  }

  #blockPage(name: string): Page {
    const { body, start } = this.code.template;
    const nodes = allNodes(body);
    const groups = ofKind(nodes, 'group');
    const own = groups.filter(({ blockName }) => blockName === name);
    const refuse = (message: string, fix: string): never => {
      throw new VengeanceError('BLOCK_NOT_RENDERED', { message, fix, at: start });
    };
    if (own.length === 0) {
      const known = new Set(groups.flatMap(({ blockName }) => blockName ?? []));
      const list = known.size > 0 ? `Its blocks are: ${[...known].join(', ')}.` : `Add \`block ${name}\` to it.`;
      refuse(`This view has no block ${JSON.stringify(name)}.`, didYouMean(name, known) ?? list);
    }

    // The block brings only its own assets, as far as its calls can be told from the others.
    const inside = new Set<Node>(allNodes(own));
    const callsOut = [...inside].some(({ kind }) => ['mixinCall', 'mixinBlock', 'statement'].includes(kind));
    const isOpen = callsOut && this.code.template.analysis.hasWriters;
    const edges = this.edges.filter(({ call }) => isOpen || inside.has(call));
    const noBlock = (): never =>
      refuse(`The block ${JSON.stringify(name)} did not run.`, 'Pass the locals under which the view reaches it.');
    return new Page({ ...this.#parts(edges, name), noBlock }, this.#context);
  }

  #parts(edges: readonly Edge[], block: string | undefined): PageParts {
    const { analysis } = this.code.template;
    const doctypes = { option: this.#context.parse.pug.doctype || undefined, written: analysis.doctype };
    const link = (pretty: string): Run => {
      const modes = modesOf(doctypes, reach(calleesOf(this)), pretty);
      const render = this.code.in({ ...modes.view, block });
      const calls = new Program(modes.modules, this.#context).callsOf(this.edges);
      // A view may `return` anything.
      return (state) => String(render(state, calls) ?? '');
    };
    const changesHead = analysis.addsToHead || (analysis.mayLinkAssets && analysis.calls.length > 0);
    return { uses: calleesOf({ edges }), changesHead, home: this.#home, link };
  }
}
