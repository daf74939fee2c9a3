import path from 'node:path';
import type { BuildOptions, Loader } from 'esbuild';
import { VengeanceError } from '../../diagnostics/error.ts';
import { build } from '../esbuild/build.ts';
import type { ResultCache } from '../result-cache.ts';
import type { ScriptOptions } from '../types.ts';

const LOADERS: Record<string, Loader> = {
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.jsx': 'jsx',
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.json': 'json',
  '.txt': 'text',
  '.css': 'css',
  '.scss': 'css',
  '.sass': 'css',
};

/** A sample of the syntax that the browser's side of Vengeance is written in. */
const RUNTIME_SYNTAX = 'export const [a, ...b] = class { *c({ d = 1 }) { for (const e of d) yield e; } };';

/** Where a bundle runs. */
export type Host = 'page' | 'worker' | 'module-worker';

export interface BuildMode {
  readonly options: ScriptOptions;
  readonly minify: boolean;
  readonly host: Host;
  readonly results?: ResultCache | undefined;
}

/** A module is checked with the options that it is bundled with, so that what passes alone passes together. */
export function esbuildOptions({ options, minify, host }: BuildMode, namesProcess: boolean): BuildOptions {
  const define = { 'process.env.NODE_ENV': minify ? '"production"' : '"development"', ...options.define };
  return {
    bundle: true,
    format: host === 'module-worker' ? 'esm' : 'iife',
    platform: 'browser',
    target: [options.target ?? 'es2022'].flat(),
    // No browser parses decorators, whatever the target. And without its attributes, an `import()` of JSON would fail.
    supported: { decorators: false, 'import-attributes': true },
    // An object that is defined costs a call in every file of the bundle, so only a bundle that may read it has one.
    define: { global: 'globalThis', ...(namesProcess && { 'process.env': environmentOf(define) }), ...define },
    alias: Object.fromEntries(Object.entries(options.alias ?? {}).map(([name, to]) => [name, fromProject(to)])),
    external: (options.external ?? []).map(fromProject),
    // Files and stylesheets are delivered apart from the script, and esbuild only ever sees a stand-in for one.
    loader: Object.fromEntries(
      Object.entries(options.loader ?? {}).filter(([, name]) => name !== 'file' && name !== 'css'),
    ),
    // The advice that esbuild gives is about its own flags. `file-urls.ts` warns in its place.
    logOverride: { 'empty-import-meta': 'silent' },
    // The app's tsconfig.json is for its server, and would be an input that nothing tracks.
    tsconfigRaw: {},
  };
}

/** Whether code may read more of `process` than the one name that is always defined. */
export function namesProcess(code: string): boolean {
  return /\bprocess\b(?!\.env\.NODE_ENV\b)/.test(code);
}

/** `process.env` as a whole, in JSON. It holds what is defined, and nothing of the server's own environment. */
function environmentOf(define: Record<string, string>): string {
  const entries = Object.entries(define).flatMap(([key, code]) => {
    const name = /^process\.env\.(\w+)$/.exec(key)?.[1];
    try {
      return name ? [[name, JSON.parse(code)]] : [];
    } catch {
      // It is replaced by another name, as in `window.API`, which JSON cannot hold.
      return [];
    }
  });
  return JSON.stringify(Object.fromEntries(entries));
}

/** esbuild takes a relative path from its working folder, which here is not the app's. */
function fromProject(name: string): string {
  return /^\.\.?(?:[\\/]|$)/.test(name) ? path.resolve(name) : name;
}

/** What an import means once `alias` is applied. As in esbuild, the longest alias that fits wins. */
export function withAlias(specifier: string, { alias = {} }: ScriptOptions): string {
  const [name] = Object.keys(alias)
    .filter((name) => `${specifier}/`.startsWith(`${name}/`))
    .sort((a, b) => b.length - a.length);
  return name === undefined ? specifier : fromProject(alias[name] as string) + specifier.slice(name.length);
}

/** As in esbuild, the longest ending that has a loader wins: `.icon.svg` before `.svg`. */
export function loaderOf(filename: string, { loader }: ScriptOptions): Loader | undefined {
  const name = path.basename(filename);
  const endings = [...name.matchAll(/\./g)].map(({ index }) => name.slice(index));
  const found = endings.map((ending) => loader?.[ending] ?? LOADERS[ending]).find(Boolean);
  return found ?? (path.extname(name) === '' ? 'js' : undefined);
}

/** Call this when a build has failed: a fault in the options must not be blamed on a script. */
export function checkScriptOptions(mode: BuildMode): void {
  if (Object.keys(mode.options).length === 0) return;
  const [error] = build({ ...esbuildOptions(mode, true), stdin: { contents: RUNTIME_SYNTAX } }).errors;
  if (!error) return;
  throw new VengeanceError('INVALID_OPTION', {
    message: `esbuild refuses the option \`scripts\`: ${error.text}.`,
    fix: /target/i.test(error.text)
      ? "Give a `target` of 'es2015' or later, or browsers such as ['chrome100', 'safari16']."
      : "Correct it. A value in `define` is code, so write text as `JSON.stringify('text')`.",
  });
}
