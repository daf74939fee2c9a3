import { javascript } from '@codemirror/lang-javascript';
import { json } from '@codemirror/lang-json';
import { sass } from '@codemirror/lang-sass';
import { StreamLanguage, type StreamParser } from '@codemirror/language';
import { sCSS } from '@codemirror/legacy-modes/mode/css';
import * as scripts from '@codemirror/legacy-modes/mode/javascript';
import { yaml } from '@codemirror/legacy-modes/mode/yaml';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { pug } from './pug-mode.ts';

/** Pug's mode gives these names, which CodeMirror does not know and would warn of. */
const tokenTable = { indent: tags.content, dot: tags.punctuation, colon: tags.punctuation };

const IN_FENCES = new Map<string, StreamParser<unknown>>([
  ['pug', pug],
  ['jade', pug],
  ['scss', sCSS],
  ['css', sCSS],
  ['js', scripts.javascript],
  ['ts', scripts.typescript],
  ['json', scripts.json],
  ['yaml', yaml],
]);

interface MarkdownState {
  fence?: { readonly marker: string; readonly mode: StreamParser<unknown> | undefined; readonly state: unknown };
}

/** Colours a module's headings, and each fence in its own language. */
const markdown: StreamParser<MarkdownState> = {
  tokenTable,
  startState: () => ({}),
  copyState: ({ fence }) => (fence ? { fence: { ...fence, state: copied(fence.mode, fence.state) } } : {}),
  token(stream, state) {
    const { fence } = state;
    const isClosing = fence && stream.sol() && stream.string.startsWith(fence.marker);
    if (fence?.mode && !isClosing) return fence.mode.token(stream, fence.state);
    stream.skipToEnd();
    if (isClosing) delete state.fence;
    if (fence) return isClosing ? 'comment' : null;

    const [, marker, language = ''] = /^(`{3,}|~{3,})\s*(\w*)/.exec(stream.string) ?? [];
    if (!marker) return stream.string.startsWith('#') ? 'heading' : null;
    const mode = IN_FENCES.get(language.toLowerCase());
    state.fence = { marker, mode, state: mode?.startState?.(stream.indentUnit) };
    return 'comment';
  },
};

function copied(mode: StreamParser<unknown> | undefined, state: unknown): unknown {
  if (mode?.copyState) return mode.copyState(state);
  const entries = Object.entries(state ?? {});
  return Object.fromEntries(entries.map(([key, value]) => [key, Array.isArray(value) ? [...value] : value]));
}

const LANGUAGES = new Map<string, Extension>([
  ['markdown', StreamLanguage.define(markdown)],
  ['js', javascript()],
  ['ts', javascript({ typescript: true })],
  ['json', json()],
  ['scss', sass()],
  ['css', sass()],
  ['sass', sass({ indented: true })],
]);
const template = StreamLanguage.define({ ...pug, tokenTable, languageData: { commentTokens: { line: '//-' } } });
LANGUAGES.set('pug', template).set('jade', template);

/** Other languages are plain text. */
export const languageSupport = (name: string): Extension => LANGUAGES.get(name) ?? [];
