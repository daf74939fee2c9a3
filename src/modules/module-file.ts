import type { Excerpt, Position, SourceFile } from '../diagnostics/position.ts';

/** The code of one fence. `start` is its first character, and `opening` the line of backticks above it. */
export interface Fence<Language extends string = string> extends Excerpt {
  readonly language: Language;
  readonly opening: Position;
}

export type DataFence = Fence<'json' | 'yaml'>;

/** Its language is `scss`, `sass`, `css`, or the lower-case name of a preprocessor. */
export interface StyleFence extends Fence {
  readonly scoped: boolean;
  readonly inline: boolean;
}

export interface ScriptFence extends Fence<'js' | 'ts'> {
  readonly role: 'plain' | 'setup' | 'shared' | 'server';
}

/** A `.md` file, cut into its sections. Nothing in the fences has been parsed. */
export interface ModuleFile {
  readonly file: SourceFile;
  /** The Markdown before the first second-level heading, trimmed, without front matter and comments. */
  readonly description: string;
  readonly template: Fence<'pug'> | undefined;
  readonly defaults: DataFence | undefined;
  readonly attributes: DataFence | undefined;
  readonly styles: readonly StyleFence[];
  /** The fences that go to the browser. */
  readonly scripts: readonly ScriptFence[];
  /** The `server` fences. They are kept apart, so that no code which bundles `scripts` can publish one. */
  readonly serverScripts: readonly ScriptFence[];
  readonly dependencies: DataFence | undefined;
  readonly examples: readonly Fence<'pug'>[];
  readonly model: DataFence | undefined;
  /** Each tells of a fence that seems meant as code, and is left out. */
  readonly warnings: readonly string[];
}

/** Every fence of the Scripts section, in the order of the file. */
export function allScripts({ scripts, serverScripts }: ModuleFile): ScriptFence[] {
  return [...scripts, ...serverScripts].sort((one, other) => one.start.line - other.start.line);
}
