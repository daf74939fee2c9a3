import { bundleSoundScripts } from '../../assets/scripts/bundle.ts';
import { FRAMES_RUNTIME } from '../../assets/scripts/frames.ts';
import { tighten } from '../../assets/scripts/tighten.ts';
import { joinStyles } from '../../assets/styles/join.ts';
import type { StaticFile } from '../../assets/types.ts';
import { allNodes, writesHead } from '../../compiler/walk.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Inputs } from '../cache/inputs.ts';
import type { Memo } from '../cache/memo.ts';
import type { ModuleStore } from '../compiled/modules.ts';
import type { Context } from '../context.ts';
import { type Candidates, ModuleGraph, type ModuleNode, nodesOf, reach } from '../link/graph.ts';
import { listViews } from '../view-files.ts';
import { type AssetSet, assetsOf, withFrames } from './asset-set.ts';
import { BundleFile } from './bundle-file.ts';
import { unknownFrameTargets } from './frame-targets.ts';
import { SiteChunks } from './split/site-chunks.ts';
import { clashingKeyframes } from './style-warnings.ts';
import { emailFiles, type ViewCalls, viewCallsOf } from './view-calls.ts';

export interface SiteContents extends AssetSet {
  /** Of each style and script that the bundle holds. */
  readonly hashes: ReadonlySet<string>;
  readonly staticFiles: ReadonlyMap<string, StaticFile>;
  /** Where assets are split: those of each view that is not just a part of others. */
  readonly pages: readonly AssetSet[];
  /** And of each whole page that others extend or include, since a route may render that too. */
  readonly layouts: readonly AssetSet[];
}

/** How many of the site's views and modules a render checks in one round, beyond its own. */
const CHECKED_BY_A_RENDER = 50;

/** The assets of all modules that the views on disk reach, mails aside. Nothing that was rendered has a part in it. */
export class SiteBundle {
  readonly css: BundleFile;
  readonly js: BundleFile;
  /** Every stylesheet and script that is served. */
  readonly files: readonly BundleFile[];
  /** It is empty unless assets are split. */
  readonly chunks: SiteChunks;
  readonly #context: Context;
  readonly #modules: ModuleStore;
  readonly #contents: Memo<SiteContents>;
  /** What was last gathered. While a deploy is compiled, requests still get what came before. */
  #newest: SiteContents | undefined;
  #scriptErrors: readonly VengeanceError[] = [];
  #views = new Map<string, Memo<ViewCalls>>();
  #emailFiles = new Set<string>();

