import type { EditorProblem } from '../../protocol/files.ts';
import { state, type Toast } from './state.ts';

const MOST_TOASTS = 3;
const SECONDS_SHOWN = { info: 4, success: 4, warning: 10, error: 10 };

let toastsMade = 0;

export function notify(text: string, tone: Toast['tone'] = 'info', detail = ''): void {
  const id = ++toastsMade;
  const others = state.toasts.filter((toast) => toast.text !== text);
  state.toasts = [...others, { id, text, tone, detail }].slice(-MOST_TOASTS);
  setTimeout(() => dismiss(id), SECONDS_SHOWN[tone] * 1000);
}

export function dismiss(id: number): void {
  state.toasts = state.toasts.filter((toast) => toast.id !== id);
}

export function report(problem: EditorProblem): void {
  notify(problem.message, problem.severity, problem.fix);
}

export function sentencesOf({ message, fix }: EditorProblem): string {
  return fix ? `${message} ${fix}` : message;
}

/** A refusal as it is shown beside its control. */
export function sentenceOf(problem: EditorProblem | undefined): string {
  return problem ? (problem.brief ?? sentencesOf(problem)) : '';
}

/** Tells a screen reader what others can see. */
export function announce(text: string): void {
  // A live region reads only what has changed, and the same step may be taken twice.
  state.announcement = state.announcement === text ? `${text}\u00a0` : text;
}
