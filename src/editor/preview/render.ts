import { wholeFile } from '../../assets/whole-file.ts';
import { VengeanceError } from '../../diagnostics/error.ts';
import { attempt } from '../../diagnostics/outcome.ts';
import type { Site } from '../../engine/site.ts';
import { withinTime } from '../../files/time-limit.ts';
import { keptSample, previewData } from '../samples/index.ts';
import { scriptTag, styleTag } from './assets.ts';
import { BARE, documentAround, fitForFrame, type LayoutStyling, surroundingsIn, withinHead } from './document.ts';
import { type PreviewFile, type PreviewFiles, type PreviewSubject, subjectOf } from './subject.ts';

const SECONDS_ALLOWED = 3;
/** A thumbnail runs no script, but stands for a page that does. */
const AS_IF_SCRIPTED = '<style>noscript{display:none}</style>';

export interface PreviewRequest {
  readonly file: PreviewFile;
  readonly example: number | undefined;
  /** The agent's tag. A thumbnail has none, and no other script. */
  readonly agent: string | undefined;
}

/** A whole document, with the styles and scripts of its own modules only. */
export function renderPreview({ file, example, agent }: PreviewRequest, site: Site, all: PreviewFiles): string {
  const subject = subjectOf(file, example, site, all);
  const html = fitForFrame(render(subject, site), !!agent);
  const script = agent ? scriptTag(subject.uses) : AS_IF_SCRIPTED;
  const page = withinHead(html, agent ?? '', () => styleTag(subject.uses) + script);
  if (page !== undefined) return page;

  const { surroundings, uses } = layoutOf(site, all);
  const tags = styleTag([...uses, ...subject.uses]) + script;
  return documentAround(html, surroundings, { first: agent ?? '', last: tags, isCentred: !agent });
}

/** Nothing tells which helpers give text, as `t()` does, and which an object, as `moment()` does, so both are tried. */
function render(subject: PreviewSubject, site: Site): string {
  try {
    return renderOnSample(subject, site, false);
  } catch (error) {
    if (!(Object(error).cause instanceof TypeError)) throw error;
    return renderOnSample(subject, site, true);
  }
}

function renderOnSample({ page, target, filename }: PreviewSubject, site: Site, chains: boolean): string {
  const { locals, args } = previewData(target, site, keptSample(filename), chains);
  try {
    return withinTime(SECONDS_ALLOWED * 1000, () => page.renderBare({ ...locals, $: args }, args));
  } catch (cause) {
    if (Object(cause).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
    throw new VengeanceError('PREVIEW_TIMEOUT', {
      message: `The render was stopped at the limit of ${SECONDS_ALLOWED} seconds.`,
      fix: 'Look for a loop that has no end, here or in a module that this file calls.',
      at: wholeFile(filename, '').start,
    });
  }
}

/** A fragment borrows the look of the layout that most files use. One that fails keeps no other file from showing. */
function layoutOf(site: Site, all: PreviewFiles): { surroundings: LayoutStyling; uses: PreviewSubject['uses'] } {
  const files = [...all.files()];
  const counts = new Map<string, number>();
  for (const { name } of files.flatMap(({ entry }) => entry.uses)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const users = ({ entry }: PreviewFile): number => counts.get(entry.name) ?? 0;
  const layouts = files.filter(({ entry }) => entry.isLayout).sort((a, b) => users(b) - users(a));
  for (const layout of layouts) {
    const look = attempt(() => {
      const subject = subjectOf(layout, undefined, site, all);
      return { surroundings: surroundingsIn(render(subject, site)), uses: subject.uses };
    });
    if (!look.error) return look.value;
  }
  return { surroundings: BARE, uses: [] };
}
