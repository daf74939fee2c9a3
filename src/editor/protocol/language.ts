import type { Api } from './api.ts';
import type { EditorProblem, FileId } from './files.ts';
import type { FenceId } from './module.ts';

/** A code pane as it is at this moment, saved or not. */
export interface CompletionRequest {
  readonly file: FileId;
  /** Absent for the pane of the whole file. */
  readonly fence?: FenceId | undefined;
  readonly text: string;
  /** The caret, within `text`. Both count from 1. */
  readonly line: number;
  readonly column: number;
}

export interface Suggestions {
  /** The best come first. `documentation` is Markdown. */
  readonly items: readonly {
    readonly label: string;
    readonly detail?: string | undefined;
    readonly documentation?: string | undefined;
  }[];
  /** How many characters before the caret an item replaces. */
  readonly typed: number;
}

/** The checks that are too slow for every save: the file's types, and the whole site, which may take long at first. */
export type SlowCheck = 'types' | 'site';

/** What a code pane asks of the language service, which is the language server's too. */
export interface LanguageApi {
  complete(request: CompletionRequest): Suggestions;
  /** Gives what the open document's own `problems` lack. They are absent if a change to any file has cut the check short. */
  diagnose(request: { file: FileId; check: SlowCheck }): Promise<{ problems?: readonly EditorProblem[] | undefined }>;
}

/** Both are served in the same way. */
export type WholeApi = Api & LanguageApi;
