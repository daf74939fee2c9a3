import type { Summary } from '../../../protocol/api.ts';
import { groupBy, search } from '../lists.ts';
import { homeOf, type ListScreen } from '../navigation.ts';
import { state } from '../state.ts';

export interface Shelf {
  readonly title: string;
  readonly count: number;
  readonly files: readonly Summary[];
}

const VIEW_SHELVES = ['Pages', 'Layouts', 'Partials'];

export const namespaceOf = (name: string): string => name.split('.')[0] as string;

export function iconOfFile({ kind, isLayout }: Summary): string {
  return { view: isLayout ? 'layout' : 'page', partial: 'include', module: 'module', model: 'model' }[kind];
}

function shelfOf({ kind, name, isLayout }: Summary): string {
  if (kind === 'module' || kind === 'model') return namespaceOf(name);
  return kind === 'partial' ? 'Partials' : isLayout ? 'Layouts' : 'Pages';
}

/** A screen's files that fit a search, by namespace or by kind of view. */
export function shelvesOf(screen: ListScreen, query: string): Shelf[] {
  const files = state.files.filter((file) => homeOf(file) === screen);
  const shelves = [...groupBy(search(files, query), shelfOf)].map(([title, files]) =>
    Object.freeze({ title, count: files.length, files }),
  );
  return screen === 'pages'
    ? shelves.sort((a, b) => VIEW_SHELVES.indexOf(a.title) - VIEW_SHELVES.indexOf(b.title))
    : shelves;
}

/** The shelves as far as their first `limit` files. */
export function firstOf(shelves: readonly Shelf[], limit: number): Shelf[] {
  let room = limit;
  return shelves.flatMap((shelf) => {
    const files = shelf.files.slice(0, room);
    room -= files.length;
    return files.length > 0 ? [Object.freeze({ ...shelf, files })] : [];
  });
}

export function usesOf({ name }: Summary): { file: Summary; line: number; icon: string }[] {
  return state.files.flatMap((file) =>
    file.uses.filter((use) => use.name === name).map(({ line }) => ({ file, line, icon: iconOfFile(file) })),
  );
}
