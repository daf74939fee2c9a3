import type { EditorProblem } from '../../../protocol/files.ts';
import { showMenu } from '../menu.ts';
import { edit, open } from '../session.ts';
import { type EditorState, state } from '../state.ts';
import { draftOf, hasUnsavedCode } from './drafts.ts';
import { type Conflict, currentProblems, isInOpenFile, isInTab, Pane } from './pane.ts';
import { reveal, takeFocusRequest } from './reveal.ts';
import { holdsLine, missingFences, type Tab, tabId, tabsOf, WHOLE_FILE } from './tabs.ts';

/** What `m.code.panes` shows around its CodeMirror. */
export interface PanesView {
  tabs: { value: string; label: string; icon: string | undefined }[];
  tab: string;
  canAdd: boolean;
  /** The problems that have no line in the tab that is shown. */
  elsewhere: EditorProblem[];
  conflict: Conflict | null;
}

let visited: EditorState['target'] = null;

addEventListener('beforeunload', (event) => {
  if (hasUnsavedCode()) event.preventDefault();
});

/** Each `follow…` is for an effect of its own. */
export function createPanes(host: Element, view: PanesView) {
  const pane = new Pane(host, (conflict) => {
    view.conflict = conflict;
  });
  let shown: { file: string; tab: Tab } | undefined;

  function show(wanted: string | undefined): void {
    const { document } = state;
    if (!document) return;
    const tabs = tabsOf(document);
    const last = shown?.file === document.file.id ? shown.tab : undefined;
    // A fence that has gone from the file keeps its tab while it holds typing.
    if (last && !tabs.some(({ id }) => id === last.id) && !draftOf(document, last).isSaved) tabs.unshift(last);
    const tab = tabs.find(({ id }) => id === (wanted ?? last?.id)) ?? (tabs[0] as Tab);
    shown = { file: document.file.id, tab };
    pane.show(document, tab);

    const problems = currentProblems();
    const iconOf = (one: Tab) =>
      one.id === WHOLE_FILE ? undefined : problems.find((it) => isInTab(it, one))?.severity;
    view.tabs = tabs.map((one) => ({ value: one.id, label: one.label, icon: iconOf(one) }));
    view.tab = tab.id;
    view.canAdd = missingFences(document).length > 0;
    view.elsewhere = problems.filter((problem) => !isInTab(problem, tab));
  }

  return {
    pane,
    show,
    followFile(): void {
      show(undefined);
      pane.mark();
    },
    followTarget(): void {
      const { target, document } = state;
      if (!target || !document || target === visited) return;
      visited = target;
      show(tabsOf(document).find((tab) => holdsLine(tab, target.line))?.id);
      pane.moveTo(target.line, target.column);
      if (takeFocusRequest()) pane.focus();
    },
    followConnection(): void {
      if (state.connection === 'open') pane.retry();
    },
    offerFences(button: Element): void {
      const items = (state.document ? missingFences(state.document) : []).map(({ label, ...fence }) => ({
        label,
        async run() {
          if (await edit([{ type: 'setFence', ...fence, text: '' }])) return;
          show(tabId(fence));
          pane.focus();
        },
      }));
      showMenu('Add a fence', button, items);
    },
  };
}

export async function visit(problem: EditorProblem): Promise<void> {
  const { file, line = 1, column } = problem;
  if (file && !isInOpenFile(problem)) await open(file, { line, column });
  if (isInOpenFile(problem)) reveal(line, column);
}
