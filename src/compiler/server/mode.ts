import doctypes from 'doctypes';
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

export function modeKey({ pretty, dialect, doctype, fallthrough, marksBlocks, marksHead, live, calls }: Mode): string {
  const rewritten = calls && [calls.playsBack, ...calls.constantMethods];
  return JSON.stringify([pretty, dialect, doctype, !!fallthrough, !!marksBlocks, !!marksHead, live?.key, rewritten]);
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
