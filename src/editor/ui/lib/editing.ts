/*
 * The user does not wait for a save, so an edit may be made on a version of the file that earlier edits have since
 * replaced. Edits therefore wait in one queue. When its turn comes, an edit whose version is in this tab's own chain of
 * versions is moved onto the newest, with its node ids mapped. Any other is sent as it is, and the server reports the
 * conflict. A draft keeps what it could not save. Any other edit that fails is kept in the list of unsaved ones.
 */

import type { Edit, OpenDocument, Saved } from '../../protocol/api.ts';
import type { EditorProblem } from '../../protocol/files.ts';
import type { NodeId } from '../../protocol/template.ts';
import { CallError, CONFLICT, call, type Failure, problemOf, REFUSED } from './api.ts';
import { beforeSelecting, chainFor, isOpen, selectResult, show, type VersionChain, whileSaving } from './document.ts';
import { mapAttributeName, mapNodeId } from './map-node-id.ts';
import { arriveAt } from './navigation.ts';
import { nodeById } from './nodes.ts';
import { announce, notify, report } from './notices.ts';
import { state } from './state.ts';
import { describeEdit, keepUnsaved } from './unsaved.ts';

export interface EditOptions {
  /** Edits in a row with the same `merge` are one step of undo. */
  readonly merge?: string | undefined;
  /** The document on which the typing began, if the edit was held back. By default, the open one. */
  readonly on?: OpenDocument | undefined;
  /** The caller shows a refusal itself. */
  readonly quiet?: boolean | undefined;
  /** A draft's last word when the edit's turn comes: a reason not to send it. The draft also keeps what fails. */
  readonly inTurn?: (() => Failure | undefined) | undefined;
}

const NODE_GONE: EditorProblem = { severity: 'error', message: 'What it was made for is no longer there.' };
const MOVES_NODES = new Set<Edit['type']>(['insert', 'move', 'duplicate', 'remove', 'wrap', 'extract']);

/** A function is asked for its edits when its turn comes, and so sees what the edits before it have done. */
export function edit(
  edits: readonly Edit[] | ((document: OpenDocument) => readonly Edit[]),
  { merge, on = state.document ?? undefined, quiet, inTurn }: EditOptions = {},
): Promise<Failure | undefined> {
  if (!on) return Promise.resolve({ severity: 'error', message: 'No file is open.' });
  const chain = chainFor(on);
  let hasMovedOn = false;
  const stopWatching = beforeSelecting(() => {
    hasMovedOn = true;
  });

  return whileSaving(async () => {
    const objection = inTurn?.();
    if (objection) return objection;
    // On any version but this tab's own latest, the server finds a conflict.
    const base = chain.versions.has(on.version) ? chain.latest : on;
    const wanted = typeof edits === 'function' ? edits(base) : edits;
    if (wanted.length === 0) return undefined;
    try {
      const sent = typeof edits === 'function' ? wanted : followNodes(wanted, on, base);
      const saved = await call('edit', { file: on.file.id, version: base.version, edits: sent, merge });
      takeSaved(saved, chain, !hasMovedOn && sent.some(({ type }) => MOVES_NODES.has(type)));
      saved.brokenDependents?.forEach(report);
      return undefined;
    } catch (error) {
      const { status, document } = error instanceof CallError ? error : { status: 0, document: undefined };
      const problem = problemOf(error);
      const retry = () => edit(wanted, { merge, on: typeof edits === 'function' ? base : on });
      if (status !== REFUSED && !inTurn) {
        const text = wanted.map(describeEdit).join('\n');
        keepUnsaved(on.file.path, text, problem.message, status === CONFLICT ? undefined : retry);
      } else if (!quiet) report(problem);
      if (document && isOpen(document)) show(document);
      return problem;
    }
  }).finally(stopWatching);
}

function takeSaved({ document, select: id, selectEnd, history }: Saved, chain: VersionChain, selects: boolean): void {
  state.history = history;
  if (document?.file.id !== chain.latest.file.id) return;
  chain.latest = document;
  chain.versions.add(document.version);
  if (!isOpen(document)) return;
  const hadSelection = state.selected !== null;
  show(document);
  if (selects || (hadSelection && !state.selected)) selectResult(id ?? null, selectEnd);
}

/** Points edits at what they were made for, which this tab's earlier edits may have moved or renamed. */
function followNodes(edits: readonly Edit[], from: OpenDocument, to: OpenDocument): readonly Edit[] {
  if (from.version === to.version) return edits;
  const follow = (id: NodeId): NodeId => {
    const followed = mapNodeId(id, from.nodes, to.nodes);
    if (followed === undefined) throw new CallError(CONFLICT, { problem: NODE_GONE });
    return followed;
  };
  return edits.map((edit) => ({
    ...edit,
    ...('node' in edit && typeof edit.node === 'string' && { node: follow(edit.node) }),
    ...((edit.type === 'setAttribute' || edit.type === 'renameAttribute') && {
      name: mapAttributeName(edit.name, nodeById(edit.node, from.nodes), nodeById(follow(edit.node), to.nodes)),
    }),
    ...('last' in edit && edit.last && { last: follow(edit.last) }),
    ...('place' in edit && edit.place.node && { place: { ...edit.place, node: follow(edit.place.node) } }),
  })) as Edit[];
}

/** Makes a file and opens it. */
export function create(request: Parameters<typeof call<'create'>>[1]): Promise<EditorProblem | undefined> {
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
  if (id) selectResult(id);
}
