import doctypes from 'doctypes';
import type { Position } from '../../diagnostics/position.ts';
import type { Plan } from '../live/site.ts';

/** How tags are written: `html` is HTML5, `xhtml` closes void elements, and `xml` knows none. */
export type Dialect = 'html' | 'xhtml' | 'xml';

/** All that changes the code generated for one template. */
export interface Mode {
  /** One level of indentation, or nothing. */
  readonly pretty: string;
  readonly dialect: Dialect;
  /** Pug's `doctype` option: printed by a bare `doctype`, and ahead of a first `html` tag. */
  readonly doctype: string | undefined;
  /** For a module: whether its root takes leftover arguments. Calls that have none get code without that cost. */
  readonly fallthrough?: boolean;
  /** For a view: whether the response is told of each named block, as the output of one is wanted. */
  readonly marksBlocks?: boolean;
  /** For a view: whether the response is told of its head even if it uses no module. */
  readonly marksHead?: boolean;
  /** For a module that the browser has work for. */
  readonly live?: LiveMode | undefined;
  /** For a module that has binding, leads to some, or stands in a live region. */
  readonly calls?: CallsMode | undefined;
  /** For a template with a tag, or a slot's content, that may have to wait. */
  readonly waiting?: WaitingMode | undefined;
}

export interface WaitingMode {
  /** By the position of a fill, a mixin's call or a slot: the variables that its content takes a copy of. */
  readonly copied: ReadonlyMap<Position, readonly string[]>;
  /** The positions of the waiting tags whose content shows the template's own slots. */
  readonly forwarding: ReadonlySet<Position>;
  /** The positions of the slots whose content may have to wait before it turns out to print nothing. */
  readonly lateFallbacks: ReadonlySet<Position>;
}

/** Which calls in a template's code are rewritten. */
export interface CallsMode {
  /** Whether it may run in a live branch, outside any row. */
  readonly playsBack: boolean;
  /** By the code of a method such as `$.user.gravatar`: the names of its object's live fields. */
  readonly constantMethods: ReadonlyMap<string, readonly string[]>;
}

export interface LiveMode {
  /** Equal for equal plans. */
  readonly key: string;
  readonly plan: Plan;
  /** Whether the browser calls `$id`. */
  readonly needsId: boolean;
  /** What the function hands to its `LiveWriter`. */
  readonly forRender: unknown;
}

export function modeKey(mode: Mode): string {
  const { pretty, dialect, doctype, fallthrough, marksBlocks, marksHead, live, calls, waiting } = mode;
  const rewritten = calls && [calls.playsBack, ...calls.constantMethods];
  const placeOf = ({ file, line, column }: Position): unknown => [file.filename, line, column];
  const late =
    waiting && [waiting.copied.keys(), waiting.forwarding, waiting.lateFallbacks].map((all) => [...all].map(placeOf));
  const marks = [!!marksBlocks, !!marksHead];
  return JSON.stringify([pretty, dialect, doctype, !!fallthrough, marks, live?.key, rewritten, late]);
}

export function doctypeMarkup(name: string): string {
  const key = name.toLowerCase();
  return (Object.hasOwn(doctypes, key) && doctypes[key]) || `<!DOCTYPE ${name}>`;
}

export function dialectOf(doctype: string): Dialect {
  const markup = doctypeMarkup(doctype);
  if (markup.toLowerCase() === '<!doctype html>') return 'html';
  return markup.startsWith('<?xml') ? 'xml' : 'xhtml';
}
