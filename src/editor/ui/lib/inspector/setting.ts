import type { OpenDocument } from '../../../protocol/api.ts';
import type { Failure } from '../api.ts';
import type { EditOptions } from '../editing.ts';

/** What a draft says of a save. A setting passes it on to its edit. */
export interface Typing extends Pick<EditOptions, 'merge' | 'on' | 'inTurn'> {
  /** The setting's `syntax` when the typing began. */
  readonly syntax?: string | undefined;
  /** Whether the user has agreed to what the save discards. */
  readonly isSure?: boolean | undefined;
}

/** A save that is under way. It gives the reason if it was refused. */
export type Saving = Promise<Failure | undefined>;

/** One thing in a file that a control shows and changes. */
export interface ControlSetting<Value> {
  /** It names the setting's draft, so no other setting of the project has it. */
  readonly key: string;
  readonly label: string;
  readonly value: Value;
  /** The value as the file has it, where two forms can give one `value`. */
  readonly written?: unknown;
  /** Says how the text is read. It holds for a whole run of typing, whatever is saved on the way. */
  readonly syntax?: string | undefined;
  save(value: Value, typing?: Typing): Saving;
  /** Reads the setting as it now is, for a draft that no control keeps up to date. */
  readonly again?: ((now: OpenDocument) => ControlSetting<Value> | undefined) | undefined;
  /** Brings its control up. By default, that is done by going back to the tab in which it was typed. */
  readonly reveal?: (() => void) | undefined;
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
  /** Half a name means something else, so it waits for Enter, or for the focus to leave. A function decides by the text. */
  readonly waits?: boolean | ((text: string) => boolean) | undefined;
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
