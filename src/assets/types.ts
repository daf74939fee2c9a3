import type { SourceFile } from '../diagnostics/position.ts';
import type { Files } from '../files/disk.ts';
import type { ResultCache } from './result-cache.ts';
import type { StyleTimeouts } from './styles/timeouts.ts';

/** The module that a fence belongs to. */
export interface AssetOwner {
  /** `shop.card`, or `shop.card~1` for a module that a theme hides. */
  readonly id: string;
  /** Its name in source maps, the same wherever the project lives: `modules/shop/card.md`. */
  readonly label: string;
  readonly file: SourceFile;
}

/** Compiles a style language. `files` are the other files that it read, so that an edit to one is seen. */
export type Preprocessor = (
  source: string,
  filename: string,
) => { css: string; map?: object | string; files?: string[] };

/** The options of esbuild that an app may set for its scripts. A relative path leads from the working folder. */
export interface ScriptOptions {
  /** What syntax is lowered to, such as `'es2020'` or `['chrome100', 'safari16']`. By default `'es2022'`. */
  target?: string | readonly string[] | undefined;
  /** Code to write in place of a global name: `{ 'process.env.API': JSON.stringify('/api') }`. */
  define?: Readonly<Record<string, string>> | undefined;
  /** A package or a path to import in place of another name: `{ '@': './lib' }`. */
  alias?: Readonly<Record<string, string>> | undefined;
  /** Imports that are left to the browser. */
  external?: readonly string[] | undefined;
  /** How a file is imported, by its ending: `{ '.svg': 'text' }`. */
  loader?: Readonly<Record<string, ScriptLoader>> | undefined;
}

export const SCRIPT_LOADERS = [
  'js',
  'jsx',
  'ts',
  'tsx',
  'json',
  'css',
  'text',
  'base64',
  'binary',
  'dataurl',
  'file',
  'empty',
] as const;
export type ScriptLoader = (typeof SCRIPT_LOADERS)[number];

export interface AssetSettings {
  /** Absolute module roots, in order. */
  readonly roots: readonly string[];
  /** The user's Sass options. */
  readonly sass: Record<string, unknown>;
  readonly preprocessors: Record<string, Preprocessor>;
  readonly postcss?: PostcssSettings | undefined;
  readonly scripts?: ScriptOptions;
  readonly minify: boolean;
  readonly sourceMaps: boolean;
  /** Without these two, each compile knows nothing of those before it. */
  readonly results?: ResultCache;
  readonly timeouts?: StyleTimeouts;
  warn(message: string): void;
}

export interface PostcssSettings {
  /** An absolute path, or `true` to search `folders`, each with the folders above it. */
  readonly config: string | true;
  readonly folders: readonly string[];
  readonly dev: boolean;
  classSources(): ClassSources;
  /** Runs `read` on files that decide the result without being a part of the module, such as those that Tailwind scans. */
  track<T>(read: (files: Files) => T): T;
}

/** Where Tailwind is to find the classes of a site. */
export interface ClassSources {
  /** Those that its templates write. */
  readonly classes: readonly string[];
  /** The absolute folders and files to scan for more. */
  readonly paths: readonly string[];
}

/** A file that is served beside the bundle: an image or a font that a style names, or what a script names. */
export interface StaticFile {
  /** Hashed and URL-safe: `logo.3fa9c1d2e0.png`. */
  readonly name: string;
  /** Its content type. */
  readonly type: string;
  readonly bytes: Buffer;
}

export interface Bundle {
  readonly code: string;
  /** JSON text, if source maps are on. */
  readonly map: string | undefined;
  /** Of `code`. */
  readonly hash: string;
}
