import path from 'node:path';
import type { StaticFile } from '../assets/types.ts';
import { VengeanceError } from '../diagnostics/error.ts';
import { disk } from '../files/disk.ts';
import { isInside } from '../files/paths.ts';
import { realPath } from '../files/real-path.ts';
import type { Locals } from '../render/types.ts';
import type { Routes } from './assets/page-assets.ts';
import { calleesOf, reach } from './link/graph.ts';
import { htmlOf } from './render-methods.ts';
import type { Site } from './site.ts';
import { findView } from './view-files.ts';

export interface StaticRequest {
  /** Paths, or names in the views folders. */
  readonly views: readonly string[];
  /** Plain data. */
  readonly locals: Locals;
  onStep(view: string): void;
}

/** Each view as HTML that holds its own assets. */
export async function standalonePages(site: Site, request: StaticRequest): Promise<string[]> {
  const pages: string[] = [];
  for (const view of request.views) pages.push(await render(site, view, request, undefined));
  return pages;
}

/** The pages and their assets, by their absolute paths in `folder`. Links are relative, and so hold wherever it is put. */
export async function staticFolder(
  site: Site,
  request: StaticRequest,
  folder: string,
): Promise<Map<string, string | Buffer>> {
  const { viewFolders } = site.context.parse;
  const viewOf = new Map<string, string>();
  for (const view of new Set(request.views.map((name) => findView(name, viewFolders, disk)))) {
    const name = pageName(view, viewFolders);
    const other = viewOf.get(name);
    if (other) throw clash(`${other} and ${view} would both be written to ${name}.`, 'Render them into two folders.');
    viewOf.set(name, view);
  }

  const pages: [name: string, html: string][] = [];
  for (const [name, view] of viewOf) {
    const base = name.split(path.sep).slice(1).fill('..').join('/') || '.';
    pages.push([name, await render(site, view, request, { base, bundle: site.bundle })]);
  }
  const files = new Map(
    [...pages, ...assetFiles(site)].map(([name, content]) => [path.resolve(folder, name), content]),
  );

  const sources = new Set([...viewOf.values()].flatMap((view) => sourcesOf(site, view)).map(realPath));
  const source = [...files.keys()].find((file) => sources.has(realPath(file)));
  if (source) throw clash(`${source} is a source of these pages, and would be overwritten.`, 'Choose another folder.');
  return files;
}

async function render(
  site: Site,
  view: string,
  { locals, onStep }: StaticRequest,
  routes: Routes | undefined,
): Promise<string> {
  onStep(view);
  // A copy, since a view may change its data, as `items.sort()` does.
  return htmlOf(
    site
      .view(view)
      .get()
      .page.render({ locals: structuredClone(locals), waits: 'whole' }, routes),
  );
}

/** A view keeps its place in its views folder. */
function pageName(view: string, viewFolders: readonly string[]): string {
  const folder = viewFolders.find((candidate) => isInside(candidate, view)) ?? path.dirname(view);
  const { dir, name } = path.parse(path.relative(folder, view));
  return path.join(dir, `${name}.html`);
}

function assetFiles({ bundle, context }: Site): [name: string, content: string | Buffer][] {
  if (context.settings.assets === 'inline') return [];
  const bundles = bundle.files.map((file): [string, string] => [file.path, file.get().code]);
  return [
    ...bundles.filter(([, code]) => code !== ''),
    ...bundle
      .servedNames()
      .map((name): [string, Buffer] => [`vengeance/${name}`, (bundle.staticFile(name) as StaticFile).bytes]),
  ];
}

/** The files that a view and the modules it reaches are made of. */
export function sourcesOf(site: Site, view: string): string[] {
  const linked = site.view(view).get();
  return [...linked.code.files, ...reach(calleesOf(linked)).flatMap(({ module }) => module.files)];
}

function clash(message: string, fix: string): VengeanceError {
  return new VengeanceError('OUTPUT_CLASH', { message, fix });
}
