import type { EditorProblem, FileEntry, FileId, FileVersion, Json } from './files.ts';
import type { Field, ModuleEdit, ModuleView, StyleCondition } from './module.ts';
import type { SampleData } from './sample-data.ts';
import type { ExtractEdit, Markup, NewNode, NodeAttribute, NodeId, TemplateEdit, TemplateNode } from './template.ts';

/** What the palette, the gallery and the inspector know of a file without opening it. */
export interface Summary extends FileEntry {
  /** Plain text, but for backticks around code. */
  readonly description: string;
  readonly descriptionHtml: string;
  readonly fields: readonly Field[];
  /** Arguments that it reads or has a default for, but does not declare. */
  readonly undeclared: readonly string[];
  readonly slots: readonly { readonly name: string; readonly parameters: readonly string[] }[];
  /** The named blocks that a view offers to those that extend it. */
  readonly blocks: readonly string[];
  /** The blocks that have content. */
  readonly filledBlocks: readonly string[];
  /** Whether a new page can start from it. */
  readonly isLayout: boolean;
  /** What a module, or a view with blocks, prints. */
  readonly markup: readonly Markup[];
  readonly examples: readonly string[];
  /** What a new call starts with: a value for each required argument. */
  readonly startingArguments: readonly NodeAttribute[];
  /** The modules and models that it names, each with its line. One that `is=` may choose is picked. */
  readonly uses: readonly { readonly name: string; readonly line: number; readonly isPicked?: true }[];
  readonly isBroken: boolean;
}

/** What a module tag calls. */
export type Callee = Pick<Summary, 'name' | 'description' | 'fields' | 'undeclared' | 'slots'>;

/** A tag such as `m.frame`, which is written as a call and has no file. */
export interface BuiltInTag extends Callee {
  /** An element around its content, only that content, or that content in the page's head. */
  readonly prints: 'element' | 'content' | 'head';
  /** What the palette inserts. */
  readonly start: NewNode;
}

export interface ProjectSummary {
  readonly name: string;
  readonly files: readonly Summary[];
  readonly builtIns: readonly BuiltInTag[];
  /** Where previews are served: another origin, so that their scripts cannot reach the editor's. */
  readonly previewBase: string;
  readonly history: History;
}

/** What undo and redo would do next, in a few words. */
export interface History {
  readonly undo?: string | undefined;
  readonly redo?: string | undefined;
}

/** An open file. Parts that do not parse are empty, and `problems` says why. */
export interface OpenDocument extends ModuleView {
  readonly file: FileEntry;
  readonly version: FileVersion;
  /** The file's text, with `\n` between lines and no BOM. */
  readonly text: string;
  readonly nodes: readonly TemplateNode[];
  readonly problems: readonly EditorProblem[];
  /** For the expression picker: the paths that it reads, and those that its sample data and its Attributes have. */
  readonly variables: readonly string[];

  readonly conditions: readonly StyleCondition[];
  /** The paths of `$` that may change in the browser. */
  readonly live: readonly string[];
}

/** Replaces a file's text, from a code pane. Like `setFence`, it is saved even if it does not compile. */
export interface SourceEdit {
  readonly type: 'setSource';
  readonly text: string;
}

export type Edit = TemplateEdit | ExtractEdit | ModuleEdit | SourceEdit;

export type StyleEdit = Extract<ModuleEdit, { type: 'setStyle' }>;

export interface Saved {
  /** The file to show: the one that was edited or made. None after undoing the making of a file. */
  readonly document?: OpenDocument | undefined;
  readonly select?: NodeId | undefined;
  /** The other end, if a run of siblings is to be selected. */
  readonly selectEnd?: NodeId | undefined;
  /** What the edit has broken in other files. */
  readonly brokenDependents?: readonly EditorProblem[] | undefined;
  readonly history: History;
}

/** A preview's locals. A module's arguments are under `$`. */
export interface Sample {
  readonly data: SampleData;
  /** What its file holds. The rest of `data` is invented, or is a default. */
  readonly kept: SampleData;
  /** The arguments that have a default. */
  readonly defaults: readonly string[];
  /** The path of the file that holds the sample, or will once the sample is edited. */
  readonly path: string;
  /** It is absent while the sample is only generated, and has no file. */
  readonly version?: FileVersion | undefined;
  readonly problem?: EditorProblem | undefined;
}

/** Each method is `POST /api/NAME`, with the token as a bearer and JSON both ways. */
export interface Api {
  project(request: object): ProjectSummary;
  open(request: { file: FileId }): OpenDocument;
  /** The edits are one step of undo. Steps in a row with the same `merge`, such as keystrokes, become one. */
  edit(request: { file: FileId; version: FileVersion; edits: readonly Edit[]; merge?: string | undefined }): Saved;
  create(request: { kind: 'view' | 'module' | 'layout' | 'model'; name: string; layout?: FileId | undefined }): Saved;
  duplicate(request: { file: FileId; name: string }): Saved;
  /** Changes the files that name it too. */
  rename(request: { file: FileId; name: string }): Saved;
  /** Refuses a file that another needs. */
  remove(request: { file: FileId }): Saved;
  undo(request: object): Saved;
  redo(request: object): Saved;
  sample(request: { file: FileId }): Sample;
  /** `data` is what to keep. With none, the file goes, and the sample is generated again. */
  setSample(request: {
    file: FileId;
    version?: FileVersion | undefined;
    data?: Sample['data'] | undefined;
    merge?: string | undefined;
  }): Sample;
  /** The CSS that a style edit's value compiles to. It saves nothing, and gives none if that does not compile. */
  tryStyle(request: { file: FileId; edit: StyleEdit }): { css?: string | undefined };
  /** Tries a form's values on a model, with `validateForm`. */
  tryModel(request: { file: FileId; body: Json }): { value: Json; errors: Record<string, string> | null };
}

/** The body of a failed call. After a conflict (409), `document` is the file as it now is. */
export interface ApiFailure {
  readonly problem: EditorProblem;
  readonly document?: OpenDocument | undefined;
}

/** Sent on `GET /events` after any change on disk, the editor's own included. */
export interface ChangeNotice {
  /** Counts up, whichever file has changed: a Sass partial or a sample too. */
  readonly revision: number;
  readonly changed: readonly Summary[];
  readonly removed: readonly FileId[];
  /** If just one file was written, its version. A tab that shows that version has nothing to load. */
  readonly version?: FileVersion | undefined;
  readonly history: History;
}
