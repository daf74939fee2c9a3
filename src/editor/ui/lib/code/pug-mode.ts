/*
 * CodeMirror's Pug mode finds where an attribute's value ends by passing it to `Function`, which the editor's content
 * policy forbids. It asks only outside all brackets, so it is kept within one that never closes, and the end is found
 * here with a parser.
 */

import { javascriptLanguage } from '@codemirror/lang-javascript';
import type { StreamParser } from '@codemirror/language';
import { pug as stock } from '@codemirror/legacy-modes/mode/pug';

interface AttributesState {
  isAttrs: boolean;
  /** The brackets that are still to close. */
  attrsNest: string[];
  inAttributeName: boolean;
  /** The value so far, from its `=` or `!=` on. */
  attrValue: string;
}

const NAME_START = /^(?!(?:in|instanceof)\b)[\w$@:"']/;
const parser = javascriptLanguage.parser.configure({ strict: true });

function isWhole(value: string): boolean {
  try {
    parser.parse(`x ${value.replace(/,\s*$/, '')}`);
    return true;
  } catch {
    return false;
  }
}

export const pug: StreamParser<unknown> = {
  ...stock,
  token(stream, whole) {
    const state = whole as AttributesState;
    if (state.isAttrs && state.attrsNest.length === 0) state.attrsNest.push('never');
    const mayEnd = state.isAttrs && state.attrsNest.length === 1 && (stream.sol() || /[\s,]$/.test(state.attrValue));
    if (mayEnd && !state.inAttributeName && stream.match(NAME_START, false) && isWhole(state.attrValue)) {
      Object.assign(state, { inAttributeName: true, attrValue: '' });
    }
    return stock.token(stream, state);
  },
};
