// What the server and the process of one project say to each other, by JSON-RPC over Node's IPC channel.

import type { LanguageService } from '../language/service.ts';
import type { Caret, Diagnostic } from '../language/types.ts';

/** The methods of the service that are asked about one place in a file. */
export type Question = 'complete' | 'hover' | 'definitions' | 'references' | 'renamable' | 'rename';

/** What a question takes after the file and the caret. */
export type Further<Name extends Question> =
  Parameters<LanguageService[Name]> extends [string, Caret, ...infer Rest] ? Rest : never;

export type Answer<Name extends Question> = NonNullable<ReturnType<LanguageService[Name]>> | null;

export interface OpenText {
  readonly file: string;
  /** Absent once the file is closed. */
  readonly text?: string;
  readonly version?: number;
}

/** All that is wrong with one file, or with none for what has no place. */
export interface Published {
  readonly file?: string | undefined;
  /** Of the open text that was checked. */
  readonly version?: number | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export const TO_PROJECT = {
  /** A request with a file, which gives whether the project has it. It fails if the config does not load. */
  owns: 'owns',
  /** A request with a `Question`, a file, a caret and what is `Further`. */
  ask: 'ask',
  /** A notification with an `OpenText`. */
  text: 'text',
  /** A notification that files may have changed on disk. */
  saved: 'saved',
} as const;

/** A notification with a `Published`. */
export const PUBLISH = 'publish';
