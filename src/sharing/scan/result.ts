import type { Position } from '../../diagnostics/position.ts';

/** A file that some code names. */
export interface FileReference {
  /** A `guess` is text that may or may not be a path. */
  readonly kind: 'include' | 'text' | 'import' | 'stylesheet' | 'url' | 'guess';
  readonly written: string;
  /** The paths that it may mean, likeliest first. For a computed path, its fixed start. */
  readonly candidates: readonly string[];
  /** Set for a computed path: its fixed end. */
  readonly suffix?: string;
  readonly at: Position;
}

/** What a piece of code needs. It is found by reading: nothing is compiled or run. */
export class ScanResult {
  /** Modules and models. */
  readonly names = new Set<string>();
  /** The namespaces that `is=` picks from. */
  readonly namespaces = new Set<string>();
  /** The npm packages that it imports. */
  readonly packages = new Set<string>();
  readonly references: FileReference[] = [];
}
