// What the server tells the loader, where assets are split. A part is the CSS of one fence, or the code of one module or
// of files that modules share. Each part is served by itself, as `vengeance/ID.css` or `.js`, and a chunk joins several.
// A part's rank is its place in the whole bundle. Every tag of a chunk lists its parts, each as `RANK.ID`:
//
//   <link rel="stylesheet" href="/vengeance/51c0de9a77.css" data-vg-parts="3.3fa9c1d2e0 8.b7e1516282">
//
// Outside dev, the list of the loader's chunk begins with `@` and a hash of all the site's parts, which names the release.
//
// A fragment has no tags. It ends with a comment that lists its styles, its scripts, and the part with binding's runtime:
//
//   <!--vengeance:5.d2a6abf715;9.8809cf4f3c;2.762e7160f3-->

export const PARTS = 'data-vg-parts';
export const NEEDS_PREFIX = 'vengeance:';
export const RELEASE_PREFIX = '@';
/** Begins the name of each chunk that holds the loader. */
export const LOADER_PREFIX = 'loader-';

export type RankedPart = readonly [rank: number, id: string];

/** No file that a style or a script names can pass for one, since those have a dot ahead of their hash. */
export function isLoaderChunk(path: string): boolean {
  return new RegExp(`^vengeance/${LOADER_PREFIX}\\w+\\.js$`).test(path);
}

export function writeParts(parts: readonly RankedPart[]): string {
  return parts.map((part) => part.join('.')).join(' ');
}

/** Only what has the shape of a part is taken, so no text on a page can lead the loader to another address. */
export function readParts(text: string | null | undefined): RankedPart[] {
  return [...`${text}`.matchAll(/(\d+)\.(\w+)/g)].map(([, rank, id]) => [+(rank as string), id as string]);
}
