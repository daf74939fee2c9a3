import { store } from 'vengeance/client';
import type { BuiltInTag, History, OpenDocument, Sample, Summary } from '../../protocol/api.ts';
import type { EditorProblem, FileId } from '../../protocol/files.ts';
import type { InsertionPoint, NewNode, NodeId } from '../../protocol/template.ts';
import type { Unsaved } from './unsaved.ts';

/** What all parts of the editor share. Templates see it as `$store`, and `start.json` has its first value. */
export interface EditorState {
  screen: 'loading' | 'pages' | 'gallery' | 'models' | 'document';
  projectName: string;
  previewBase: string;
  builtIns: readonly BuiltInTag[];
  files: Summary[];
  history: History;
  document: OpenDocument | null;
  selected: NodeId | null;
  hovered: NodeId | null;
  /** Counts up when the preview is out of date. */
  revision: number;
  /** Why the preview is not the latest, if it is not. */
  previewProblem: EditorProblem | null;
  /** Which of a module's Examples the canvas shows. `null` is its sample arguments. */
  example: number | null;
  width: 'phone' | 'tablet' | 'desktop';
  /** Whether the pointer goes to the previewed page, and not to the editor. */
  interacting: boolean;
  showsCode: boolean;
  /** The inspector's. */
  tab: 'settings' | 'style' | 'data';
  /** What is being dragged, from the palette, the outline or the canvas. */
  drag: { label: string; node?: NodeId; added?: NewNode } | null;
  /** The other end of a selected run of siblings. */
  selectedEnd: NodeId | null;
  /** Where the palette inserts, if the user has said. */
  place: InsertionPoint | null;
  /** The module that the gallery shows in full. */
  featured: FileId | null;
  /** The position that the open file was asked for at. */
  target: { line: number; column?: number | undefined } | null;
  /** The files that led to the open one. */
  trail: FileId[];
  /** `replaced` means that a server answers, but not to this tab's token. */
  connection: 'open' | 'lost' | 'replaced';
  /** How many edits are on their way. */
  saving: number;
  /** How the least settled draft stands. One that is `waiting` needs something from the user. */
  drafts: 'saved' | 'saving' | 'waiting';
  unsaved: (Unsaved & { readonly key: number })[];
  toasts: Toast[];
  announcement: string;
  menu: { label: string; items: MenuItem[]; x: number; y: number } | null;
  /** The open file's sample data, once something has needed it. */
  sample: Sample | null;
  dialog: 'view' | 'module' | 'layout' | 'model' | 'extract' | 'move' | 'switcher' | 'shortcuts' | null;
}

export interface Toast {
  readonly id: number;
  readonly text: string;
  readonly detail: string;
  readonly tone: 'info' | 'success' | 'warning' | 'error';
}

export interface MenuItem {
  readonly label: string;
  readonly run: () => unknown;
  readonly icon?: string | undefined;
  /** Shown at the far end, such as a shortcut. */
  readonly hint?: string | undefined;
  readonly disabled?: boolean | undefined;
  readonly startsGroup?: boolean | undefined;
}

export const state = store as EditorState;
