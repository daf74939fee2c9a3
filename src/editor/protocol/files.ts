/** Stands for a listed file. A request never holds a path. It stays the same when the editor starts again. */
export type FileId = string;

/** A hash of a file's bytes. An edit names the version that it was made on. */
export type FileVersion = string;

export type { Json } from '../../html/state-format.ts';

export interface FileEntry {
  readonly id: FileId;
  /** A partial is any other file that a template includes. */
  readonly kind: 'view' | 'module' | 'model' | 'partial';
  /** `contacts/list` for a view, and `ui.card` for a module or a model. */
  readonly name: string;
  /** From the project's folder, with forward slashes. It is only shown. */
  readonly path: string;
  /** Why it cannot be edited, such as that it belongs to a package. */
  readonly readOnly?: string | undefined;
}

/** An error or a warning. Lines and columns are those of the `.pug` or `.md` file, and start at 1. */
export interface EditorProblem {
  readonly severity: 'error' | 'warning';
  readonly code?: string | undefined;
  readonly message: string;
  readonly fix?: string | undefined;
  /** Stands for both of those beside the control that made the edit. */
  readonly brief?: string | undefined;
  readonly file?: FileId | undefined;
  readonly path?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
}
