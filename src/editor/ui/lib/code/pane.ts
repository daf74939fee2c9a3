import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import type { OpenDocument } from '../../../protocol/api.ts';
import type { EditorProblem } from '../../../protocol/files.ts';
import type { NodeId } from '../../../protocol/template.ts';
import { Control } from '../drafts/control.ts';
import type { DraftView } from '../drafts/draft.ts';
import { nodeAt, nodeById } from '../nodes.ts';
import { select } from '../session.ts';
import { state } from '../state.ts';
import { basics, pageNonce } from './basics.ts';
import { completion } from './completion.ts';
import { editing, showText } from './editor.ts';
import { setMarks } from './marks.ts';
import { settingOf } from './setting.ts';
import { slowProblems } from './slow-checks.ts';
import { holdsLine, indentationOf, type Tab } from './tabs.ts';

/** Why the pane's text is not in the file, if it is not. */
export type Trouble = Pick<DraftView<string>, 'value' | 'theirs' | 'problem'> | null;

/** The open file's problems and the preview's, each once. */
export function currentProblems(): EditorProblem[] {
  // A type error comes first, since it stands for a warning that says the same.
  const ofFile = [...slowProblems(), ...(state.document?.problems ?? [])];
  const all = [...ofFile, ...(state.previewProblem ? [state.previewProblem] : [])];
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

/** Typing that stops for longer starts a new step of undo. */
const STEP_GAP_MS = 1500;

/** The CodeMirror that shows one tab at a time. */
export class Pane {
  readonly #view: EditorView;
  readonly #numbers = new Compartment();
  readonly #control: Control<string>;
  readonly #onTrouble: (trouble: Trouble) => void;
  #tab: Tab | undefined;
  #key = '';
  #typedAt = 0;
  #firstLine = 0;
  #scrolledTo: NodeId | null = null;
  #isCaretAhead = false;

  constructor(parent: Element, onTrouble: (trouble: Trouble) => void) {
    this.#view = new EditorView({ parent, extensions: pageNonce });
    this.#onTrouble = onTrouble;
    this.#control = new Control(parent, (draft) => this.#showDraft(draft));
  }

  show(document: OpenDocument, tab: Tab): void {
    const setting = settingOf(document, tab);
    if (setting.key !== this.#key) this.#switchTo(setting.key, document, tab);
    this.#tab = tab;
    this.#control.follow(setting);
  }

  /** Draws the problems and the selected node, and scrolls to a node that was selected elsewhere. */
  mark(): void {
    const [node, problems, tab] = [nodeById(state.selected), currentProblems().filter(isInOpenFile), this.#tab];
    // Until typing is saved the file's lines are not the pane's, and the marks move with the text.
    if (!tab || !this.#control.draft.isSaved) return;
    this.#view.dispatch({ effects: setMarks.of({ firstLine: this.#firstLine, selected: node, problems }) });
    const isNew = state.selected !== this.#scrolledTo;
    this.#scrolledTo = state.selected;
    if (isNew && node && holdsLine(tab, node.line) && !this.#view.hasFocus) this.moveTo(node.line, node.column);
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
    if (keeps === 'mine') this.#control.draft.overwrite();
    else this.#control.draft.discard();
    this.focus();
  }

  close(): void {
    this.#control.close();
    this.#view.destroy();
  }

  #switchTo(key: string, document: OpenDocument, tab: Tab): void {
    this.#control.close();
    this.#key = key;
    this.#firstLine = 0;
    this.#scrolledTo = null;
    this.#isCaretAhead = false;
    const typed = (text: string): void => {
      if (Date.now() - this.#typedAt > STEP_GAP_MS) this.#control.draft.endStep();
      this.#typedAt = Date.now();
      this.#control.draft.type(text);
    };
    const finished = (): void => {
      this.#typedAt = 0;
      this.#control.draft.flush();
    };
    const others = document.fences.map(({ text }) => text);
    const extensions = [
      this.#numbers.of([]),
      editing({ typed, finished }, document.file.readOnly !== undefined),
      basics(`${tab.label} code`, tab.language, indentationOf(tab.text, ...others)),
      completion(document.file.id, tab),
      EditorView.updateListener.of(({ transactions }) => {
        if (!transactions.some((one) => ['select', 'input', 'delete', 'move'].some((kind) => one.isUserEvent(kind))))
          return;
        this.#isCaretAhead = true;
        this.#selectAtCaret();
      }),
    ];
    this.#view.setState(EditorState.create({ doc: tab.text, extensions }));
  }

  #showDraft({ value, theirs, problem }: DraftView<string>): void {
    showText(this.#view, value);
    const line = this.#tab?.line ?? 1;
    if (line !== this.#firstLine) {
      this.#firstLine = line;
      const numbers = lineNumbers({ formatNumber: (number) => `${number + line - 1}` });
      this.#view.dispatch({ effects: this.#numbers.reconfigure(numbers) });
    }
    this.#onTrouble(problem ? { value, theirs, problem } : null);
    this.#selectAtCaret();
    this.mark();
  }

  #selectAtCaret(): void {
    if (!this.#isCaretAhead || !this.#control.draft.isSaved) return;
    this.#isCaretAhead = false;
    if (!this.#view.hasFocus) return;
    const { doc, selection } = this.#view.state;
    const { number, from } = doc.lineAt(selection.main.head);
    const node = nodeAt(number + this.#firstLine - 1, selection.main.head - from + 1);
    if (node && node.id !== state.selected) select(node.id);
  }
}
