import type { FrameFacts } from '../../compiler/analyze/frames.ts';
import { describe } from '../../diagnostics/error.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';

/**
 * Warnings for each `data-frame` that names no frame of the whole site. One page would not do, as a link may be shown
 * in another page's frame. A site with no frames may use that attribute for something else.
 */
export function unknownFrameTargets(templates: readonly FrameFacts[]): string[] {
  const frames = templates.flatMap(({ ids }) => ids);
  if (frames.length === 0) return [];
  const written = frames.flatMap(({ text, isWhole }) => (isWhole ? text : []));
  return templates
    .flatMap(({ targets }) => targets)
    .filter(({ id }) => !frames.some(({ text, isWhole }) => (isWhole ? id === text : id.startsWith(text))))
    .map(({ id, at }) =>
      describe({
        message: `No view or module has a frame with the id ${JSON.stringify(id)}.`,
        fix:
          didYouMean(id, written) ??
          `Add \`m.frame#${id}\` to the page, or write \`data-frame="none"\` to load a whole page.`,
        at,
      }),
    );
}
