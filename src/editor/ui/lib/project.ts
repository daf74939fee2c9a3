import type { ChangeNotice, Summary } from '../../protocol/api.ts';
import { call, listen, problemOf } from './api.ts';
import { flushTyping, inTurn } from './document.ts';
import { unsavedDrafts } from './drafts/registry.ts';
import { followAddress, showAddress } from './navigation.ts';
import { fileById } from './nodes.ts';
import { report } from './notices.ts';
import { state } from './state.ts';

const byName = new Intl.Collator('en', { numeric: true });

/** The versions in the change notices that the open document has not yet been checked against. */
const unchecked: ChangeNotice['version'][] = [];

/** Loads the project, and keeps it as it is on disk. */
export function start(): void {
  listen(load, (change) => (state.screen === 'loading' ? load() : takeChange(change)));
  addEventListener('popstate', () => {
    flushTyping();
    followAddress();
  });
  addEventListener('beforeunload', (event) => {
    flushTyping();
    if (state.saving > 0 || state.drafts !== 'saved') event.preventDefault();
  });
  document.addEventListener('visibilitychange', flushTyping);
}

function load(): void {
  inTurn(async () => {
    const { name, files, builtIns, previewBase, history } = await call('project', {});
    if (state.screen !== 'loading') state.revision += 1;
    Object.assign(state, { projectName: name, builtIns: Object.freeze(builtIns), previewBase, history });
    setFiles(files);
  })
    .then(followAddress)
    .then(retryDrafts, (error) => report(problemOf(error)));
}

function retryDrafts(): void {
  for (const draft of unsavedDrafts()) draft.retryIfUnsent();
}

function takeChange({ changed, removed, history, version }: ChangeNotice): void {
  state.revision += 1;
  state.history = history;
  const stale = new Set([...removed, ...changed.map(({ id }) => id)]);
  if (stale.size > 0) setFiles([...state.files.filter(({ id }) => !stale.has(id)), ...changed]);
  unchecked.push(version);
  inTurn(reloadIfStale);
}

/** A change to any file may alter the open one's problems and variables. Only this tab's own saves can be ignored. */
async function reloadIfStale(): Promise<void> {
  const versions = unchecked.splice(0);
  const { document } = state;
  if (!document) return;
  const hasOtherRights = fileById(document.file.id)?.readOnly !== document.file.readOnly;
  if (hasOtherRights || versions.some((version) => version !== document.version)) await showAddress();
}

function setFiles(files: readonly Summary[]): void {
  const sorted = files.map((file) => Object.freeze(file)).sort((a, b) => byName.compare(a.name, b.name));
  state.files = Object.freeze(sorted) as Summary[];
}
