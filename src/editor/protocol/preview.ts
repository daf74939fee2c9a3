/*
 * A preview is rendered with marks that tie its HTML to positions in the source. The editor cannot read the page, which
 * is sandboxed, so a script inside it, the agent, reads the marks and answers by `postMessage`. What it reports are
 * spots. A spot is one rendering of one node, with its box: a node in a loop of three turns has three spots.
 */

import type { SourceMark } from '../../html/source-marks.ts';
import type { EditorProblem, FileId, FileVersion } from './files.ts';

// A preview is `GET previewBase + FileId`, with `?example=N` for one of a module's Examples, and `?thumbnail` for a
// picture that runs no script. The editor and its agent in the page then talk by `postMessage`. The page's own scripts
// can say whatever the agent can, so nothing here is ever saved, or starts an edit.

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** The way in which siblings follow each other. */
export type FlowDirection = 'down' | 'up' | 'right' | 'left';

/** One rendering of a node of the previewed file, or of a block or a slot that this file can fill. */
export interface Spot {
  readonly id: number;
  /** The nearest spot around it. */
  readonly parent: number | undefined;
  readonly mark: SourceMark;
  /** In the frame's viewport. Of what printed nothing, where it would be. */
  readonly box: Box;
  readonly flow: FlowDirection;
  /** For a slot or a block: the element that it stands in. */
  readonly area?: Box | undefined;
  /** For a slot: the spot of the call that fills it. */
  readonly call?: number | undefined;
}

/** What is at a point. */
export interface Hit {
  /** The innermost. */
  readonly spot: number | undefined;
  /** The elements there, from whichever file, innermost first. */
  readonly elements: readonly { readonly mark: SourceMark; readonly box: Box }[];
  /** The text there, or else that of the element there. */
  readonly text: string;
}

export interface ComputedStyles {
  readonly values: Readonly<Record<string, string>>;
  /** The CSS variables that hold for the whole page. */
  readonly variables: Readonly<Record<string, string>>;
}

/** Where a spot's text stands, and the computed styles that it has. */
export interface TextAppearance {
  readonly box: Box;
  readonly styles: Readonly<Record<string, string>>;
  /** Whether the box is as wide as the text may get. */
  readonly wraps: boolean;
}

/** The offsets of the page, and of each marked element that is scrolled, by the text of its mark. */
export type Scrolling = Readonly<Record<string, Point>>;

/** The app's own stylesheets, scripts and images that the page links, and that did not load. */
export interface MissingAssets {
  readonly paths: readonly string[];
  readonly hasPublicFolder: boolean;
}

/** What the editor may ask of the agent. */
export interface Agent {
  hit(point: Point): Hit;
  /** Scrolls what is at a point, as a wheel would. */
  scroll(request: { at: Point; by: Point }): void;
  restoreScrolling(scrolling: Scrolling): void;
  reveal(spot: number): void;
  /** Gives computed styles of a spot's first element. */
  styles(request: { spot: number; properties: readonly string[] }): ComputedStyles;
  /** Of a spot's text, or with `at`, of the text at that point. */
  text(request: { spot: number; at?: Point | undefined; properties: readonly string[] }): TextAppearance | undefined;
  /** While the page is tried out, what is empty is not propped open, and scripts may move the focus. */
  setInteracting(isInteracting: boolean): void;
}

export interface AgentRequest {
  readonly id: number;
  readonly name: keyof Agent;
  readonly request: unknown;
}

/** A way in which the app's page may differ from its preview. */
export interface Caveat {
  readonly text: string;
  readonly why: string;
}

/** What the agent posts. `layout` comes when the page can be shown, and again whenever something moves. */
export type AgentReport =
  /** The server has answered, and the page's scripts are about to run. */
  | { readonly type: 'started' }
  | {
      readonly type: 'layout';
      readonly version: FileVersion;
      readonly spots: readonly Spot[];
      readonly scrolling: Scrolling;
      readonly missing: MissingAssets;
      readonly caveats: readonly Caveat[];
    }
  | { readonly type: 'answer'; readonly id: number; readonly answer: unknown }
  | { readonly type: 'problem'; readonly problem: EditorProblem }
  /** A script has left an error uncaught. */
  | { readonly type: 'threw'; readonly message: string }
  /** A link or a form was kept from leading away. */
  | { readonly type: 'stayed' }
  /** A script has led away. */
  | { readonly type: 'left' };

/** `load` is from the query of the page's address. */
export type AgentMessage = AgentReport & { readonly load: string | null };

/** What the server tells the agent, as JSON in the `data-briefing` of its script. */
export type AgentSettings =
  | {
      readonly file: FileId;
      readonly version: FileVersion;
      readonly hasPublicFolder: boolean;
      readonly caveats: readonly Caveat[];
    }
  | { readonly problem: EditorProblem };
