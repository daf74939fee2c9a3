import type { Summary } from '../../../protocol/api.ts';
import { groupBy, search } from '../lists.ts';
import { homeOf, type ListScreen } from '../navigation.ts';
import { state } from '../state.ts';

export interface FileGroup {
  readonly title: string;
  readonly count: number;
  readonly files: readonly Summary[];
}

/** Folders of pages come second. */
const GROUP_ORDER: Record<string, number> = { Pages: 0, Layouts: 2, Partials: 3 };

export function iconOfFile({ kind, isLayout }: Summary): string {
  return { view: isLayout ? 'layout' : 'page', partial: 'include', module: 'module', model: 'model' }[kind];
}

/** A view that others include is a partial too, though it lies among the pages. */
function viewGroupOf({ kind, name, isLayout }: Summary, used: ReadonlySet<string>): string {
  if (isLayout) return 'Layouts';
  if (kind === 'partial' || used.has(name)) return 'Partials';
  return name.includes('/') ? name.slice(0, name.indexOf('/') + 1) : 'Pages';
}

/** A screen's files that fit a search: modules and models by namespace, and pages by folder. */
export function groupsOf(screen: ListScreen, query: string): FileGroup[] {
  const isPages = screen === 'pages';
  const listed = state.files.filter((file) => homeOf(file) === screen || (isPages && file.isLayout));
  const used = new Set(isPages ? state.files.flatMap(({ uses }) => uses.map(({ name }) => name)) : []);
  const groupOf = (file: Summary): string => (isPages ? viewGroupOf(file, used) : (file.name.split('.')[0] as string));
  const byTitle = groupBy(search(listed, query), groupOf);
  const groups = [...byTitle].map(([title, files]) => Object.freeze({ title, count: files.length, files }));
  return isPages ? groups.sort((a, b) => (GROUP_ORDER[a.title] ?? 1) - (GROUP_ORDER[b.title] ?? 1)) : groups;
}

/** The groups as far as their first `limit` files. */
export function firstOf(groups: readonly FileGroup[], limit: number): FileGroup[] {
  let room = limit;
  return groups.flatMap((group) => {
    const files = group.files.slice(0, room);
    room -= files.length;
    return files.length > 0 ? [Object.freeze({ ...group, files })] : [];
  });
}

export function usesOf({ name }: Summary): { file: Summary; line: number; icon: string }[] {
  return state.files.flatMap((file) =>
    file.uses.filter((use) => use.name === name).map(({ line }) => ({ file, line, icon: iconOfFile(file) })),
  );
}

export function commonestLayout(): Summary | undefined {
  return state.files.filter(({ isLayout }) => isLayout).sort((a, b) => usesOf(b).length - usesOf(a).length)[0];
}
