import type { Document, Edit, Saved } from '../../protocol/api.ts';
import type { Problem } from '../../protocol/files.ts';
import { CallError, call, problemOf } from './api.ts';
import { counterpart } from './counterpart.ts';
import { flushTyping, inTurn, runOf, select, show } from './document.ts';
import { arriveAt } from './navigation.ts';
import { announce, notify, report } from './notices.ts';
import { state } from './state.ts';
import { keepUnsaved } from './unsaved.ts';

export interface EditOptions {
  /** Edits in a row with the same `merge` are one step of undo. */
  readonly merge?: string | undefined;
  /** The document on which the typing began, if the edit was held back. By default, the open one. */
  readonly on?: Document | undefined;
  /** The caller shows a refusal itself. */
  readonly quiet?: boolean | undefined;
}

const CONFLICT: Problem = { severity: 'error', message: 'The file was changed elsewhere first.' };
const MOVES_NODES = new Set<Edit['type']>(['insert', 'move', 'duplicate', 'remove', 'wrap', 'extract']);

/** A function is asked for its edits when its turn comes, and so sees what the edits before it have done. */
export function edit(
  edits: readonly Edit[] | ((document: Document) => readonly Edit[]),
  { merge, on = state.document ?? undefined, quiet }: EditOptions = {},
): Promise<Problem | undefined> {
  if (!on) return Promise.resolve({ severity: 'error', message: 'No file is open.' });
  const { id: file, path } = on.file;
  const run = runOf(state.document?.file.id === file ? state.document : on);

  return whileSaving(async () => {
    const isOpen = () => state.document?.file.id === file;
    const base = run.versions.has(on.version) ? run.latest : on;
    const list = typeof edits === 'function' ? edits(base) : followNodes(edits, on, base);
    if (list?.length === 0) return undefined;
    try {
      if (!list) throw new CallError(409, { problem: CONFLICT });
      const saved = await call('edit', { file, version: base.version, edits: list, merge });
      state.history = saved.history;
      if (saved.document?.file.id !== file) return undefined;
      run.latest = saved.document;
      run.versions.add(saved.document.version);
      if (!isOpen()) return undefined;
      const hadSelection = state.selected !== null;
      show(saved.document);
      if (list.some(({ type }) => MOVES_NODES.has(type))) select(saved.select ?? null);
      else if (hadSelection && !state.selected) select(saved.select ?? null);
      return undefined;
    } catch (error) {
      const problem = problemOf(error);
      if (error instanceof CallError && [0, 404, 409].includes(error.status)) {
        keepUnsaved(
          path,
          list ?? (edits as readonly Edit[]),
          (error.status === 409 ? CONFLICT : problem).message,
          merge,
        );
        if (error.document && isOpen()) show(error.document);
      } else if (!quiet) report(problem);
      return problem;
    }
  });
}

/** Points edits at the nodes that they were made for, which this tab's earlier edits may have moved. */
function followNodes(edits: readonly Edit[], from: Document, to: Document): readonly Edit[] | undefined {
  if (from.version === to.version) return edits;
  let isLost = false;
  const followed = JSON.parse(JSON.stringify(edits), function (key, value) {
    const isNodeId =
      (key === 'node' || key === 'last') && typeof value === 'string' && ('type' in this || 'where' in this);
    if (!isNodeId) return value;
    const id = counterpart(value, from.nodes, to.nodes);
    isLost ||= id === undefined;
    return id;
  });
  return isLost ? undefined : followed;
}

function whileSaving<Result>(task: () => Promise<Result>): Promise<Result> {
  flushTyping();
  state.saving += 1;
  return inTurn(task).finally(() => {
    state.saving -= 1;
  });
}

/** Makes a file and opens it. */
export function create(request: Parameters<typeof call<'create'>>[1]): Promise<Problem | undefined> {
  return whileSaving(async () => {
    try {
      showSaved(await call('create', request));
      return undefined;
    } catch (error) {
      return problemOf(error);
    }
  });
}

export const undo = (): Promise<void> => travel('undo');
export const redo = (): Promise<void> => travel('redo');

function travel(direction: 'undo' | 'redo'): Promise<void> {
  return whileSaving(async () => {
    const step = state.history[direction];
    if (!step) return announce(`Nothing to ${direction}.`);
    try {
      const saved = await call(direction, {});
      const text = `${direction === 'undo' ? 'Undone' : 'Redone'}: ${step}`;
      if (saved.document && saved.document.file.id === state.document?.file.id) announce(text);
      else notify(text);
      showSaved(saved);
    } catch (error) {
      report(problemOf(error));
    }
  });
}

function showSaved({ document, select: id, history }: Saved): void {
  state.history = history;
  if (document) arriveAt(document);
  if (id) select(id);
}
