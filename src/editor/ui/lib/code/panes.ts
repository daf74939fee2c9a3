import type { EditorProblem } from '../../../protocol/files.ts';
import { hasDraft } from '../drafts/registry.ts';
import { showMenu } from '../menu.ts';
import { edit, open } from '../session.ts';
import { type EditorState, state } from '../state.ts';
import { currentProblems, isInOpenFile, isInTab, Pane, type Trouble } from './pane.ts';
import { reveal, takeFocusRequest, takeTabRequest } from './reveal.ts';
import { keyOfTab } from './setting.ts';
import { checkAfterPause, stopChecking } from './slow-checks.ts';
import { holdsLine, missingFences, type Tab, tabId, tabsOf, WHOLE_FILE } from './tabs.ts';

/** What `m.code.panes` shows around its CodeMirror. */
export interface PanesView {
  tabs: { value: string; label: string; icon: string | undefined }[];
  tab: string;
  canAdd: boolean;
  /** The problems that have no line in the tab that is shown. */
  elsewhere: EditorProblem[];
  trouble: Trouble;
}

let visited: EditorState['target'] = null;

/** Each `follow…` is for an effect of its own. */
export function createPanes(host: Element, view: PanesView) {
  const pane = new Pane(host, (trouble) => {
    view.trouble = trouble;
  });
  let shown: { file: string; tab: Tab } | undefined;

  function show(wanted: string | undefined): void {
    const { document } = state;
    if (!document) return;
    const tabs = tabsOf(document);
    const last = shown?.file === document.file.id ? shown.tab : undefined;
    // A fence that has gone from the file keeps its tab while it holds typing.
    if (last && !tabs.some(({ id }) => id === last.id) && hasDraft(keyOfTab(document, last))) tabs.unshift(last);
    const tab =
      tabs.find(({ id }) => id === (wanted ?? last?.id)) ??
      tabs.find((one) => hasDraft(keyOfTab(document, one))) ??
      (tabs[0] as Tab);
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

  function followFile(): void {
    show(undefined);
    pane.mark();
  }

  return {
    pane,
    show,
    followFile,
    followChanges: () => checkAfterPause(followFile),
    close(): void {
      stopChecking();
      pane.close();
    },
    followTarget(): void {
      const { target, document } = state;
      if (!target || !document || target === visited) return;
      visited = target;
      const asked = takeTabRequest();
      if (asked) shown = { file: document.file.id, tab: asked };
      show((asked ?? tabsOf(document).find((tab) => holdsLine(tab, target.line)))?.id);
      pane.moveTo(target.line, target.column);
      if (takeFocusRequest()) pane.focus();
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
