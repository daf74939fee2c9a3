import { autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, indentLess, indentMore } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, indentOnInput, indentUnit, syntaxHighlighting } from '@codemirror/language';
import { search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { languageSupport } from './languages.ts';
import { marks } from './marks.ts';

/** Their colours are in `m.code.surface`. */
const highlighting = HighlightStyle.define([
  { tag: [tags.keyword, tags.operatorKeyword, tags.meta], class: 'code-keyword' },
  { tag: [tags.string, tags.regexp], class: 'code-string' },
  { tag: [tags.number, tags.bool, tags.null, tags.atom, tags.color, tags.unit], class: 'code-constant' },
  { tag: [tags.tagName, tags.typeName], class: 'code-tag' },
  { tag: [tags.attributeName, tags.propertyName, tags.className, tags.modifier], class: 'code-name' },
  { tag: tags.comment, class: 'code-comment' },
  { tag: tags.heading, class: 'code-heading' },
]);

/** Lets CodeMirror add its own styles to the page. */
export const pageNonce = EditorView.cspNonce.of(document.querySelector<HTMLElement>('[nonce]')?.nonce ?? '');

/** What every code editor on the page has. */
export function basics(label: string, language: string, indentation: string): Extension {
  return [
    languageSupport(language),
    syntaxHighlighting(highlighting),
    indentUnit.of(indentation),
    EditorState.tabSize.of(2),
    EditorView.lineWrapping,
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    autocompletion({ activateOnTyping: false, icons: false }),
    search({ top: true }),
    highlightSpecialChars(),
    highlightActiveLineGutter(),
    marks,
    // After Escape, CodeMirror leaves the next Tab to the browser.
    keymap.of([
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...searchKeymap,
      { key: 'Tab', run: indentMore, shift: indentLess },
    ]),
    EditorView.contentAttributes.of({
      'aria-label': label,
      'aria-description': 'To leave, press Escape and then Tab.',
    }),
    pageNonce,
  ];
}
