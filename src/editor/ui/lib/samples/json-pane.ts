import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { basics } from '../code/basics.ts';
import { editing, showText } from '../code/editor.ts';
import { ControlDraft, type ControlView } from '../inspector/draft.ts';

/** A CodeMirror for the sample's JSON. */
export function createJsonPane(parent: Element, shown: ControlView<string>, isReadOnly: boolean) {
  const draft = new ControlDraft(shown);
  const extensions = [
    lineNumbers(),
    // Text that is not in the file is not in its history either, so undo drops that first.
    keymap.of([{ key: 'Mod-z', run: () => draft.revert() }]),
    editing({ typed: (text) => draft.type(text), finished: () => draft.commit() }, isReadOnly),
    basics('Sample data as JSON', 'json', '  '),
  ];
  const view = new EditorView({ parent, extensions });
  return {
    draft,
    followDraft: () => showText(view, shown.value),
    close(): void {
      draft.commit();
      view.destroy();
    },
  };
}
