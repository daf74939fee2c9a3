import { type EditorState, type Range, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, WidgetType } from '@codemirror/view';
import type { EditorProblem } from '../../../protocol/files.ts';

/** What a pane draws on its lines. All lines are the file's. */
export interface Marks {
  readonly firstLine: number;
  readonly selected?: { readonly line: number; readonly endLine: number } | undefined;
  readonly problems: readonly EditorProblem[];
}

export const setMarks = StateEffect.define<Marks>();

/** Between saves, marks move with the text that they are on. */
export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects, changes, state }) {
    const latest = effects.findLast((effect) => effect.is(setMarks));
    return latest ? decorate(state, latest.value) : decorations.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

function decorate({ doc }: EditorState, { firstLine, selected, problems }: Marks): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  const lineAt = (line = 0) => {
    const number = line - firstLine + 1;
    return number >= 1 && number <= doc.lines ? doc.line(number) : undefined;
  };
  for (let at = selected?.line ?? 1; at <= (selected?.endLine ?? 0); at++) {
    const line = lineAt(at);
    if (line) ranges.push(Decoration.line({ class: 'cm-selectedNode' }).range(line.from));
  }
  for (const problem of problems) {
    const line = lineAt(problem.line);
    if (!line) continue;
    // Above the next line, since typing on a line that has a block after it makes CodeMirror drop the line break.
    const [at, side] = line.to < doc.length ? [line.to + 1, -1] : [line.to, 1];
    ranges.push(Decoration.widget({ widget: new Note(problem), block: true, side }).range(at));
    const column = problem.column ? problem.column - 1 : line.length - line.text.trimStart().length;
    const from = line.from + Math.min(column, line.length - 1);
    if (line.length > 0) ranges.push(Decoration.mark({ class: `cm-${problem.severity}` }).range(from, line.to));
  }
  return Decoration.set(ranges, true);
}

/** A problem and its fix, under their line. */
class Note extends WidgetType {
  readonly text: string;
  readonly severity: string;

  constructor({ message, fix, severity }: EditorProblem) {
    super();
    this.text = fix ? `${message}\n${fix}` : message;
    this.severity = severity;
  }

  override eq(other: Note): boolean {
    return other.text === this.text && other.severity === this.severity;
  }

  toDOM(): HTMLElement {
    const className = `cm-note cm-note-${this.severity}`;
    return withCode(Object.assign(document.createElement('div'), { className, role: 'note' }), this.text);
  }
}

/** Fills an element with a text, in which backticks mark code. */
export function withCode(element: HTMLElement, text: string): HTMLElement {
  const asCode = (textContent: string) => Object.assign(document.createElement('code'), { textContent });
  element.append(...text.split('`').map((piece, index) => (index % 2 === 1 ? asCode(piece) : piece)));
  return element;
}
