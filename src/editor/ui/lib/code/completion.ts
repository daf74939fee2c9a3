import { type CompletionContext, type CompletionResult, startCompletion } from '@codemirror/autocomplete';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { FileId } from '../../../protocol/files.ts';
import { call } from '../api.ts';
import { withCode } from './marks.ts';
import type { Tab } from './tabs.ts';

/** The characters that open the list. In a script, `(` and `:` would open it on all of JavaScript's keywords. */
const TRIGGERS: Readonly<Record<string, string>> = { pug: `.("':`, jade: `.("':`, markdown: `.("':`, js: '.', ts: '.' };

/** The language server's completions, for the text as it stands in the pane. */
export function completion(file: FileId, { fence, language }: Tab): Extension {
  const triggers = TRIGGERS[language];
  if (triggers === undefined) return [];

  async function autocomplete({ state, pos }: CompletionContext): Promise<CompletionResult | null> {
    const { number: line, from: lineStart } = state.doc.lineAt(pos);
    const request = { file, fence, text: state.doc.toString(), line, column: pos - lineStart + 1 };
    // The bar tells of a server that has gone, and the pane of text that cannot be saved.
    const { items, typed } = await call('complete', request).catch(() => ({ items: [], typed: 0 }));
    const word = state.sliceDoc(pos - typed, pos);
    // After a whole name, Enter must start a new line.
    const [first, second] = items.filter(({ label }) => label.startsWith(word));
    if (items.length === 0 || (first?.label === word && !second)) return null;
    const options = items.map(({ label, detail = '', documentation }, index) => ({
      label,
      detail,
      sortText: String(index).padStart(4, '0'),
      ...(documentation && { info: () => withCode(document.createElement('div'), documentation) }),
    }));
    return { from: pos - typed, options };
  }

  const data = [{ autocomplete }];
  return [
    EditorState.languageData.of(() => data),
    EditorView.updateListener.of(({ transactions, state, view }) => {
      const { head } = state.selection.main;
      const isTyped = transactions.some((one) => one.isUserEvent('input.type'));
      if (isTyped && head > 0 && triggers.includes(state.sliceDoc(head - 1, head))) startCompletion(view);
    }),
  ];
}
