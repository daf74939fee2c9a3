import type { OpenDocument } from '../../protocol/api.ts';
import type { FileId, FileVersion } from '../../protocol/files.ts';
import type { NodeId } from '../../protocol/template.ts';
import { mapNodeId } from './map-node-id.ts';
import { state } from './state.ts';

/** The versions of a file that follow from this tab's own edits. A change from anywhere else starts a new chain. */
export interface VersionChain {
  latest: OpenDocument;
  readonly versions: Set<FileVersion>;
}

const chains = new Map<FileId, VersionChain>();
const flushes = new Set<() => void>();
const selectionWatchers = new Set<() => void>();
let isFlushing = false;
let queue: Promise<unknown> = Promise.resolve();

export const isOpen = ({ file }: OpenDocument): boolean => state.document?.file.id === file.id;

/** All that reads or writes the open document takes turns, so that an old answer never lands on a newer one. */
export function inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
  const result = queue.then(task);
  queue = result.catch(() => {});
  return result;
}

/** Has `flush` run before any edit, selection or move to another file, so that typing that was held back goes first. */
export function beforeAction(flush: () => void): () => void {
  flushes.add(flush);
  return () => flushes.delete(flush);
}

export function flushTyping(): void {
  if (isFlushing) return;
  isFlushing = true;
  try {
    for (const flush of flushes) flush();
  } finally {
    isFlushing = false;
  }
}

/** Like `inTurn`, for a task that saves. Until it ends, the editor shows that not all is saved. */
export function whileSaving<Result>(task: () => Promise<Result>): Promise<Result> {
  flushTyping();
  state.saving += 1;
  return inTurn(task).finally(() => {
    state.saving -= 1;
  });
}

/** The chain for edits that were made on `on`. A file that has been left may have been saved since. */
export function chainFor(on: OpenDocument): VersionChain {
  if (state.document && isOpen(on)) return chainOf(state.document);
  const chain = chains.get(on.file.id);
  return chain?.versions.has(on.version) ? chain : chainOf(on);
}

function chainOf(document: OpenDocument): VersionChain {
  let chain = chains.get(document.file.id);
  if (chain?.latest.version !== document.version) {
    chain = { latest: document, versions: new Set([document.version]) };
    chains.set(document.file.id, chain);
  }
  return chain;
}

/** Has `watcher` run just before the user selects something else. */
export function beforeSelecting(watcher: () => void): () => void {
  selectionWatchers.add(watcher);
  return () => selectionWatchers.delete(watcher);
}

/** Selects a node at the user's wish. */
export function select(id: NodeId | null): void {
  flushTyping();
  // The loop also reaches watchers that are added while it runs.
  for (const watcher of selectionWatchers) watcher();
  selectResult(id);
}

/** Selects the node that an edit has made or changed, and its siblings as far as `end`. */
export function selectResult(id: NodeId | null, end: NodeId | null = null): void {
  flushTyping();
  state.selected = id;
  state.selectedEnd = end;
  state.place = null;
}

/** Shows a file, or a later version of the one that is shown. */
export function show(document: OpenDocument | null): void {
  const before = state.document;
  if (document && before?.file.id === document.file.id) {
    if (JSON.stringify(before) === JSON.stringify(document)) return;
    const follow = (id: NodeId | null) => (id && mapNodeId(id, before.nodes, document.nodes)) ?? null;
    // A template that is half typed has no nodes, and the selection waits for it to parse again.
    if (before.nodes.length > 0 && document.nodes.length > 0) {
      const selected = follow(state.selected);
      if (selected !== state.selected) state.place = null;
      state.selected = selected;
      state.selectedEnd = follow(state.selectedEnd);
    }
  } else {
    select(null);
    if (!document) state.tab = 'settings';
    Object.assign(state, { example: null, target: null, previewProblem: null, interacting: false });
  }
  state.hovered = null;
  // What is frozen is not made observable, and a document is only ever replaced whole.
  state.document = document && Object.freeze(document);
}
