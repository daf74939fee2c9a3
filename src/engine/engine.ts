import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { stopPostcss } from '../assets/postcss/config.ts';
import { releaseScriptBundler } from '../assets/scripts/bundle.ts';
import { StyleTimeouts } from '../assets/styles/timeouts.ts';
import type { ParseSettings, PugOptions } from '../compiler/parse/settings.ts';
import { disk } from '../files/disk.ts';
import type { Routes } from './assets/page-assets.ts';
import { Clock } from './cache/clock.ts';
import { Drafts } from './cache/drafts.ts';
import { checkOptions, checkPugOptions } from './check-options.ts';
import { Context } from './context.ts';
import { identityKey } from './identity-key.ts';
import { warningsOnce } from './log.ts';
import { type App, type Options, type Settings, withDefaults } from './options.ts';
import type { Page } from './page.ts';
import type { RenderTarget } from './render-methods.ts';
import { Site } from './site.ts';

const MOST_SITES = 100;
const FROM_APP_LOCALS = ['pretty', 'basedir', 'doctype', 'filters'] as const;

/** Where the middleware is mounted. */
interface MountPoint {
  readonly app: App;
  readonly path: string;
}

/** A page, and where it can link its assets. */
export interface Located {
  readonly page: Page;
  readonly routes: Routes | undefined;
}

/** What is known of where a render comes from. */
export interface RenderOrigin {
  readonly app?: App | undefined;
  /** The app that renders, where it may be a sub-app of `app`. */
  readonly renderer?: App | undefined;
  /** The `views` setting of the Express app that renders, which may be a sub-app. */
  readonly root?: unknown;
  /** The view, as it was named. */
  readonly view?: string | undefined;
}

/** The state behind one `vengeance()`: its settings, and a site for each set of views folders that it meets. */
export class Engine {
  readonly settings: Settings;
  readonly warn: (message: string) => void;
  /** From the options, or else from the first request that the middleware sees. */
  app: App | undefined;
  readonly #clock: Clock;
  readonly #markSources: ParseSettings['markSources'];
  readonly #sites = new LRUCache<string, Site>({ max: MOST_SITES });
  #timeouts = new StyleTimeouts();
  /** How often the caches have been dropped. */
  #generation = 0;

  constructor(options: Options, warn = warningsOnce(), markSources?: ParseSettings['markSources']) {
    checkOptions(options);
    this.warn = warn;
    this.#markSources = markSources;
    this.settings = withDefaults(options);
    this.app = options.app;
    this.#clock = new Clock(this.settings, { warn, updates: () => this.#updates() });
  }

  /** Starts a piece of work: files are checked for edits from here on, if a check is due. */
  begin(origin: RenderOrigin = {}): Site {
    this.#clock.tick();
    return this.site(origin);
  }

  /** Starts a render: finds what it is to run, as the files are now. */
  locate(target: RenderTarget, { renderer, root }: RenderOrigin = {}, mount?: MountPoint): Located {
    const site = this.begin({ app: mount?.app, renderer, root, view: 'view' in target ? target.view : undefined });
    return { page: site.page(target, root), routes: this.routes(site, mount) };
  }

  /** For what is asked for too often to find its site each time: `find` runs once between checks for edits. */
  follow<T>(find: (site: Site) => T, origin: RenderOrigin = {}): () => T {
    let found: { value: T; round: number; generation: number } | undefined;
    return () => {
      this.#clock.tick();
      const { round } = this.#clock;
      if (found?.round !== round || found.generation !== this.#generation) {
        found = { value: find(this.site(origin)), round, generation: this.#generation };
      }
      return found.value;
    };
  }

  /** The app's settings are read each time, since they may be set after the engine is made. */
  site({ app = this.app, renderer = app, root, view }: RenderOrigin): Site {
    const folders = this.settings.views ?? this.#foldersOf(root, app?.get('views'), view);
    let key = folders.join('\0');
    const fromApp: Record<string, unknown> = {};
    for (const name of FROM_APP_LOCALS) {
      // A sub-app inherits no locals, so it takes only those for want of which Pug would fail.
      const value = renderer?.locals[name] ?? (name === 'basedir' || name === 'filters' ? app?.locals[name] : null);
      if (value === undefined || value === null) continue;
      fromApp[name] = value;
      key += `\0${name}=${identityKey(value)}`;
    }
    let site = this.#sites.get(key);
    if (!site) {
      site = this.#create(folders, fromApp);
      this.#sites.set(key, site);
    }
    return site;
  }

  /** Where a page links its assets: under `assetBase`, or else where the middleware is mounted. */
  routes(site: Site, mount?: MountPoint): Routes | undefined {
    const base = this.settings.assetBase ?? mount?.path;
    if (base === undefined) return undefined;
    const app = mount?.app ?? this.app;
    return { base, bundle: (app ? this.site({ app }) : site).bundle };
  }

  /** From now on these files hold these bytes, whatever the disk says. All other files are checked for edits. */
  setDrafts(files: ReadonlyMap<string, Buffer>): void {
    this.#clock.drafts = new Drafts(files);
    this.#clock.advance();
  }

  /** Runs `action` as if these files held these bytes. So the editor can try an edit before it saves it. */
  withDrafts<T>(files: ReadonlyMap<string, Buffer>, action: () => T): T {
    const before = this.#clock.drafts;
    this.#clock.drafts = before.with(files);
    this.#clock.advance();
    try {
      return action();
    } finally {
      this.#clock.drafts = before;
      this.#clock.advance();
    }
  }

  /** Every file that it has read so far. */
  filesRead(): string[] {
    return [...this.#clock.snapshot.states].flatMap(({ path, readers }) => (readers > 0 ? path : []));
  }

  /** As `begin`, once any large change to the files has been compiled. */
  async beginWhenCurrent(): Promise<Site> {
    await this.#clock.caughtUp();
    return this.begin();
  }

  invalidate(): void {
    this.#sites.clear();
    this.#timeouts = new StyleTimeouts();
    this.#clock.reset();
    this.#generation++;
  }

  close(): void {
    this.invalidate();
    releaseScriptBundler();
    stopPostcss();
  }

  *#updates(): Iterator<unknown> {
    for (const site of [...this.#sites.values()]) yield* site.updates();
  }

  #foldersOf(root: unknown, ofApp: unknown, view: string | undefined): readonly string[] {
    const ofExpress = root === undefined || root === ofApp ? ofApp : [root, ofApp].flat();
    if (typeof ofExpress === 'string') return [ofExpress];
    const listed = Array.isArray(ofExpress) ? ofExpress.filter((folder) => typeof folder === 'string') : [];
    if (listed.length > 0) return [...new Set(listed)];
    const isPath = view !== undefined && (path.isAbsolute(view) || disk.kind(path.resolve(view)) === 'file');
    return [isPath ? path.dirname(view) : 'views'];
  }

  #create(folders: readonly string[], fromApp: PugOptions): Site {
    const viewFolders = [...new Set(folders.map((folder) => path.resolve(folder)))];
    const given = this.settings.pug;
    const pug: PugOptions = {
      ...given,
      pretty: given.pretty ?? fromApp.pretty,
      doctype: given.doctype ?? fromApp.doctype,
      basedir: given.basedir ?? fromApp.basedir ?? viewFolders[0],
      filters: { ...fromApp.filters, ...given.filters },
    };
    checkPugOptions(pug);
    const parse = { pug, viewFolders, layeredViews: this.settings.layeredViews, markSources: this.#markSources };
    return new Site(new Context(this.settings, parse, this.#clock, this.warn, this.#timeouts));
  }
}
