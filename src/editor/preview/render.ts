import { wholeFile } from '../../assets/whole-file.ts';
import { allNodes, isBlank } from '../../compiler/walk.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import { type ModuleNode, reach } from '../../engine/link/graph.ts';
import type { Page } from '../../engine/page.ts';
import type { Site } from '../../engine/site.ts';
import { withinTime } from '../../files/time-limit.ts';
import { scriptMarker } from '../../html/markers.ts';
import type { Arguments, Locals } from '../../render/types.ts';
import type { Caveat } from '../protocol/preview.ts';
import { keptSample, localsOfFences, overriddenState, previewData } from '../samples/index.ts';
import { scriptTag, styleTag } from './assets.ts';
import { BARE, documentAround, fitForFrame, type LayoutStyling, surroundingsIn, withinHead } from './document.ts';
import { type PreviewFile, type PreviewFiles, type PreviewSubject, subjectOf } from './subject.ts';

const SECONDS_ALLOWED = 3;
const MOST_PAGES_TRIED = 10;
/** A thumbnail runs no script, but stands for a page that does. */
const AS_IF_SCRIPTED = '<style>noscript{display:none}</style>';

interface RenderedSample {
  readonly html: string;
  readonly caveats: readonly Caveat[];
}

export interface PreviewRequest {
  readonly file: PreviewFile;
  readonly example: number | undefined;
  /** Writes the agent's tag. A thumbnail has none, and no other script. */
  readonly agentTag: ((caveats: readonly Caveat[]) => string) | undefined;
}

/** A whole document, with the styles and scripts of its own modules only. */
export function renderPreview({ file, example, agentTag }: PreviewRequest, site: Site, all: PreviewFiles): string {
  const subject = subjectOf(file, example, site, all);
  const rendered = render(subject, site);
  const first = agentTag?.(rendered.caveats) ?? '';
  const html = fitForFrame(rendered.html, !!agentTag);
  const scripts = (uses: readonly ModuleNode[]): string => (agentTag ? scriptTag(uses) : AS_IF_SCRIPTED);
  const page = withinHead(html, first, () => styleTag(subject.uses) + scripts(subject.uses));
  if (page !== undefined) return page;

  const { surroundings, uses } = layoutOf(site, all);
  const libraries = reach(uses).filter(isLibrary);
  const markers = libraries.map(({ module }) => scriptMarker(module.id)).join('');
  const last = styleTag([...uses, ...subject.uses]) + scripts([...libraries, ...subject.uses]);
  return documentAround(html + markers, surroundings, { first, last, isCentred: !agentTag });
}

/** Whether a module only loads a script, such as Bootstrap's. One with markup of its own would look for that. */
function isLibrary({ module }: ModuleNode): boolean {
  const isBare = allNodes(module.code.template.body).every((node) => node.kind === 'slot' || isBlank(node));
  return isBare && !module.binds && module.source.scripts.length > 0;
}

/** Nothing tells which helpers give text, as `t()` does, and which an object, as `moment()` does, so both are tried. */
function render(subject: PreviewSubject, site: Site): RenderedSample {
  try {
    return renderOnSample(subject, site, false);
  } catch (error) {
    if (!(Object(error).cause instanceof TypeError)) throw error;
    return renderOnSample(subject, site, true);
  }
}

/** Stops a render that has no end. */
export function renderWithin(page: Page, locals: Locals, args: Arguments): string {
  return withinTime(SECONDS_ALLOWED * 1000, () => page.renderBare({ ...locals, $: args }, args));
}

function caveat(lead: string, names: readonly string[], why: string): Caveat[] {
  return names.length > 0 ? [{ text: `${lead}: ${names.join(', ')}`, why }] : [];
}

function renderOnSample({ page, target, filename }: PreviewSubject, site: Site, chains: boolean): RenderedSample {
  const kept = keptSample(filename);
  const { locals, args, invented } = previewData(target, site, kept, chains);
  const caveats = [
    ...caveat('Invented', invented, 'In the app, a route, a caller or a server fence must give each.'),
    ...caveat('Server fences need', localsOfFences(target), 'The preview runs none. In the app, these are locals.'),
    ...caveat('State set in Data', overriddenState(target, kept), 'Remove it there to start as the app does.'),
  ];
  try {
    return { html: renderWithin(page, locals, args), caveats };
  } catch (cause) {
    if (Object(cause).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
    throw new VengeanceError('PREVIEW_TIMEOUT', {
      message: `The render was stopped at the limit of ${SECONDS_ALLOWED} seconds.`,
      fix: 'Look for a loop that has no end, here or in a module that this file calls.',
      at: wholeFile(filename, '').start,
    });
  }
}

/**
 * A fragment borrows the look of the layout that most files use, or in a site with none, of the first whole page. One
 * that fails keeps no other file from showing.
 */
function layoutOf(site: Site, all: PreviewFiles): { surroundings: LayoutStyling; uses: PreviewSubject['uses'] } {
  const files = [...all.files()];
  const counts = new Map<string, number>();
  for (const { name } of files.flatMap(({ entry }) => entry.uses)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const users = ({ entry }: PreviewFile): number => counts.get(entry.name) ?? 0;
  const layouts = files.filter(({ entry }) => entry.isLayout).sort((a, b) => users(b) - users(a));
  const pages = files.filter(({ entry }) => entry.kind === 'view' && !entry.isLayout).slice(0, MOST_PAGES_TRIED);
  for (const layout of [...layouts, ...pages]) {
    const look = attempt(() => {
      const subject = subjectOf(layout, undefined, site, all);
      const { html } = render(subject, site);
      const isMail = 'code' in subject.target && subject.target.code.template.isEmail;
      const isPage = !isMail && (layout.entry.isLayout || withinHead(html, '', () => '') !== undefined);
      return isPage && { surroundings: surroundingsIn(html), uses: subject.uses };
    });
    if (look.value) return look.value;
  }
  return { surroundings: BARE, uses: [] };
}
