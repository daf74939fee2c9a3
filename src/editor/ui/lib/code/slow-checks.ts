/*
 * An open document has the problems that a keystroke gets from the language server. While its code is shown, the rest are
 * asked for after each pause. Until they come, the last ones stay on the lines that were not edited, so nothing flickers.
 */

import { ChangeSet, Text } from '@codemirror/state';
import type { OpenDocument } from '../../../protocol/api.ts';
import type { EditorProblem } from '../../../protocol/files.ts';
import type { SlowCheck } from '../../../protocol/language.ts';
import { call } from '../api.ts';
import { state } from '../state.ts';
import { differences } from './differences.ts';

const PAUSE_MS = 300;
const CHECKS: readonly SlowCheck[] = ['types', 'site'];

const found = new Map<SlowCheck, { readonly on: OpenDocument; readonly problems: readonly EditorProblem[] }>();
let pause: ReturnType<typeof setTimeout> | undefined;

/** For an effect: it runs again when any file changes. */
export function checkAfterPause(onFound: () => void): void {
  const { document, revision } = state;
  stopChecking();
  if (!document) return;
  const own = setTimeout(async () => {
    for (const check of CHECKS) {
      // The bar tells of a server that has gone.
      const answer = await call('diagnose', { file: document.file.id, check }).catch(() => undefined);
      if (pause !== own || state.revision !== revision || !answer?.problems) return;
      const hadNone = !found.get(check)?.problems.length;
      found.set(check, { on: document, problems: answer.problems });
      if (!hadNone || answer.problems.length > 0) onFound();
    }
  }, PAUSE_MS);
  pause = own;
}

export function stopChecking(): void {
  clearTimeout(pause);
  pause = undefined;
}

export function slowProblems(): EditorProblem[] {
  const { document } = state;
  return [...found.values()].flatMap(({ on, problems }) =>
    on.file.id === document?.file.id && problems.length > 0 ? onUneditedLines(problems, on, document) : [],
  );
}

function onUneditedLines(problems: readonly EditorProblem[], then: OpenDocument, now: OpenDocument): EditorProblem[] {
  const before = Text.of(then.text.split('\n'));
  const changes = ChangeSet.of(differences(then.text, now.text), before.length);
  const after = changes.apply(before);
  return problems.flatMap((problem) => {
    if (problem.file !== now.file.id || !problem.line) return problem;
    if (problem.line > before.lines) return [];
    const { from, text } = before.line(problem.line);
    const moved = after.lineAt(changes.mapPos(from, 1));
    return moved.text === text ? { ...problem, line: moved.number } : [];
  });
}
