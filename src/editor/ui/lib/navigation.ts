import type { OpenDocument } from '../../protocol/api.ts';
import type { FileEntry, FileId } from '../../protocol/files.ts';
import { CallError, call, problemOf } from './api.ts';
import { flushTyping, inTurn, select, show } from './document.ts';
import { nodeAt } from './nodes.ts';
import { notify, report } from './notices.ts';
import { type EditorState, state } from './state.ts';

export const SCREENS = [
  { value: 'pages', label: 'Pages', icon: 'page', hash: '#/pages' },
  { value: 'gallery', label: 'Modules', icon: 'module', hash: '#/modules' },
  { value: 'models', label: 'Models', icon: 'model', hash: '#/models' },
] as const;

export type ListScreen = (typeof SCREENS)[number]['value'];

const FILE_HASH = '#/file/';
const FEATURED_HASH = '#/modules/';
const LONGEST_TRAIL = 3;

const hashOf = (file: FileId): string => FILE_HASH + file;

/** The screen that lists a file. */
export function homeOf({ kind }: FileEntry): ListScreen {
  return kind === 'module' ? 'gallery' : kind === 'model' ? 'models' : 'pages';
}

export function go(screen: ListScreen): Promise<void> {
  return visit(SCREENS.find(({ value }) => value === screen)?.hash);
}

/** Opens a file that the open one did not lead to, and so ends the trail. */
export function jumpTo(file: FileId): Promise<void> {
  return visit(hashOf(file));
}

function visit(hash: string | undefined): Promise<void> {
  flushTyping();
  if (location.hash !== hash) history.pushState(null, '', hash);
  return followAddress();
}

/** Opens a file, and selects what stands at a position. */
export function open(file: FileId, at?: NonNullable<EditorState['target']>): Promise<void> {
  flushTyping();
  return inTurn(async () => {
    try {
      arriveAt(await call('open', { file }));
      if (!at) return;
      select(nodeAt(at.line, at.column)?.id ?? null);
      state.target = { line: at.line, column: at.column };
    } catch (error) {
      report(problemOf(error));
    }
  });
}

/** Shows a document, as a new entry of the browser's history unless it is open already. */
export function arriveAt(document: OpenDocument): void {
  const { id } = document.file;
  if (location.hash !== hashOf(id)) {
    const visited = state.document ? [...state.trail, state.document.file.id] : [];
    state.trail = (visited.includes(id) ? visited.slice(0, visited.indexOf(id)) : visited).slice(-LONGEST_TRAIL);
    history.pushState({ trail: [...state.trail] }, '', hashOf(id));
  }
  show(document);
  state.screen = 'document';
}

export const followAddress = (): Promise<void> => inTurn(showAddress);

/** Shows what the address names, as it now is on disk. The caller has the turn. */
export async function showAddress(): Promise<void> {
  const { hash } = location;
  if (!hash.startsWith(FILE_HASH)) return showList(SCREENS.find((screen) => hash.startsWith(screen.hash))?.value);
  try {
    const document = await call('open', { file: hash.slice(FILE_HASH.length) });
    state.trail = history.state?.trail ?? [];
    show(document);
    state.screen = 'document';
  } catch (error) {
    if (error instanceof CallError && error.status === 0) return;
    if (error instanceof CallError && error.status === 404) leaveMissingFile(hash);
    else report(problemOf(error));
    if (state.screen === 'loading') showList();
  }
}

function leaveMissingFile(hash: string): void {
  const file = state.document && hashOf(state.document.file.id) === hash ? state.document.file : undefined;
  notify(file ? `\`${file.path}\` is no longer there.` : 'The file at this address is no longer there.', 'warning');
  const home = file ? homeOf(file) : 'pages';
  history.replaceState(null, '', SCREENS.find(({ value }) => value === home)?.hash);
  showList(home);
}

function showList(screen: ListScreen = 'pages'): void {
  state.screen = screen;
  state.featured = location.hash.startsWith(FEATURED_HASH) ? location.hash.slice(FEATURED_HASH.length) : null;
  state.trail = [];
  show(null);
}
