import path from 'node:path';
import { shortHash } from '../../assets/hash.ts';
import { allNodes } from '../../compiler/walk.ts';
import type { Routes } from '../../engine/assets/page-assets.ts';
import type { CompiledModule } from '../../engine/compiled/module.ts';
import type { CompiledTemplate } from '../../engine/compiled/template.ts';
import type { Page } from '../../engine/page.ts';
import { disk } from '../../files/disk.ts';

/** A page in two parts: what can be swapped in place, and what cannot. */
export interface PageState {
  readonly markup: string;
  readonly styles: readonly string[];
  /** Of its part of the site's stylesheet, if it links that. */
  readonly sheet: string | undefined;
  readonly chunks: readonly (readonly [name: string, parts: string])[];
}

const prints = new WeakMap<object, string>();

export function stateOf(page: Page, routes: Routes): PageState {
  const sheets = page.assets.isEmpty ? [] : page.assets.delivery(routes).filter(({ language }) => language === 'css');
  const own = 'code' in page.root ? [printOf(page.root.code, (code) => contentOf(code.files, code))] : [];
  const modules = page.modules.map(({ module }) => printOf(module, allButStyles));
  // A tag that the page lacks cannot be swapped.
  const tags = sheets.map((sheet) => 'code' in sheet);
  const chunks = sheets.flatMap((sheet) =>
    'parts' in sheet ? [[path.basename(sheet.path), sheet.parts] as const] : [],
  );
  return {
    chunks,
    markup: shortHash(JSON.stringify([own, modules, tags])),
    styles: sheets.flatMap((sheet) => ('code' in sheet ? sheet.code : [])),
    sheet: chunks.length > 0 ? shortHash(`${chunks}`) : sheets.find((sheet) => 'hash' in sheet)?.hash(),
  };
}

/** A page links although a module that `is=` may pick is broken. */
export function failureIn(page: Page): Error | undefined {
  const edges = [page.root, ...page.modules].flatMap((caller) => caller.edges);
  return edges.flatMap(({ candidates }) => [...candidates.values()]).find(({ error }) => error)?.error;
}

/** By content, so that a file that is broken and then put back causes no reload. */
function printOf<T extends object>(compiled: T, partsOf: (compiled: T) => unknown): string {
  const print = prints.get(compiled) ?? shortHash(JSON.stringify(partsOf(compiled)));
  prints.set(compiled, print);
  return print;
}

/** A file may have been saved again since it was compiled, so the Pug that was compiled counts as well as the disk. */
function contentOf(files: readonly string[], { template }: CompiledTemplate): unknown {
  const positions = allNodes(template.body).flatMap((node) => ('at' in node && node.at) || []);
  const compiled = new Set([template.start, ...positions].map(({ file }) => file));
  return [
    files.map((file) => disk.read(file)?.toString('latin1')),
    [...compiled].filter(({ filename }) => files.includes(filename)).map(({ text }) => text),
  ];
}

function allButStyles({ id, source, code, scripts, includes, models }: CompiledModule): unknown {
  const fences = [source.template, source.defaults, source.attributes, ...source.scripts, ...source.serverScripts];
  return [
    id,
    fences.map((fence) => fence?.text),
    source.styles.some(({ scoped }) => scoped),
    scripts?.hash,
    contentOf(includes, code),
    [...models.values()].map(({ rule }) => rule),
  ];
}
