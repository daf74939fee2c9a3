import { streamScript } from '../assets/scripts/stream.ts';
import { type Entry, Linker } from '../render/linker.ts';
import { declaringPrivateFields } from '../render/live/private-fields.ts';
import { type LinkedPage, type Rendered, type RenderInput, renderPage } from '../render/page.ts';
import type { Arguments, Locals, TemplateFunction } from '../render/types.ts';
import { assetsOf, withFrames } from './assets/asset-set.ts';
import { emailStylesOf, inliner } from './assets/email.ts';
import { type IsCovered, PageAssets, type Routes } from './assets/page-assets.ts';
import { clashingKeyframes } from './assets/style-warnings.ts';
import { NO_TAGS, withStreamScript } from './assets/tags.ts';
import type { Context } from './context.ts';
import { factsOf } from './link/binding.ts';
import { calleesOf, type ModuleNode, reach } from './link/graph.ts';
import { indentationOf, type Modes, modesOf } from './link/modes.ts';
import { LinkPlanner, type PageRoot, type PlanOutput } from './link/planner.ts';
import { waitsItself } from './link/waiting.ts';

export interface PageParts {
  readonly root: PageRoot;
  /** The modules whose assets it needs. */
  readonly uses: readonly ModuleNode[];
  readonly isCovered?: IsCovered | undefined;
  readonly block?: LinkedPage['block'];
  /** Is shown the locals of each render. */
  readonly checkLocals?: ((locals: Locals) => void) | undefined;
}

/** The engine's code is a template's function. One that takes leftover arguments is generated only if any come. */
const IN_MEMORY: PlanOutput<() => TemplateFunction> = {
  codeOf(template, mode, module) {
    if (!mode.fallthrough) template.in(mode);
    return () => declaringPrivateFields(template.in(mode), module && factsOf(module).shape);
  },
};

/** The engine's page: the files of a view, a block or a module, fixed at one moment. */
export class Page implements LinkedPage {
  readonly root: PageRoot;
  readonly assets: PageAssets;
  readonly hasLateHead: boolean;
  readonly hasFrames: boolean;
  readonly block: LinkedPage['block'];
  readonly email: LinkedPage['email'];
  readonly waiting: LinkedPage['waiting'];
  /** Whether it reaches an `m.await` with a fallback. */
  readonly mayStream: boolean;
  readonly #context: Context;
  readonly #isEmail: boolean;
  readonly #checkLocals: PageParts['checkLocals'];
  readonly #entry: Entry;
  #prettyEntry: Entry | undefined;

  constructor({ root, uses, isCovered, block, checkLocals }: PageParts, context: Context) {
    this.#checkLocals = checkLocals;
    this.root = root;
    this.#context = context;
    const own = 'code' in root ? root.code.template.analysis : undefined;
    const analyses = [
      ...(own && own.calls.length + own.frames.ids.length > 0 ? [own] : []),
      ...reach(uses).map(({ module }) => module.code.template.analysis),
    ];
    const { modules } = this;
    const awaits = [own, ...modules.map(({ module }) => module.code.template.analysis)].flatMap(
      (it) => it?.awaits ?? [],
    );
    const waits = awaits.length > 0 || modules.some(waitsItself);
    this.waiting = waits ? { timeout: context.settings.renderTimeout } : undefined;
    this.mayStream = awaits.some(({ fills }) => fills.some(({ slot }) => slot === 'fallback'));
    this.hasLateHead =
      this.mayStream ||
      !!own?.addsToHead ||
      analyses.some(({ addsToHead, mayLinkAssets }) => addsToHead || mayLinkAssets);
    this.block = block;
    this.#entry = this.#link(false);
    const frames = analyses.map((analysis) => analysis.frames);
    const usesFrames = frames.some(({ ids }) => ids.length > 0);
    const assets = assetsOf(uses);
    clashingKeyframes(uses).forEach(context.warn);
    this.#isEmail = 'code' in root && root.code.template.isEmail;
    this.hasFrames = usesFrames && !this.#isEmail;
    this.email =
      this.#isEmail && (uses.length > 0 || usesFrames)
        ? { styles: emailStylesOf(assets), inliner: inliner() }
        : undefined;
    this.assets = new PageAssets(
      this.#isEmail ? assetsOf([]) : this.hasFrames ? withFrames(assets, frames, context) : assets,
      isCovered,
      context.settings,
      this.#isEmail,
    );
  }

  /** All the modules that it reaches. */
  get modules(): ModuleNode[] {
    return reach('code' in this.root ? calleesOf(this.root) : [this.root]);
  }

  /** `isPretty` is for a render with the local `pretty: true`. */
  modes(isPretty: boolean): Modes {
    const { root } = this;
    const { pug } = this.#context.parse;
    const written = 'code' in root ? root.code.template.analysis.doctype : undefined;
    const modes = modesOf(
      { option: pug.doctype || undefined, written },
      this.modules,
      indentationOf(pug.pretty || isPretty),
    );
    const { liveReload, assets } = this.#context.settings;
    // Each of these adds a script even to a page that calls no module.
    const marks = { marksBlocks: this.block !== undefined, marksHead: liveReload || assets === 'split' };
    return { ...modes, view: { ...modes.view, ...marks } };
  }

  entry(isPretty: boolean): Entry {
    if (!isPretty) return this.#entry;
    this.#prettyEntry ??= this.#link(true);
    return this.#prettyEntry;
  }

  render(input: RenderInput, routes: Routes | undefined): Rendered {
    // Live reload would add its script, even to a mail that calls no module.
    const tags = this.assets.tags(this.#isEmail ? undefined : routes, this.assets.isEmpty ? '' : input.locals.cspNonce);
    if (input.waits !== 'stream' || !this.mayStream) return renderPage(this, tags, input);
    const base = this.#context.settings.assets === 'inline' ? undefined : routes?.base;
    const { name, bytes } = streamScript();
    return renderPage(this, withStreamScript(tags, { name, code: `${bytes}` }, base, input.locals.cspNonce), input);
  }

  /** With no styles and scripts, for a caller that adds them itself. */
  renderBare(locals: Locals, args?: Arguments): string {
    const bare = { hasLateHead: this.hasLateHead, hasFrames: false, block: this.block, entry: () => this.#entry };
    return renderPage(bare, NO_TAGS, { locals, args }).html;
  }

  #link(isPretty: boolean): Entry {
    const planner = new LinkPlanner(this.#context, IN_MEMORY);
    const planned = planner.entry(this.root, this.modes(isPretty));
    const entry = new Linker(planner.modules, (code) => code()).entry(planned);
    const checkLocals = this.#checkLocals;
    if (!checkLocals) return entry;
    return (state, args) => {
      checkLocals(state.locals);
      return entry(state, args);
    };
  }
}
