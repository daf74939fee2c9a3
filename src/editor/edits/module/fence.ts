import { ifSound } from '../../../diagnostics/outcome.ts';
import type { FenceBlock } from '../../../modules/markdown/fence.ts';
import { SECTIONS } from '../../../modules/sections/kinds.ts';
import type { FenceEdit, FenceId, FenceView } from '../../protocol/module.ts';
import { refuse } from '../refuse.ts';
import { withPlainEndings } from '../text/endings.ts';
import { Lines } from '../text/lines.ts';
import { addFence, newFenceView } from './add-fence.ts';
import { editableLayout, fencesFor, HEADINGS, layoutOf, type MarkdownLayout, type PlacedFence } from './layout.ts';
import { markerFor } from './marker.ts';

/** Gives a fence's new code. Both have `\n` between lines, and not the indentation of the fence itself. */
export type FenceChange = (code: string, fence: FenceView) => string;

/** Changes the code of one fence. One that is not there yet starts empty, and is added unless it stays so. */
export function withinFence(text: string, filename: string, id: FenceId, change: FenceChange): string {
  const layout = editableLayout(text, filename);
  const found = fencesFor(layout, id.section)[id.index];
  const fence = found?.view ?? newFenceView(layout, id);
  const code = change(fence.text, fence);
  return code === fence.text ? text : write(text, layout, found, { ...fence, text: withPlainEndings(code) });
}

export function setFence(text: string, filename: string, edit: Omit<FenceEdit, 'type'>): string {
  const layout = editableLayout(text, filename);
  const found = fencesFor(layout, edit.section)[edit.index];
  const fence = found?.view ?? newFenceView(layout, edit);
  const heading = HEADINGS[edit.section];
  const allowed = SECTIONS[heading].flags;
  const unknown = edit.flags?.find((flag) => !allowed.includes(flag));
  if (unknown !== undefined) {
    const fix = allowed.length > 0 ? `Its flags are ${allowed.join(' and ')}.` : 'It takes no flags.';
    refuse(`\`${unknown}\` is not a flag of the ${heading} section.`, fix);
  }
  const flags = [...new Set(edit.flags ?? fence.flags)];
  return write(text, layout, found, { ...fence, flags, text: withPlainEndings(edit.text) });
}

function write(text: string, layout: MarkdownLayout, found: PlacedFence | undefined, wanted: FenceView): string {
  const attempts = found
    ? [() => rewrite(text, found, wanted, false), () => rewrite(text, found, wanted, true)]
    : [() => addFence(text, layout, wanted)];
  const others = layout.fences.filter((fence) => fence !== found).map(({ view }) => view);
  const expected = fingerprint([...others, wanted]);
  for (const attempt of attempts) {
    const result = attempt();
    const fences = ifSound(() => layoutOf(result, layout.file.filename))?.fences;
    if (fences?.every(({ block }) => block.closed) && fingerprint(fences.map(({ view }) => view)) === expected) {
      return result;
    }
  }
  refuse(
    `This code would not read back as the ${HEADINGS[wanted.section]} fence, because of what stands around it.`,
    'Make the change in the whole file, or move the fence out of its list, quote or comment.',
  );
}

function fingerprint(fences: readonly FenceView[]): string {
  const shown = fences.map(({ section, index, flags, text }) =>
    JSON.stringify([section, index, flags.toSorted(), text]),
  );
  return shown.sort().join();
}

/** With `realign`, every line is indented anew: code that stood left of its fence may else lose indentation. */
function rewrite(text: string, { block, view }: PlacedFence, wanted: FenceView, realign: boolean): string {
  const lines = new Lines(text);
  const opening = block.at.line - 1;
  const isEmpty = view.text === '' && lines.textAt(opening + 1).includes(block.marker);
  const before = isEmpty ? [] : view.text.split('\n');
  const after = wanted.text === view.text ? before : wanted.text === '' ? [] : wanted.text.split('\n');

  const known = new Set(before);
  const added = after.filter((line) => !known.has(line));
  const marker = markerFor(added, block.marker);
  const replace = (index: number, line: string) => lines.rewrite(index, [lines.textAt(index)], [line]);
  const closing = opening + 1 + before.length;
  if (marker !== block.marker) replace(closing, lines.textAt(closing).replace(/`{3,}|~{3,}/, marker));
  const [lead, info] = splitOpening(lines.textAt(opening), block);
  replace(opening, lead + marker + withFlags(info, view.flags, wanted.flags));

  const filled = realign ? -1 : before.findIndex((line) => line.trim() !== '');
  const margin =
    filled < 0 ? lead.replace(/[^>\t]/g, ' ') : lines.textAt(opening + 1 + filled).slice(0, view.column - 1);
  const indented = (line: string): string => (line === '' ? margin.trimEnd() : margin + line);
  if (realign) lines.rewrite(opening + 1, before, []);
  return lines.rewrite(opening + 1, realign ? [] : before, after, indented).toString();
}

function splitOpening(line: string, { marker }: FenceBlock): [lead: string, info: string] {
  const start = line.indexOf(marker);
  return [line.slice(0, start), line.slice(start + marker.length)];
}

function withFlags(info: string, before: readonly string[], after: readonly string[]): string {
  const dropped = before.filter((flag) => !after.includes(flag));
  const kept = info.replace(/[\s,]*([^\s,{}]+)/g, (all, word) => (dropped.includes(word.toLowerCase()) ? '' : all));
  const added = after.filter((flag) => !before.includes(flag));
  return added.length === 0 ? kept : [kept.trimEnd(), ...added].filter(Boolean).join(' ');
}