  constructor(context: Context, modules: ModuleStore) {
    this.#context = context;
    this.#modules = modules;
    const { dev, sourceMaps } = context.settings;
    this.#contents = context.lastGoodMemo((inputs) => {
      this.#newest = this.#gather(inputs);
      return this.#newest;
    });
    this.chunks = new SiteChunks(context);
    this.css = new BundleFile(
      {
        path: 'vengeance.css',
        language: 'css',
        members: (inputs) => inputs.use(this.#contents).styles,
        join: (styles) => ({
          bundle: joinStyles(styles, { urls: 'linked', sourceMaps }),
          staticFiles: styles.flatMap(({ staticFiles }) => staticFiles),
        }),
      },
      context,
    );
    this.js = new BundleFile(
      {
        path: 'vengeance.js',
        language: 'js',
        members: (inputs) => inputs.use(this.#contents).scripts,
        join: (scripts) => {
          const { bundle: joined, errors } = bundleSoundScripts(scripts, { minify: !dev, sourceMaps });
          this.#scriptErrors = errors;
          for (const { message } of errors) context.warn(`A module's scripts are left out of the bundle.\n${message}`);
          return {
            bundle:
              !dev && scripts.some(({ id, instance }) => instance || id === FRAMES_RUNTIME)
                ? tighten(joined, context.settings.scripts, context.results)
                : joined,
            staticFiles: scripts.flatMap(({ staticFiles }) => staticFiles),
          };
        },
      },
      context,
    );
    this.files = [this.css, this.js];
  }

  contents(): SiteContents {
    return this.#contents.get();
  }

  /** The same at a cost that does not grow with the site. In a large one, an edit may take some rounds to show. */
  recentContents(): SiteContents {
    return this.#contents.sample(CHECKED_BY_A_RENDER);
  }

  /** An image, a font, a script's file or a chunk, of the bundle or of one of its last few versions. */
  staticFile(name: string): StaticFile | undefined {
    const earlier = (): StaticFile[] =>
      this.files.flatMap(({ versions }) => versions.flatMap((one) => one.staticFiles));
    const contents = this.contents();
    return (
      contents.staticFiles.get(name) ?? this.chunks.file(name, contents) ?? earlier().find((file) => file.name === name)
    );
  }

  /** The names of all that is served from the folder of static files, as the site is now. */
  servedNames(): string[] {
    const contents = this.contents();
    const chunks = [...(this.chunks.of(contents)?.chunks.keys() ?? [])];
    const maps = this.#context.settings.sourceMaps ? chunks.map((name) => `${name}.map`) : [];
    return [...contents.staticFiles.keys(), ...chunks, ...maps];
  }

  /** Whether a view was left out when the site was last checked: only mails use it, or outside dev it had gone. */
  omits(view: string): boolean {
    return this.#emailFiles.has(view) || (!this.#context.settings.dev && !this.#views.has(view));
  }

  /** Why the script, as it was last built, lacks modules that each compile. */
  scriptErrors(): readonly VengeanceError[] {
    const ofChunks = attempt(() => this.chunks.of(this.contents())?.errors ?? []);
    return [...this.#scriptErrors, ...(ofChunks.error ? [ofChunks.error] : ofChunks.value)];
  }

  /** What one view on disk calls. */
  callsOf(file: string): Memo<ViewCalls> {
    const context = this.#context;
    const memo = this.#views.get(file) ?? context.lastGoodMemo((inputs) => viewCallsOf(file, context, inputs));
    this.#views.set(file, memo);
    return memo;
  }

  /** The last steps of bringing a site up to date. */
  *updates(): Generator<unknown> {
    yield this.#contents.refresh();
    if (this.#newest) yield* this.chunks.updates(this.#newest);
    for (const file of this.files) yield file.update();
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

    const listed = listViews(this.#context, inputs);
    // Where every view has gone, so has the release's folder, and the process still serves their last good versions.
    const files = listed.length > 0 || this.#context.settings.dev ? listed : [...this.#views.keys()];
    this.#views = new Map(files.map((file) => [file, this.callsOf(file)]));
    // A broken view or module shows its error where it is rendered, and takes nothing else down.
    const views = [...this.#views.values()].flatMap((view) => attempt(() => inputs.use(view)).value ?? []);
    this.#emailFiles = emailFiles(views);
    const pages = views.filter(({ filename }) => !this.#emailFiles.has(filename));
    const targets = pages.flatMap((view) => view.targets);

    const named = nodesOf([...extras, ...targets.map((target) => graph.follow(target))]);
    unknownFrameTargets(framesOf(pages, named)).forEach(this.#context.warn);
    const assets = this.#assetsOf(pages, named);
    // Inlined, the styles of modules on different pages never meet.
    if (this.#context.settings.assets !== 'inline') clashingKeyframes(named).forEach(this.#context.warn);
    return {
      ...assets,
      ...this.#assetsOfEach(this.#context.settings.assets === 'split' ? pages : [], graph),
      hashes: new Set([...assets.styles.map(({ hash }) => hash), ...assets.scripts.flatMap(({ covers }) => covers)]),
      staticFiles: new Map(
        [...assets.styles, ...assets.scripts]
          .flatMap(({ staticFiles }) => staticFiles)
          .map((file) => [file.name, file]),
      ),
    };
  }

  #assetsOf(views: readonly ViewCalls[], named: readonly ModuleNode[]): AssetSet {
    const frames = framesOf(views, named);
    const ofModules = assetsOf(named);
    return frames.some(({ ids }) => ids.length > 0) ? withFrames(ofModules, frames, this.#context) : ofModules;
  }

  #assetsOfEach(views: readonly ViewCalls[], graph: ModuleGraph): Pick<SiteContents, 'pages' | 'layouts'> {
    const parts = new Set(views.flatMap((view) => view.parts));
    const pages: AssetSet[] = [];
    const layouts: AssetSet[] = [];
    for (const view of views) {
      const named = nodesOf(view.targets.map((target) => graph.follow(target)));
      if (!parts.has(view.filename)) pages.push(this.#assetsOf([view], named));
      else if (isWholePage(view, named)) layouts.push(this.#assetsOf([view], named));
    }
    return { pages, layouts };
  }
}

function isWholePage({ hasHead }: ViewCalls, named: readonly ModuleNode[]): boolean {
  return hasHead || reach(named).some(({ module }) => writesHead(allNodes(module.code.template.body)));
}

function framesOf(views: readonly ViewCalls[], named: readonly ModuleNode[]): ViewCalls['frames'][] {
  return [...views, ...reach(named).map(({ module }) => module.code.template.analysis)].map((one) => one.frames);
}
