import path from 'node:path';
import type { AnyNode } from 'acorn';
import type { VirtualScript } from '../../compiler/analyze/virtual-script.ts';
import { positionWithin, type UserProgram } from '../../compiler/lint/programs.ts';
import type { Code } from '../../compiler/tree.ts';
import type { Position } from '../../diagnostics/position.ts';
import { realPath } from '../../files/real-path.ts';
import type { Declaration } from '../../schema/declaration.ts';
import type { Written } from './controls.ts';

/** A file that only TypeScript sees. It holds the user's code as it was written, among code of ours. */
export interface VirtualFile extends Pick<VirtualScript, 'text' | 'segments'> {
  readonly path: string;
  /** Set for a template. A fence needs none, since all of its code is the user's. */
  readonly regions?: readonly Region[];
  /** Set for a template. */
  readonly facts?: TemplateFacts;
  /** Set for a view that has not asked for types. Only its module calls are checked. */
  readonly callsOnly?: boolean;
}

/** What tells a mistake in a template from JavaScript that works. */
export interface TemplateFacts {
  readonly program: UserProgram;
  /** Its Attributes or its `@locals`. */
  readonly declaration: Declaration | undefined;
  readonly defaults: object | undefined;
  /** The fields that it or its module's fences assign to. JavaScript may add one to any object. */
  readonly assigned: ReadonlySet<string>;
  /** `$`, or the declared locals. */
  readonly dataNames: ReadonlySet<string>;
  readonly fenceNames: ReadonlySet<string>;
  /** If so, its variables may hold the app's own data, whose types the app declares. */
  readonly hasServerFence: boolean;
  /** The tests on which a server fence throws. The template runs only if all of them have failed. */
  readonly ruledOut: readonly AnyNode[];
  /** The names that it declares itself, in any scope. */
  readonly variables: ReadonlySet<string>;
}

/** What a stretch of a template's file stands for. */
export type RegionRole =
  | { readonly kind: 'mixin' | 'call' }
  /** `switches` are the values of its tag's `disabled` and the like. While one holds, no event comes. */
  | { readonly kind: 'handler'; readonly switches: readonly Code[] }
  /** Code of ours that is wrong only if `value` is: a loop over it, or a call of it with the event. */
  | { readonly kind: 'list' | 'listener'; readonly value: Code }
  /** The data of a control's `bind:`, and what the control writes to it. */
  | { readonly kind: 'bound'; readonly value: Code; readonly written: Written }
  | { readonly kind: 'argument'; readonly value: Code; readonly module: string; readonly name: string };

export type Region = RegionRole & { readonly start: number; readonly end: number };

/** A stretch of one line of the user's file. */
export interface Span {
  readonly at: Position;
  readonly length: number;
}

export function slashed(file: string): string {
  return file.replaceAll(path.sep, '/');
}

/** It stands beside the real file, from where esbuild and Node resolve that file's imports. */
export function virtualPath(filename: string, ending: string): string {
  return slashed(path.join(realPath(path.dirname(filename)), `${path.basename(filename)}.${ending}`));
}

/** What an import calls a virtual file. */
export function specifierOf(file: string): string {
  return JSON.stringify(file.replace(/(?:\.d)?\.ts$/, '.js'));
}

/** Where the user wrote a stretch of a virtual file. Undefined if it starts in code of ours. */
export function spanIn({ text, segments }: VirtualFile, start: number, end: number): Span | undefined {
  // TypeScript blames an expression together with the brackets that we put around it.
  let from = start;
  while (from < end) {
    const segment = segments.findLast(({ offset }) => offset <= from);
    if (segment && from < segment.offset + segment.source.code.length) {
      return spanOf(segment.source, from - segment.offset, end - segment.offset);
    }
    if (text[from++] !== '(') break;
  }
  return undefined;
}

export function spanOf(source: Code, start = 0, end = source.code.length): Span {
  const [firstLine = ''] = source.code.slice(start, end).split('\n', 1);
  return { at: positionWithin(source, start), length: firstLine.length };
}
