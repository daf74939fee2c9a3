import { bundleScripts } from '../../assets/scripts/bundle.ts';
import { tighten } from '../../assets/scripts/tighten.ts';
import { joinStyles } from '../../assets/styles/join.ts';
import type { Bundle, StaticFile } from '../../assets/types.ts';
import { namedModules } from '../../compiler/template.ts';
import type { Target } from '../../compiler/tree.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Memo } from '../cache/memo.ts';
import type { ModuleStore } from '../compiled/modules.ts';
import { readView } from '../compiled/view.ts';
import type { Context } from '../context.ts';
import { type Candidates, ModuleGraph, nodesOf } from '../link/graph.ts';
import { listViews } from '../view-files.ts';
import { type AssetSet, assetsOf } from './asset-set.ts';

export interface SiteContents extends AssetSet {
  /** Of each style and script that the bundle holds. */
  readonly hashes: ReadonlySet<string>;
  readonly staticFiles: ReadonlyMap<string, StaticFile>;
}

interface Version {
  readonly bundle: Bundle;
  readonly staticFiles: readonly StaticFile[];
}

/** How many versions of a bundle are kept, for pages that were sent just before an edit. */
const VERSIONS_KEPT = 8;
/** How many of the site's views and modules a render checks in one round, beyond its own. */
const CHECKED_BY_A_RENDER = 50;

/** The assets of all modules that the views on disk reach. Nothing that was rendered has a part in it. */
export class SiteBundle {
  readonly #context: Context;
  readonly #modules: ModuleStore;
  readonly #contents: Memo<SiteContents>;
  readonly #css: Memo<Bundle>;
  readonly #js: Memo<Bundle>;
  /** The newest first. */
  readonly #versions: Record<'css' | 'js', Version[]> = { css: [], js: [] };
  #views = new Map<string, Memo<Target[]>>();

  constructor(context: Context, modules: ModuleStore) {
    this.#context = context;
    this.#modules = modules;
    const { dev, sourceMaps } = context.settings;
    this.#contents = context.memo((inputs) => this.#gather(inputs));
    this.#css = this.#joining(
      ({ styles }) => styles,
      (styles) => {
        const bundle = joinStyles(styles, { urls: 'linked', sourceMaps });
        return this.#keep('css', { bundle, staticFiles: styles.flatMap(({ staticFiles }) => staticFiles) });
      },
    );
    this.#js = this.#joining(
      ({ scripts }) => scripts,
      (scripts) => {
        const joined = bundleScripts(scripts, { minify: !dev, sourceMaps });
        const bundle = !dev && scripts.some(({ instance }) => instance) ? tighten(joined) : joined;
        return this.#keep('js', { bundle, staticFiles: [] });
      },
    );
  }

  contents(): SiteContents {
    return this.#contents.get();
  }

  /** The same at a cost that does not grow with the site. In a large one, an edit may take some rounds to show. */
  recentContents(): SiteContents {
    return this.#contents.sample(CHECKED_BY_A_RENDER);
  }

  /** Gives a hash for as long as the contents stay as they are. It checks the site only until it has a sound one. */
  hashKeeper(kind: 'css' | 'js'): () => string {
    const memo = kind === 'css' ? this.#css : this.#js;
    let sound: string | undefined;
    return () => {
      sound ??= memo.failure ? undefined : memo.get().hash;
      return sound ?? memo.get().hash;
    };
  }

  css(): Bundle {
    return this.#css.get();
  }

  js(): Bundle {
    return this.#js.get();
  }

  /** The bundle that a page with this hash was rendered for, if it is among the last few. */
  version(kind: 'css' | 'js', hash: string | null): Bundle | undefined {
    return this.#versions[kind].find(({ bundle }) => bundle.hash === hash)?.bundle;
  }

  /** An image or a font, of the stylesheet or of one of its last few versions. */
  staticFile(name: string): StaticFile | undefined {
    return (
      this.contents().staticFiles.get(name) ??
      this.#versions.css.flatMap(({ staticFiles }) => staticFiles).find((file) => file.name === name)
    );
  }

  /** What `extraModules` names. */
  extras(graph: ModuleGraph): Candidates[] {
    return this.#context.settings.extraModules.map((name) => {
      const found = graph.follow(name.endsWith('.*') ? { namespace: name.slice(0, -'.*'.length) } : { name });
      if (found.size > 0) return found;
      const error = new VengeanceError('MODULE_NOT_FOUND', {
        message: `\`${name}\` in \`extraModules\` matches no module.`,
        fix: 'Correct the namespace, or add the folder that holds it to the `modules` option.',
      });
      return new Map([[name, { error }]]);
    });
  }

  #gather(inputs: Inputs): SiteContents {
    const graph = new ModuleGraph(this.#modules, inputs);
    const extras = this.extras(graph);
    for (const { error } of extras.flatMap((candidates) => [...candidates.values()])) {
      if (error) this.#context.warn(`A module in \`extraModules\` is left out of the bundle.\n${error.message}`);
    }

    this.#views = new Map(listViews(this.#context, inputs).map((file) => [file, this.#targetsOf(file)]));
    // A broken view or module shows its error where it is rendered, and takes nothing else down.
    const targets = [...this.#views.values()].flatMap((view) => {
      const outcome = attempt(() => inputs.use(view));
      return outcome.error ? [] : outcome.value;
    });

    const named = nodesOf([...extras, ...targets.map((target) => graph.follow(target))]);
    const assets = assetsOf(named);
    return {
      ...assets,
      hashes: new Set([...assets.styles.map(({ hash }) => hash), ...assets.scripts.flatMap(({ covers }) => covers)]),
      staticFiles: new Map(assets.styles.flatMap((style) => style.staticFiles).map((file) => [file.name, file])),
    };
  }

  #keep(kind: 'css' | 'js', version: Version): Bundle {
    // In dev a link's hash is not the bundle's, and the latest edit is what is wanted.
    if (this.#context.settings.dev) return version.bundle;
    const others = this.#versions[kind].filter(({ bundle }) => bundle.hash !== version.bundle.hash);
    this.#versions[kind] = [version, ...others].slice(0, VERSIONS_KEPT);
    return version.bundle;
  }

  #targetsOf(file: string): Memo<Target[]> {
    const context = this.#context;
    return (
      this.#views.get(file) ??
      context.lastGoodMemo((inputs) => namedModules(readView(file, inputs), context.parse, inputs))
    );
  }

  /** Joins again only when one of the pieces is new. */
  #joining<T>(select: (contents: SiteContents) => readonly T[], join: (pieces: readonly T[]) => Bundle): Memo<Bundle> {
    let last: { pieces: readonly T[]; bundle: Bundle } | undefined;
    return this.#context.lastGoodMemo((inputs) => {
      const pieces = select(inputs.use(this.#contents));
      if (last?.pieces.length !== pieces.length || last.pieces.some((piece, index) => piece !== pieces[index])) {
        last = { pieces, bundle: join(pieces) };
      }
      return last.bundle;
    });
  }
}
