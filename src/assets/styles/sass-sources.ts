import { fileURLToPath, pathToFileURL } from 'node:url';
import type { SourceSpan } from 'sass';
import type { CallStep } from '../../diagnostics/error.ts';
import { type Excerpt, type Position, positionIn } from '../../diagnostics/position.ts';
import type { Files } from '../../files/disk.ts';
import type { StyleFence } from '../../modules/module-file.ts';
import { readWholeFile } from '../whole-file.ts';

const STACK_FRAME = /^(.+) (\d+):(\d+) {2,}(.+)$/gm;

/** The stylesheets of one fence, by URL: each is read once, and Sass's places in them become positions. */
export class SassSources {
  readonly fence: StyleFence;
  /** The folders of the packages that were asked for with `pkg:`. */
  readonly packages = new Set<string>();
  readonly entryUrl: URL;
  /** The fence, below as many empty lines as it has above it, so that lines which Sass names itself are true. */
  readonly entry: Excerpt;
  readonly #files: Files;
  readonly #known = new Map<string, Excerpt | undefined>();

  constructor(fence: StyleFence, files: Files) {
    const { text, start } = fence;
    this.fence = fence;
    this.entryUrl = pathToFileURL(start.file.filename);
    this.entry = { text: '\n'.repeat(start.line - 1) + text, start: { ...start, line: 1 } };
    this.#files = files;
    this.#known.set(start.file.filename, this.entry);
  }

  get(url: string): Excerpt | undefined {
    if (!url.startsWith('file:')) return undefined;
    const filename = fileURLToPath(url);
    if (!this.#known.has(filename)) this.#known.set(filename, readWholeFile(filename, this.#files));
    return this.#known.get(filename);
  }

  positionOf(span: SourceSpan | undefined): Position | undefined {
    const source = span?.url && this.get(span.url.href);
    return source ? positionIn(source, span.start.line + 1, span.start.column + 1) : undefined;
  }

  /** Where a Sass stack trace starts, and the mixins, functions and `@use` rules that led there. */
  trace(stack = ''): { at: Position | undefined; chain: CallStep[] } {
    const frames = [...stack.matchAll(STACK_FRAME)].map(([, where = '', line, column, name = '']) => {
      const source = this.get(where.startsWith('file:') ? where : pathToFileURL(where).href);
      return { name, at: source && positionIn(source, Number(line), Number(column)) };
    });
    const chain = frames.flatMap(({ name }, index) => {
      const at = frames[index + 1]?.at;
      return at ? [{ name, at }] : [];
    });
    return { at: frames[0]?.at, chain };
  }
}
