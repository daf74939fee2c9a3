import { Annotation, EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { redo, undo } from '../session.ts';
import { differences } from './differences.ts';

const fromFile = Annotation.define<boolean>();

export interface Listeners {
  typed(text: string): void;
  /** Called when the focus leaves the editor, and on Mod-S. */
  finished(): void;
}

/** Ties an editor to the file. It has no history of its own: undo is that of the whole editor. */
export function editing({ typed, finished }: Listeners, isReadOnly: boolean): Extension {
  const handled = (action: () => unknown) => () => {
    action();
    return true;
  };
  const travel = (move: () => Promise<void>) => (view: EditorView) => {
    travelling.add(view);
    move().finally(() => travelling.delete(view));
    return true;
  };
  return [
    EditorState.readOnly.of(isReadOnly),
    keymap.of([
      { key: 'Mod-z', run: travel(undo) },
      { key: 'Mod-Shift-z', run: travel(redo) },
      { key: 'Mod-y', run: travel(redo) },
      { key: 'Mod-s', run: handled(finished) },
    ]),
    EditorView.domEventHandlers({ blur: () => finished() }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((one) => one.annotation(fromFile))) typed(state.doc.toString());
    }),
  ];
}

const travelling = new WeakSet<EditorView>();

/** Changes only what differs, so the caret stays. After undo or redo from this editor, it goes to the change. */
export function showText(view: EditorView, text: string): void {
  const changes = view.state.changes(differences(view.state.doc.toString(), text));
  if (changes.empty) return;
  let anchor = 0;
  changes.iterChangedRanges((_fromBefore, _toBefore, _from, to) => {
    anchor = to;
  });
  const caret = travelling.has(view) ? { selection: { anchor }, scrollIntoView: true } : {};
  view.dispatch({ changes, annotations: fromFile.of(true), ...caret });
}
