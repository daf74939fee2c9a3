import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { basics } from '../code/basics.ts';
import { editing, showText } from '../code/editor.ts';
import { controlFor } from '../drafts/control.ts';
import type { DraftView } from '../drafts/draft.ts';

/** A CodeMirror for the sample's JSON. */
export function createJsonPane(parent: Element, shown: DraftView<string>, isReadOnly: boolean) {
  const control = controlFor(parent, shown);
  const extensions = [
    lineNumbers(),
    // Text that is not in the file is not in its history either, so undo drops that first.
    keymap.of([{ key: 'Mod-z', run: () => control.draft.discard() }]),
    editing({ typed: (text) => control.draft.type(text), finished: () => control.draft.commit() }, isReadOnly),
    basics('Sample data as JSON', 'json', '  '),
  ];
  const view = new EditorView({ parent, extensions });
  return {
    control,
    followDraft: () => showText(view, shown.value),
    close(): void {
      control.close();
      view.destroy();
    },
  };
}
