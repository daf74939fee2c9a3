import type { Excerpt, Position } from '../diagnostics/position.ts';
import type { Files } from '../files/disk.ts';
import { type FrameFacts, frameFactsOf } from './analyze/frames.ts';
import { type Analysis, analyze } from './analyze/index.ts';
import { explainingAwait } from './analyze/misplaced-await.ts';
import { loadPugTree } from './parse/load.ts';
import { Lowering } from './parse/lower.ts';
import { fromPug } from './parse/pug-error.ts';
import type { PugBlock } from './parse/pug-tree.ts';
import type { ParseSettings } from './parse/settings.ts';
import { type LocalsSource, Sources } from './parse/sources.ts';
import { type Body, isAwait, type Target, type TemplateKind } from './tree.ts';
import { allNodes, ofKind, writesHead } from './walk.ts';

/** A view, or a module's Template, ready for code generation. */
export interface Template {
  readonly kind: TemplateKind;
  readonly start: Position;
  readonly body: Body;
  readonly analysis: Analysis;
  readonly isEmail: boolean;
  /** The bodies of a view's `//- @locals` comments, unread. `declaredLocals` reads them. */
  readonly localsComments: readonly LocalsSource[];
}

/** Pug's lexer, parser, loader, filters and linker; then our tree; then our analysis. */
export function parseTemplate(kind: TemplateKind, source: Excerpt, settings: ParseSettings, files: Files): Template {
  const sources = new Sources(source);
  return explainingAwait(() => templateFrom(kind, loadPugTree({ kind, sources, settings, files }), sources));
}

/** The same, for a tree that Pug has linked already. */
export function templateFrom(kind: TemplateKind, tree: PugBlock, sources: Sources): Template {
  const { start } = sources.entry;
  try {
    const body = lower(kind, tree, sources);
    const localsComments = kind === 'view' ? sources.localsComments() : [];
    return { kind, start, body, analysis: analyze(body, kind), isEmail: sources.comments.isEmail, localsComments };
  } catch (error) {
    throw fromPug(error, sources, start);
  }
}

/** A template's tree alone. Cheaper than `parseTemplate`, as it runs no filter and no analysis. */
export function parseBody(kind: TemplateKind, source: Excerpt, settings: ParseSettings, files: Files): Body {
  return bodyOf(kind, new Sources(source), settings, files);
}

/** What the site's bundle needs to know of a view. */
export interface ScannedView {
  /** What its module tags name. */
  readonly targets: readonly Target[];
  readonly frames: FrameFacts;
  readonly isEmail: boolean;
  readonly hasHead: boolean;
}

export function scanView(source: Excerpt, settings: ParseSettings, files: Files): ScannedView {
  const sources = new Sources(source);
  const nodes = allNodes(bodyOf('view', sources, settings, files));
  const targets = ofKind(nodes, 'call').flatMap((call) => (isAwait(call) ? [] : call.target));
  return { targets, frames: frameFactsOf(nodes), isEmail: sources.comments.isEmail, hasHead: writesHead(nodes) };
}

function bodyOf(kind: TemplateKind, sources: Sources, settings: ParseSettings, files: Files): Body {
  return lower(kind, loadPugTree({ kind, sources, settings, files, skipFilters: true }), sources);
}

function lower(kind: TemplateKind, tree: PugBlock, sources: Sources): Body {
  return new Lowering(kind, sources).body(tree, { inMixin: false });
}
