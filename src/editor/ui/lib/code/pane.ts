import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import type { OpenDocument } from '../../../protocol/api.ts';
import type { EditorProblem } from '../../../protocol/files.ts';
import type { NodeId } from '../../../protocol/template.ts';
import { nodeAt, nodeById } from '../nodes.ts';
import { select } from '../session.ts';
import { state } from '../state.ts';
import { basics, pageNonce } from './basics.ts';
import { type CodeDraft, draftOf } from './drafts.ts';
import { editing, showText } from './editor.ts';
import { setMarks } from './marks.ts';
import { holdsLine, indentationOf, type Tab } from './tabs.ts';

export interface Conflict {
  readonly mine: string;
  readonly theirs: string;
}

/** The open file's problems and the preview's, each once. */
export function currentProblems(): EditorProblem[] {
  const all = [...(state.document?.problems ?? []), ...(state.previewProblem ? [state.previewProblem] : [])];
  // The preview's is an edit behind until the next one loads, and may word the same line's error otherwise.
  const isSame = (one: EditorProblem, other: EditorProblem): boolean =>
    one.line === other.line &&
    (one.message === other.message ||
      (one === state.previewProblem && other.severity === 'error' && isInOpenFile(one)));
  return all.filter((problem, index) => all.findIndex((other) => isSame(problem, other)) === index);
}

export const isInOpenFile = ({ file, path }: EditorProblem): boolean =>
  file ? file === state.document?.file.id : !path || path === state.document?.file.path;

export const isInTab = (problem: EditorProblem, tab: Tab): boolean =>
  isInOpenFile(problem) && holdsLine(tab, problem.line ?? 0);

/** The CodeMirror that shows one tab at a time. */
export class Pane {
  readonly #view: EditorView;
  readonly #numbers = new Compartment();
  readonly #onConflict: (conflict: Conflict | null) => void;
  #draft: CodeDraft | undefined;
  #firstLine = 0;
  #scrolledTo: NodeId | null = null;
  #isCaretAhead = false;

  constructor(parent: Element, onConflict: (conflict: Conflict | null) => void) {
    this.#view = new EditorView({ parent, extensions: pageNonce });
    this.#onConflict = onConflict;
  }

  show(document: OpenDocument, tab: Tab): void {
    const draft = draftOf(document, tab);
    if (draft !== this.#draft) this.#switchTo(draft, document, tab);
    draft.follow(document);
  }

  /** Draws the problems and the selected node, and scrolls to a node that was selected elsewhere. */
  mark(): void {
    const [node, problems, draft] = [nodeById(state.selected), currentProblems().filter(isInOpenFile), this.#draft];
    // Until typing is saved the file's lines are not the pane's, and the marks move with the text.
    if (!draft?.isSaved) return;
    this.#view.dispatch({ effects: setMarks.of({ firstLine: this.#firstLine, selected: node, problems }) });
    const isNew = state.selected !== this.#scrolledTo;
    this.#scrolledTo = state.selected;
    if (isNew && node && holdsLine(draft.tab, node.line) && !this.#view.hasFocus) this.moveTo(node.line, node.column);
  }

  moveTo(line: number, column = 1): void {
    const { doc } = this.#view.state;
    const { from, to } = doc.line(Math.max(1, Math.min(line - this.#firstLine + 1, doc.lines)));
    const anchor = Math.min(from + column - 1, to);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 48 }) });
  }

  focus(): void {
    this.#view.focus();
  }

  resolve(keeps: 'mine' | 'theirs'): void {
    this.#draft?.resolve(keeps);
    this.focus();
  }

  /** Tries again to save what could not be. */
  retry(): void {
    // Not within the effect that asks, which would come to depend on all that a save reads.
    queueMicrotask(() => this.#draft?.save());
  }

  close(): void {
    this.#draft?.leave();
    this.#view.destroy();
  }

  #switchTo(draft: CodeDraft, document: OpenDocument, tab: Tab): void {
    this.#draft?.leave();
    this.#draft = draft;
    this.#firstLine = 0;
    this.#scrolledTo = null;
    this.#isCaretAhead = false;
    const typed = (text: string): void => {
      draft.type(text);
      if (draft.theirs !== undefined) this.#onConflict({ mine: text, theirs: draft.theirs });
    };
    const others = document.fences.map(({ text }) => text);
    const extensions = [
      this.#numbers.of([]),
      editing({ typed, finished: () => draft.commit() }, document.file.readOnly !== undefined),
      basics(`${tab.label} code`, tab.language, indentationOf(tab.text, ...others)),
      EditorView.updateListener.of(({ transactions }) => {
        if (!transactions.some((one) => ['select', 'input', 'delete', 'move'].some((kind) => one.isUserEvent(kind))))
          return;
        this.#isCaretAhead = true;
        this.#selectAtCaret();
      }),
    ];
    this.#view.setState(EditorState.create({ doc: draft.text, extensions }));
    this.retry();
    draft.onChange = () => this.#showDraft(draft);
  }

  #showDraft(draft: CodeDraft): void {
    showText(this.#view, draft.text);
    const { line } = draft.tab;
    if (line !== this.#firstLine) {
      this.#firstLine = line;
      const numbers = lineNumbers({ formatNumber: (number) => `${number + line - 1}` });
      this.#view.dispatch({ effects: this.#numbers.reconfigure(numbers) });
    }
    this.#onConflict(draft.theirs === undefined ? null : { mine: draft.text, theirs: draft.theirs });
    this.#selectAtCaret();
    this.mark();
  }

  #selectAtCaret(): void {
    if (!this.#isCaretAhead || !this.#draft?.isSaved) return;
    this.#isCaretAhead = false;
    if (!this.#view.hasFocus) return;
    const { doc, selection } = this.#view.state;
    const { number, from } = doc.lineAt(selection.main.head);
    const node = nodeAt(number + this.#firstLine - 1, selection.main.head - from + 1);
    if (node && node.id !== state.selected) select(node.id);
  }
}
