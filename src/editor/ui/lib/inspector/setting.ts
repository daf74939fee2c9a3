import type { EditorProblem } from '../../../protocol/files.ts';
import type { EditOptions } from '../editing.ts';

/** Where a run of keystrokes began, and the step of undo that it makes. */
export type Typing = Pick<EditOptions, 'merge' | 'on'>;

/** A save that is under way. It gives the reason if it was refused. */
export type Saving = Promise<EditorProblem | undefined>;

/** One thing in a file that a control shows and changes. */
export interface ControlSetting<Value> {
  /** A control lasts as long as its key. */
  readonly key: string;
  readonly label: string;
  readonly value: Value;
  save(value: Value, typing?: Typing): Saving;
}

export interface Suggestion {
  readonly text: string;
  /** Shown beside it, such as a sample value. */
  readonly detail?: string | undefined;
  readonly color?: string | undefined;
  /** Whether its type does not suit the control. */
  readonly isUnlikely?: boolean | undefined;
}

/** What `m.inspector.entry` shows. */
export interface TextSetting extends ControlSetting<string> {
  readonly placeholder?: string | undefined;
  readonly type?: 'text' | 'date' | 'datetime-local' | 'lines' | undefined;
  readonly isCode?: boolean | undefined;
  readonly isRequired?: boolean | undefined;
  /** Half a name or an expression means something else, so these wait for Enter, or for the focus to leave. */
  readonly waits?: boolean | undefined;
  /** Whether a suggestion replaces the name at the caret, and not all of the text. */
  readonly completesNames?: boolean | undefined;
  /** Whether that holds even before anything is typed. */
  readonly keepsText?: boolean | undefined;
  /** The best come first. */
  readonly suggestions?: ((typed: string) => readonly Suggestion[]) | undefined;
  /** What an arrow key makes of the text. */
  readonly step?: ((text: string, by: number, caret: number) => string | undefined) | undefined;
}

/** What `m.inspector.choice` shows. */
export interface ChoiceSetting extends ControlSetting<string> {
  readonly options: readonly { readonly value: string; readonly label: string }[];
}

export async function refuse(message: string, fix?: string): Saving {
  return { severity: 'error', message, fix };
}

export const suggesting = (texts: readonly string[]) => (): Suggestion[] => texts.map((text) => ({ text }));

let steps = 0;
const page = Math.random().toString(36).slice(2);

/** A `merge` that no earlier step has, in this tab or another. */
export const newStep = (): string => `${page}-${++steps}`;
