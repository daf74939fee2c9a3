import type { Chapter } from '../../../modules/sections/chapters.ts';
import { MODULE_SECTIONS, SECTIONS } from '../../../modules/sections/kinds.ts';
import type { FenceId, FenceView } from '../../protocol/module.ts';
import { refuse } from '../refuse.ts';
import { Lines } from '../text/lines.ts';
import { fencesFor, HEADINGS, type MarkdownLayout } from './layout.ts';
import { markerFor } from './marker.ts';

const ORDER = Object.values(HEADINGS);

/** The empty fence that an edit starts from where the file has none. It has no place yet. */
export function newFenceView(layout: MarkdownLayout, { section, index }: FenceId): FenceView {
  const heading = HEADINGS[section];
  const { languages, fences } = SECTIONS[heading];
  if (index !== fencesFor(layout, section).length || (index > 0 && fences === 'one')) {
    refuse(`The ${heading} section has no fence number ${index + 1}.`, 'Open the file again.');
  }
  const headings = [heading, ...layout.fences.map(({ view }) => HEADINGS[view.section])];
  if (headings.includes('Model') && headings.some((name) => MODULE_SECTIONS.includes(name))) {
    refuse('A file is either a model or a module.', `Put the ${heading} section in a file of its own.`);
  }
  const flags = section === 'style' ? ['scoped'] : [];
  return { section, index, language: languages[0] ?? '', flags, line: 1, column: 1, text: '' };
}

/** Adds a fence at the end of its section, and the section after those that usually come before it. */
export function addFence(text: string, layout: MarkdownLayout, fence: FenceView): string {
  const heading = HEADINGS[fence.section];
  const code = fence.text === '' ? [] : fence.text.split('\n');
  const marker = markerFor(code, layout.fences[0]?.block.marker.slice(0, 3) ?? '```');
  const added = [marker + [fence.language, ...fence.flags].join(' '), ...code, marker];
  const lines = new Lines(text);

  const own = layout.chapters.findLast(({ section }) => section === heading);
  if (!own) added.unshift(`## ${heading}`, ...(isTight(layout) ? [] : ['']));
  const earlier = ORDER.slice(0, ORDER.indexOf(heading));
  const previous = own ?? layout.chapters.findLast(({ section }) => section && earlier.includes(section));
  const first = layout.chapters.find(({ section }) => section)?.heading;
  if (!previous && first) return lines.rewrite(first.at.line - 1, [], [...added, '']).toString();

  const end = previous ? endOf(previous, layout) : layout.file.text.trimEnd().split('\n').length;
  if (layout.file.text.trim() === '') return lines.rewrite(0, [], added).toString();
  const gap = lines.textAt(end).trim() === '' ? [] : [''];
  return lines.rewrite(end, [], ['', ...added, ...gap]).toString();
}

/** The index after a chapter's last line. Comments below that are left to what follows. */
function endOf(chapter: Chapter, { chapters, lines }: MarkdownLayout): number {
  const next = chapters[chapters.indexOf(chapter) + 1]?.heading;
  return lines.slice(0, next && next.at.line - 1).findLastIndex((line) => line.trim() !== '') + 1;
}

/** Whether the file's first section has its fence right under the heading. */
function isTight({ chapters }: MarkdownLayout): boolean {
  const { heading, blocks } = chapters.find(({ section }) => section) ?? {};
  return heading !== undefined && blocks?.[0]?.at.line === heading.at.line + 1;
}
