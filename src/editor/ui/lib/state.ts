import { store } from 'vengeance/client';
import type { Document, History, Summary } from '../../protocol/api.ts';
import type { Problem } from '../../protocol/files.ts';
import type { NewNode, NodeId } from '../../protocol/template.ts';

/** What all parts of the editor share. Templates see it as `$store`, and `start.json` has its first value. */
export interface State {
  screen: 'loading' | 'pages' | 'gallery' | 'models' | 'document';
  projectName: string;
  previewBase: string;
  files: Summary[];
  history: History;
  document: Document | null;
  selected: NodeId | null;
  hovered: NodeId | null;
  /** Counts up when the preview is out of date. */
  revision: number;
  /** Why the preview is not the latest, if it is not. */
  previewProblem: Problem | null;
  /** Which of a module's Examples the canvas shows. `null` is its sample arguments. */
  example: number | null;
  width: 'phone' | 'tablet' | 'desktop';
  /** Whether the pointer goes to the previewed page, and not to the editor. */
  interacting: boolean;
  showsCode: boolean;
  /** What is being dragged, from the palette, the outline or the canvas. */
  drag: { label: string; node?: NodeId; added?: NewNode } | null;
}

export const state = store as State;
