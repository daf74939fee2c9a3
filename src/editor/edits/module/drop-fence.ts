import { ifSound } from '../../../diagnostics/outcome.ts';
import { parseModule } from '../../../modules/read.ts';
import type { FenceId } from '../../protocol/module.ts';
import { Lines } from '../text/lines.ts';
import { type FenceChange, withinFence } from './fence.ts';
import { fencesFor, layoutOf } from './layout.ts';

const NOTHING = /^\s*(?:\{\s*\}\s*)?$/;

/** Like `withinFence`, but a fence that the change empties goes, and so does its heading if nothing else is under it. */
export function withinOptionalFence(text: string, filename: string, id: FenceId, change: FenceChange): string {
  const changed = withinFence(text, filename, id, change);
  if (changed === text) return text;
  const layout = layoutOf(changed, filename);
  const fence = fencesFor(layout, id.section)[id.index];
  const chapter = layout.chapters.find(({ blocks }) => fence && blocks.includes(fence.block));
  if (!fence || !chapter?.heading || !NOTHING.test(fence.view.text)) return changed;

  const all = layout.file.text.split('\n');
  const [heading, opening] = [chapter.heading.at.line - 1, fence.block.at.line - 1];
  const isAlone = chapter.blocks.length === 1;
  const isBare = all.slice(heading, opening).join('\n').trim() === layout.lines[heading]?.trim();
  // Prose or a comment about the fence would be left with nothing to speak of.
  if (isAlone ? !isBare : chapter.blocks.some(({ kind }) => kind !== 'fence')) return changed;

  let start = isAlone ? heading : opening;
  let end = all.findIndex((line, at) => at > opening && line.includes(fence.block.marker)) + 1;
  if (all[start - 1]?.trim() === '') start--;
  else if (all[end]?.trim() === '' && end < all.length - 1) end++;
  const result = new Lines(changed).rewrite(start, all.slice(start, end), []).toString();
  const after = layoutOf(result, filename);
  return after.fences.length === layout.fences.length - 1 && ifSound(() => parseModule(after.file)) ? result : changed;
}
