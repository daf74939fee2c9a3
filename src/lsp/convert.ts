import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { commonEnds } from '../editor/edits/text/compare.ts';
import type { Completion, Completions, Diagnostic, Renaming } from '../language/types.ts';
import type { Places } from './places.ts';

const KINDS: Record<Completion['kind'], lsp.CompletionItemKind> = {
  module: lsp.CompletionItemKind.Module,
  model: lsp.CompletionItemKind.Class,
  field: lsp.CompletionItemKind.Field,
  slot: lsp.CompletionItemKind.Reference,
  value: lsp.CompletionItemKind.EnumMember,
  variable: lsp.CompletionItemKind.Variable,
  keyword: lsp.CompletionItemKind.Keyword,
  event: lsp.CompletionItemKind.Event,
};

export const SOURCE = 'vengeance';

export function toDiagnostic(
  { severity, code, message, fix, replacement }: Diagnostic,
  range: lsp.Range,
): lsp.Diagnostic {
  return {
    range,
    severity: severity === 'error' ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    code,
    source: SOURCE,
    message: fix ? `${message}\n${fix}` : message,
    data: replacement === undefined ? undefined : { replacement },
  };
}

/** A "did you mean" can be taken with one key. */
export function quickFixesFor(uri: string, diagnostics: readonly lsp.Diagnostic[]): lsp.CodeAction[] {
  return diagnostics.flatMap((diagnostic) => {
    const newText: unknown = diagnostic.source === SOURCE && diagnostic.data?.replacement;
    if (typeof newText !== 'string') return [];
    const edit = { changes: { [uri]: [{ range: diagnostic.range, newText }] } };
    return {
      title: `Change to ${newText}`,
      kind: lsp.CodeActionKind.QuickFix,
      isPreferred: true,
      diagnostics: [diagnostic],
      edit,
    };
  });
}

export function toCompletionList({ items, typed, isCut = false }: Completions, end: lsp.Position): lsp.CompletionList {
  const range = { start: { line: end.line, character: Math.max(0, end.character - typed) }, end };
  return {
    isIncomplete: isCut,
    items: items.map(({ label, kind, detail, documentation }, index) => ({
      label,
      kind: KINDS[kind],
      detail,
      documentation: documentation === undefined ? undefined : markdown(documentation),
      sortText: String(index).padStart(4, '0'),
      textEdit: { range, newText: label },
    })),
  };
}

export function markdown(value: string): lsp.MarkupContent {
  return { kind: lsp.MarkupKind.Markdown, value };
}

export function toWorkspaceEdit(
  { texts, moves }: Renaming,
  places: Places,
  versionOf: (uri: string) => number | null,
): lsp.WorkspaceEdit {
  const changed = texts.map(({ file, before, after }) => {
    const uri = places.uriOf(file);
    return { textDocument: { uri, version: versionOf(uri) }, edits: editsBetween(before, after, uri, places) };
  });
  // Every client takes this form, but it cannot move a file.
  if (moves.length === 0)
    return { changes: Object.fromEntries(changed.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
  const moved = moves.map(({ from, to }) => lsp.RenameFile.create(places.uriOf(from), places.uriOf(to)));
  return { documentChanges: [...changed, ...moved] };
}

/** Whole words, and within one line where that is possible, so that each line keeps the ending that it has. */
function editsBetween(before: string, after: string, uri: string, places: Places): lsp.TextEdit[] {
  const [old, now] = [before.split('\n'), after.split('\n')];
  const pairs =
    old.length === now.length
      ? old.map((line, index) => [line, now[index] ?? ''] as const)
      : [[before, after] as const];
  return pairs.flatMap(([from, to], index) => {
    if (from === to) return [];
    const [own, other] = [wordsOf(from), wordsOf(to)];
    const [head, tail] = commonEnds(own, other);
    const document = TextDocument.create(uri, '', 0, from);
    const positionAfter = (count: number): lsp.Position => {
      const { line, character } = document.positionAt(own.slice(0, count).join('').length);
      return places.positionOf(uri, { line: index + line + 1, column: character + 1 });
    };
    const range = { start: positionAfter(head), end: positionAfter(own.length - tail) };
    return { range, newText: other.slice(head, other.length - tail).join('') };
  });
}

/** Each word, and each character between words. */
function wordsOf(text: string): string[] {
  return text.match(/[\p{ID_Continue}$-]+|./gsu) ?? [];
}
