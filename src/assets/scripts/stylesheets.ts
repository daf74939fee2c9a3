import path from 'node:path';
import type { AtRule } from 'postcss';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Excerpt } from '../../diagnostics/position.ts';
import type { Files } from '../../files/disk.ts';
import { realPath } from '../../files/real-path.ts';
import { labelOf } from '../labels.ts';
import { packageFolderOf, packageNameOf } from '../paths.ts';
import { type CompiledStyle, compileStyle } from '../styles/compile.ts';
import { valueParser } from '../styles/postcss.ts';
import { parseSheet } from '../styles/sheet.ts';
import { parseRelativeUrl, urlNodes } from '../styles/url-nodes.ts';
import { findPackage } from '../tracking.ts';
import type { AssetOwner, AssetSettings } from '../types.ts';
import { readWholeFile } from '../whole-file.ts';
import type { UnitSnapshot } from './unit.ts';

/** A stylesheet that a script imports. */
export interface ImportedStyle extends CompiledStyle {
  /** The key is the same in every module that imports the file, so that a page gets it once. */
  readonly importKey: string;
}

/** A stylesheet, and the at-rules that the `@import`s on the way to it put around it, the outermost first. */
interface Import {
  readonly filename: string;
  readonly conditions: readonly string[];
}

/** Compiles each stylesheet that a module's scripts import, as if it were an unscoped fence in a file of its own. */
export function compileStylesheets(
  { stylesheets, packageFolders }: UnitSnapshot,
  owner: AssetOwner,
  settings: AssetSettings,
  files: Files,
): ImportedStyle[] {
  const styles = new Map<string, ImportedStyle>();
  // The images and fonts of a linked package may be served, as those of an installed one may.
  const linked = packageFolders.filter((folder) => packageFolderOf(folder) === undefined);
  const withPackages = { ...settings, roots: [...settings.roots, ...linked] };

  function add({ filename, conditions }: Import, importers: readonly string[]): void {
    const importKey = [filename, ...conditions].join('\n');
    const source = !styles.has(importKey) && !importers.includes(filename) && readWholeFile(filename, files);
    if (!source) return;
    const language = /\.(s[ac]ss)$/.exec(filename)?.[1] ?? 'css';
    const { rest, imports } = language === 'css' ? takeImports(source, files) : { rest: source.text, imports: [] };
    for (const inner of imports) {
      add({ ...inner, conditions: [...conditions, ...inner.conditions] }, [...importers, filename]);
    }
    const text = conditions.reduceRight((inner, condition) => `${condition}{${inner}\n}`, rest);
    const fence = { text, start: source.start, opening: source.start, language, scoped: false, inline: false };
    const label = labelOf(filename, owner, settings.roots, files);
    styles.set(importKey, { ...compileStyle(fence, { ...owner, label }, withPackages, files), importKey });
  }

  for (const filename of stylesheets) add({ filename, conditions: [] }, []);
  return [...styles.values()];
}

/** Each imported stylesheet once, where it first stands. A module's own fences all stay. */
export function withoutRepeats(styles: readonly (CompiledStyle | ImportedStyle)[]): CompiledStyle[] {
  const seen = new Set<string>();
  return styles.filter((style) => !('importKey' in style) || (!seen.has(style.importKey) && seen.add(style.importKey)));
}

/** Blanks out the `@import`s of other CSS files, which the browser could not reach, and lists those files. */
function takeImports(source: Excerpt, files: Files): { rest: string; imports: Import[] } {
  const { text, start } = source;
  const whole = { rest: text, imports: [] };
  if (!/@import/i.test(text)) return whole;
  const { root } = parseSheet({ css: text, sources: [source], origin: (line, column) => ({ ...start, line, column }) });

  const imports: Import[] = [];
  let rest = text;
  for (const rule of root.nodes) {
    if (rule.type !== 'atrule' || rule.name.toLowerCase() !== 'import') continue;
    const { written, conditions } = readImport(rule);
    if (written === undefined) continue;
    // Tailwind reads a file together with all that it imports, so such a file is left whole for PostCSS.
    if (packageNameOf(written) === 'tailwindcss') return whole;
    const filename = findStylesheet(written, path.dirname(start.file.filename), files);
    if (filename === undefined) continue;
    imports.push({ filename, conditions });
    const [from = 0, to = 0] = [rule.source?.start?.offset, rule.source?.end?.offset];
    rest = rest.slice(0, from) + rest.slice(from, to).replace(/[^\n]/g, ' ') + rest.slice(to);
  }
  return { rest, imports };
}

/** `@import "a.css" layer(base) print` has the conditions `@media print` and `@layer base`. */
function readImport({ params }: AtRule): { written: string | undefined; conditions: string[] } {
  const { stringify } = valueParser();
  const [target, ...others] = valueParser()(params).nodes;
  const url = target?.type === 'string' ? target : urlNodes(target ? [target] : [])[0];
  const layer = others.find(({ value }) => value.toLowerCase() === 'layer');
  const supports = others.find(({ value }) => value.toLowerCase() === 'supports');
  const media = stringify(others.filter((node) => node !== layer && node !== supports)).trim();
  const conditions = [
    supports?.type === 'function' && `@supports (${stringify(supports.nodes)})`,
    media && `@media ${media}`,
    layer && `@layer ${layer.type === 'function' ? stringify(layer.nodes) : ''}`,
  ];
  return {
    written: url && parseRelativeUrl(url.value)?.path,
    conditions: conditions.filter((one) => !!one) as string[],
  };
}

/** A path leads from the importing file, or else into a package. A package's name alone means its `style` or `main`. */
function findStylesheet(written: string, folder: string, files: Files): string | undefined {
  const candidates = [path.resolve(folder, written)];
  const inPackage = written.startsWith('.') ? undefined : findPackage(written, folder, files);
  if (inPackage !== undefined) {
    const inner = written.slice(packageNameOf(written).length) || mainStylesheet(inPackage, files);
    candidates.push(path.join(inPackage, inner));
  }
  const found = candidates.find((candidate) => candidate.endsWith('.css') && files.kind(candidate) === 'file');
  return found && realPath(found);
}

function mainStylesheet(packageFolder: string, files: Files): string {
  const text = readWholeFile(path.join(packageFolder, 'package.json'), files)?.text ?? '{}';
  // If it does not parse, the import is left to the browser, as any that names no file is.
  const { style, main } = attempt(() => JSON.parse(text)).value ?? {};
  return String(style ?? main ?? '');
}
