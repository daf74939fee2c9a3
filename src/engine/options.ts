import path from 'node:path';
import type { Preprocessor, ScriptOptions } from '../assets/types.ts';
import type { PugOptions } from '../compiler/parse/settings.ts';

/** What Vengeance uses of an Express app. */
export interface App {
  // biome-ignore lint/suspicious/noExplicitAny: Express overloads `use` in ways that no one signature matches.
  use(...handlers: any[]): unknown;
  get(setting: string): unknown;
  locals: Record<string, unknown>;
}

export interface Options {
  /** An Express app to mount `/vengeance.css` and `/vengeance.js` on. */
  app?: App | undefined;
  /** The folder or folders of views. By default Express's `views`, else the rendered file's folder, else `./views`. */
  views?: string | readonly string[] | undefined;
  /** Module roots; the first match wins. By default `modules/` inside each views folder, then beside it. */
  modules?: string | readonly string[] | undefined;
  /** Modules (`ns.name`, `ns.*`) to bundle although no view names them. */
  extraModules?: readonly string[] | undefined;
  /** Whether pages link one bundle, link chunks with only their own modules, or hold those styles and scripts. */
  assets?: 'bundle' | 'split' | 'inline' | undefined;
  /** The URL prefix of asset links, for a proxy or CDN. By default the mount path. */
  assetBase?: string | undefined;
  /** Sets the defaults of `revalidate`, `validate` and `sourceMaps`; `false` also minifies. */
  dev?: boolean | undefined;
  /** Milliseconds between checks for edits, or `Infinity` for none. */
  revalidate?: number | undefined;
  /** Whether computed arguments are checked on each render. */
  validate?: boolean | undefined;
  /** Whether `.map` files are served. */
  sourceMaps?: boolean | undefined;
  /** Whether an earlier views folder wins for `include` and `extends`, even when the file is not missing. */
  layeredViews?: boolean | undefined;
  /** Whether an open page follows edits: its CSS is swapped, or it reloads. Only in dev. */
  liveReload?: boolean | undefined;
  /** Milliseconds that a render may wait for server fences and `m.await`, or `Infinity` for no limit. */
  renderTimeout?: number | undefined;
  /** How many compiled views are kept. */
  cacheSize?: number | undefined;
  /** Where the results of Sass and of bundling are kept between processes. By default only in dev, in `node_modules`. */
  cacheDir?: string | false | undefined;
  /** Pug's compiler options. */
  pug?: PugOptions | undefined;
  /** Sass's compiler options, with `timeout` in milliseconds, and `implementation`, the name of the one package to use. */
  sass?: Record<string, unknown> | undefined;
  /** Other style languages, by the name on their fences. */
  preprocessors?: Record<string, Preprocessor> | undefined;
  /** Whether the project's PostCSS plugins run on each style fence, or the path of the config to take them from. */
  postcss?: boolean | string | undefined;
  /** esbuild's options for scripts: `target`, `define`, `alias`, `external` and `loader`. */
  scripts?: ScriptOptions | undefined;
}

type Open = 'app' | 'views' | 'modules' | 'assetBase' | 'cacheDir';

/** Options with their defaults. The open ones depend on the app or the request. */
export type Settings = { readonly [Name in Exclude<keyof Options, Open>]-?: NonNullable<Options[Name]> } & {
  readonly views: readonly string[] | undefined;
  readonly modules: readonly string[] | undefined;
  readonly assetBase: string | undefined;
  /** An absolute path, or whether the project's usual folder is used. */
  readonly cacheDir: string | boolean;
};

export function withDefaults(options: Options): Settings {
  const dev = options.dev ?? process.env.NODE_ENV !== 'production';
  return {
    dev,
    views: options.views === undefined ? undefined : [options.views].flat(),
    modules: options.modules === undefined ? undefined : [options.modules].flat(),
    extraModules: options.extraModules ?? [],
    assets: options.assets ?? 'bundle',
    assetBase: options.assetBase?.replace(/\/+$/, ''),
    revalidate: options.revalidate ?? (dev ? 0 : 1000),
    validate: options.validate ?? dev,
    sourceMaps: options.sourceMaps ?? dev,
    layeredViews: options.layeredViews ?? false,
    // Its overlay shows source code to whoever asks.
    liveReload: dev && (options.liveReload ?? false),
    renderTimeout: options.renderTimeout ?? 30_000,
    cacheSize: options.cacheSize ?? 1000,
    cacheDir: options.cacheDir ? path.resolve(options.cacheDir) : (options.cacheDir ?? dev),
    pug: options.pug ?? {},
    sass: options.sass ?? {},
    scripts: options.scripts ?? {},
    preprocessors: options.preprocessors ?? {},
    postcss: options.postcss ?? false,
  };
}
